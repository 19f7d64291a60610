/** A GROMACS term lives in a molecule type, so a reaction in one copy, or between two, needs a type of its own. */

import type { Block } from '../../gromacs/layout.js';
import { atomColumns, type MoleculeType, row } from '../../gromacs/molecule.js';
import type { ParsedTopology } from '../../gromacs/parse.js';
import { invalid } from '../../input/fault.js';

/**
 * Defines one new type for the molecules that hold the atoms `first` to `last` of the coordinates, and
 * lists it in their place. The old types stay as they are. Gives its name, and what the user should know.
 */
export function mergeMolecules(
  parsed: ParsedTopology,
  allBlocks: Block[],
  first: number,
  last: number,
): { name: string; notes: string[] } {
  const blocks = allBlocks.filter(({ start, end }) => end > first && start <= last);
  const gap = parsed.entries
    .slice(blocks[0].position, blocks[blocks.length - 1].position)
    .find(({ type }) => !type);
  if (gap)
    throw invalid(
      `The molecules must be merged, but ${gap.name} lies between them and is not defined. Include its .itp file.`,
    );

  let name = 'Reactive';
  const taken = new Set([...parsed.types, ...parsed.entries].map((other) => other.name.toLowerCase()));
  for (let suffix = 2; taken.has(name.toLowerCase()); suffix++) name = `Reactive_${suffix}`;

  const members: MoleculeType[] = [];
  const sources: string[] = [];
  for (const block of blocks) {
    const { type, count, start, line } = block;
    const before = Math.max(0, Math.floor((first - start) / type.atoms.length));
    const after = Math.max(0, count - 1 - Math.floor((last - start) / type.atoms.length));
    for (let copy = before; copy < count - after; copy++) members.push(type);
    sources.push(`${count - before - after} ${block.name}`);
    const listed = [
      [block.name, before],
      [name, block === blocks[0] ? 1 : 0],
      [block.name, after],
    ] as const;
    const comment = /;[^\r\n]*/.exec(line.text)?.[0];
    line.text = '';
    if (comment) line.file.insertAfter(line, comment);
    for (const [listedName, copies] of listed)
      if (copies > 0) line.file.insertAfter(line, `${listedName} ${copies}`);
  }
  const types = blocks.map(({ type }) => type);
  const excludedBonds = Math.max(...types.map((type) => type.excludedBonds));
  const { systemHeader } = parsed;
  const header = ['[ moleculetype ]', `${name} ${excludedBonds}`];
  systemHeader.file.insertBefore(systemHeader, [...header, ...atomLines(members), ...termLines(members), '']);
  const notes = [
    `The new molecule type ${name}, with nrexcl ${excludedBonds}, stands for ${sources.join(' and ')}.`,
    ...types.flatMap(({ absentIncludes }) =>
      absentIncludes.map((path) => `${path} was not given, so its terms are not part of ${name}.`),
    ),
  ];
  return { name, notes };
}

function atomLines(members: MoleculeType[]): string[] {
  const lines = ['', '[ atoms ]'];
  let [id, residue] = [0, 0];
  for (const { atoms } of members) {
    const shift = id === 0 ? 0 : residue + 1 - Number.parseInt(atoms[0].fields[2], 10);
    const offset = id;
    for (const { fields } of atoms) {
      const [, type, residueNumber, residueName, name, group, ...rest] = fields;
      residue = Number.parseInt(residueNumber, 10) + shift;
      const shifted = residueNumber.replace(/^-?\d+/, String(residue));
      lines.push(row([++id, type, shifted, residueName, name, offset + (Number(group) || 1), ...rest]));
    }
  }
  return lines;
}

function termLines(members: MoleculeType[]): string[] {
  const groups = new Map<string, { section: string; conditions: string[]; rows: string[] }>();
  let offset = 0;
  for (const { name, atoms, terms } of members) {
    for (const { section, conditions, fields } of terms) {
      const columns = new Set(atomColumns(section, fields));
      if (columns.size === 0)
        throw invalid(`${name} must be renumbered, but its section [ ${section} ] is unknown.`);
      const key = [section, ...conditions].join();
      const group = groups.get(key) ?? { section, conditions, rows: [] };
      group.rows.push(
        row(fields.map((field, column) => (columns.has(column) ? Number(field) + offset : field))),
      );
      groups.set(key, group);
    }
    offset += atoms.length;
  }
  return [...groups.values()].flatMap(({ section, conditions, rows }) => [
    '',
    ...conditions,
    `[ ${section} ]`,
    ...rows,
    ...conditions.map(() => '#endif'),
  ]);
}
