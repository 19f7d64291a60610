/** Which of a file's atoms make the body. */
import { type Atoms, distinct, filterAtoms, residueStarts } from './atoms.js';
import { isWater } from './residues.js';
import { listed, structureError } from './structure-file.js';

/** OPM marks the membrane's two planes with these. */
const DUMMY = 'DUM';

export function hasMembranePlanes(atoms: Atoms): boolean {
  return distinct(atoms, atoms.residueNames).includes(DUMMY);
}

export function selectChains(atoms: Atoms, chains: string[]): Atoms {
  const present = distinct(atoms, atoms.chains);
  const missing = chains.filter((chain) => !present.includes(chain));
  if (missing.length > 0) {
    const offer = present.join('') === '' ? 'The file names no chains' : `The file has ${listed(present)}`;
    throw structureError(`There is no chain ${listed(missing)}. ${offer}.`);
  }
  const isWanted = atoms.words.map((word) => chains.includes(word));
  return filterAtoms(atoms, (atom) => isWanted[atoms.chains[atom]]);
}

/** Without water, OPM's dummy atoms, and all alternate locations but the first. */
export function selectSolute(atoms: Atoms): Atoms {
  const { words, residueNames } = atoms;
  const isSolvent = words.map((word) => word === DUMMY || isWater(word));
  const alternates = laterAlternates(atoms);
  const solute = filterAtoms(atoms, (atom) => !isSolvent[residueNames[atom]] && !alternates.has(atom));
  if (solute.count > 0) return solute;
  throw structureError(
    `No atom is left once water is left out: the selection holds only ${listed(distinct(atoms, residueNames))}. With a "topology", every atom stays.`,
  );
}

function laterAlternates(atoms: Atoms): Set<number> {
  const { names, residueNames, alternateLocations } = atoms;
  const later = new Set<number>();
  const starts = residueStarts(atoms);
  for (let residue = 0; residue + 1 < starts.length; residue++) {
    const first = starts[residue];
    let seen: Set<number> | undefined;
    for (let atom = first; atom < starts[residue + 1]; atom++) {
      if (alternateLocations[atom] === 0) continue;
      seen ??= new Set();
      if (seen.has(names[atom]) || residueNames[atom] !== residueNames[first]) later.add(atom);
      seen.add(names[atom]);
    }
  }
  return later;
}
