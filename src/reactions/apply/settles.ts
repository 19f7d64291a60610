import { row } from '../../gromacs/molecule.js';
import type { System } from './system.js';

/**
 * mdrun takes `[ settles ]` from one molecule type only. So if other waters are left, those that were merged into a
 * new type are held rigid by three constraints each.
 */
export function constrainMergedWaters(system: System): void {
  const types = [...new Set(system.layout.blocks.map(({ type }) => type))];
  const rigid = types
    .map((type) => ({
      type,
      lines: type.terms.filter(({ section, line }) => section === 'settles' && line.text !== ''),
    }))
    .filter(({ lines }) => lines.length > 0);
  const hasUnknown = system.parsed.entries.some(
    ({ type, name }) => !type && /^(SOL|WAT|HOH|TIP|SPC)/i.test(name),
  );
  if (rigid.length < 2 && !hasUnknown) return;
  for (const { type, lines } of rigid.filter(({ type }) => system.mergedTypes.has(type.name))) {
    // In place, so that they stay under the same conditionals.
    for (const [index, { atoms, fields, line }] of lines.entries()) {
      const [[oxygen], [, , bond, span]] = [atoms, fields];
      line.text = '';
      const isFirst = index === 0 || lines[index - 1].conditions.join() !== lines[index].conditions.join();
      if (isFirst) line.file.insertAfter(line, '[ constraints ]');
      line.file.insertAfter(line, row([oxygen, oxygen + 1, 1, bond]));
      line.file.insertAfter(line, row([oxygen, oxygen + 2, 1, bond]));
      line.file.insertAfter(line, row([oxygen + 1, oxygen + 2, 2, span]));
    }
    system.notes.push(
      `mdrun takes [ settles ] from one molecule type only, so the other waters in ${type.name} have constraints.`,
    );
  }
}
