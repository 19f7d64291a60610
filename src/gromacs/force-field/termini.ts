/** The patches that turn a residue into the end of a chain: `.n.tdb` and `.c.tdb` files. */
import type { SourceFile } from '../source.js';
import { type BlockLine, blockLines, TERM_SIZES, type Template, type TemplateTerm, termOf } from './rtp.js';

export type Terminus = BlockLine[];

export function readTermini(file: SourceFile): Terminus[] {
  const termini = new Map<string, Terminus>();
  for (const line of blockLines(file, ['replace', 'add', 'delete', ...TERM_SIZES.keys()]))
    termini.set(line.block, [...(termini.get(line.block) ?? []), line]);
  return [...termini.values()];
}

export function withTerminus(template: Template, terminus: Terminus): Template {
  const atoms = new Map(template.atoms);
  const linesOf = (section: string): string[][] =>
    terminus.filter((line) => line.section === section).map(({ fields }) => fields);
  let { terms } = template;

  for (const [name] of linesOf('delete')) {
    atoms.delete(name);
    terms = terms.filter(({ names }) => !names.includes(name));
  }

  // Two lines each: how many atoms, their geometry, name and anchor; then their type, mass and charge.
  const additions = linesOf('add');
  for (let at = 0; at + 1 < additions.length; at += 2) {
    const [count, , stem, anchor] = additions[at];
    const [type, , charge] = additions[at + 1].slice(Number.isFinite(Number(additions[at + 1][1])) ? 0 : 1);
    for (let copy = 1; copy <= Math.min(Number(count), 4); copy++) {
      const name = count === '1' ? stem : stem + copy;
      atoms.set(name, { type, charge: Number(charge) });
      terms = [...terms, { kind: 'bonds', names: [anchor, name], parameters: '' }];
    }
  }

  // The old name, perhaps a new one, then the type, mass and charge.
  for (const [old, ...rest] of linesOf('replace')) {
    const [name, type, , charge] = Number.isFinite(Number(rest[1])) ? [old, ...rest] : rest;
    if (!atoms.delete(old)) continue;
    atoms.set(name, { type, charge: Number(charge) });
    terms = terms.map((term) => ({ ...term, names: term.names.map((own) => (own === old ? name : own)) }));
  }

  const own = terminus.filter(({ section }) => TERM_SIZES.has(section)).map(termOf);
  const isReplaced = ({ kind, names }: TemplateTerm): boolean =>
    own.some(
      (term) => term.kind === kind && [names.join(), names.toReversed().join()].includes(term.names.join()),
    );
  return { ...template, atoms, terms: [...terms.filter((term) => !isReplaced(term)), ...own] };
}
