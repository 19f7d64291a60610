/** Finds which molecules a list of atoms is made of, by greedy longest match of atom names. */

import { type InputError, refusal } from '../input/fault.js';
import type { MoleculeType } from './molecule.js';
import { faultAt } from './source.js';
import { appendBlock, type MoleculeBlock } from './system-topology.js';

/** `structure` names the atoms' file, for messages. */
export function matchAtoms(
  names: string[],
  types: MoleculeType[],
  structure: string,
  topology: string,
): MoleculeBlock[] {
  const candidates = types
    .map((type) => ({ type, names: type.atoms.map(({ fields }) => plainName(fields[4])) }))
    .filter((each) => each.names.length > 0);
  if (candidates.length === 0)
    throw refusal('invalid', 'It defines no [ moleculetype ] with [ atoms ].', { file: topology });
  const plain = names.map(plainName);
  const blocks: MoleculeBlock[] = [];
  for (let first = 0; first < names.length; ) {
    const runs = candidates.map(({ type, names: own }) => {
      const wrong = own.findIndex((name, atom) => name !== plain[first + atom]);
      return { type, isWhole: wrong < 0, matched: wrong < 0 ? own.length : wrong };
    });
    const best = runs.reduce((a, b) =>
      (Number(b.isWhole) - Number(a.isWhole) || b.matched - a.matched) > 0 ? b : a,
    );
    if (!best.isWhole)
      throw mismatch(
        best,
        first,
        names,
        candidates.map(({ type }) => type),
        structure,
      );
    appendBlock(blocks, { name: best.type.name, count: 1 });
    first += best.matched;
  }
  return blocks;
}

/** A .gro file holds five characters of a name and a PDB file four, where HD11 may be written 1HD1. */
function plainName(name: string): string {
  return name
    .toUpperCase()
    .replace(/^(\d)(\D.*)/, '$2$1')
    .slice(0, 4);
}

function mismatch(
  { type, matched }: { type: MoleculeType; matched: number },
  first: number,
  names: string[],
  types: MoleculeType[],
  structure: string,
): InputError {
  const { fields, line } = type.atoms[matched];
  const found = names[first + matched];
  const clash =
    found === undefined
      ? `${structure} ends before it`
      : `atom ${first + matched + 1} of ${structure} is ${found}`;
  const offer = types
    .slice(0, 10)
    .map(({ name, atoms }) => `${name} (${atoms.length} atoms)`)
    .join(', ');
  return faultAt(
    line,
    `Atom ${matched + 1} of ${type.name} is ${fields[4]}, but ${clash}. The structure has ${names.length} atoms, and the topology defines ${offer}.`,
  );
}
