/** Tells atoms from the beads that stand for several, and gives each its radius and mass. */
import { norm } from '../geometry/vector.js';
import { type Atoms, residueStarts } from './atoms.js';
import { bondiRadius, elementsOf, massOf } from './elements.js';
import { isPolymerResidue, residueMass } from './residues.js';

/** A trace has one atom of each residue: Cα, or P. */
export type Resolution = 'atomic' | 'trace' | 'martini';

/** In ångström. Along a chain, such balls fill about the volume of their residues. */
export const TRACE_RADII = { protein: 3.5, nucleic: 5 };
/** Of Martini's regular bead: half the distance at which two are at rest, in ångström; and daltons. */
export const MARTINI = { radius: 2.64, mass: 72 };

/** In ångström. Bonds between atoms are shorter, and those between beads longer. */
const LONGEST_BOND = 2;
const SAMPLES = 200;
/** An atom is bonded to one that stands this near it in the file. */
const NEAR_IN_FILE = 6;

export function resolutionOf(atoms: Atoms): Resolution {
  if (tracedAtoms(atoms).size > atoms.count / 2) return 'trace';
  const { count, positions, words, residueNames, names } = atoms;
  if (names.some((name, atom) => words[name] === 'BB' && isPolymerResidue(words[residueNames[atom]])))
    return 'martini';
  // Ions and clusters of metal have no bonds either.
  if (count < 2 || residueStarts(atoms).length > count || !elementsOf(atoms).some((symbol) => symbol === 'C'))
    return 'atomic';
  const step = Math.ceil(count / SAMPLES);
  let bonded = 0;
  for (let atom = 0; atom < count; atom += step) {
    const [x, y, z] = positions.subarray(3 * atom);
    let nearest = Infinity;
    for (
      let other = Math.max(0, atom - NEAR_IN_FILE);
      other < Math.min(count, atom + NEAR_IN_FILE);
      other++
    ) {
      if (other !== atom)
        nearest = Math.min(
          nearest,
          norm(positions[3 * other] - x, positions[3 * other + 1] - y, positions[3 * other + 2] - z),
        );
    }
    if (nearest < LONGEST_BOND) bonded++;
  }
  return bonded * step < count / 2 ? 'martini' : 'atomic';
}

/** In ångström. */
export function radiiOf(atoms: Atoms, resolution: Resolution): number[] {
  if (resolution === 'martini') return new Array(atoms.count).fill(MARTINI.radius);
  const radii = elementsOf(atoms).map(bondiRadius);
  for (const atom of resolution === 'trace' ? tracedAtoms(atoms) : [])
    radii[atom] = atoms.words[atoms.names[atom]] === 'CA' ? TRACE_RADII.protein : TRACE_RADII.nucleic;
  return radii;
}

/** In daltons. An amino acid or a nucleotide counts whole, whichever of its atoms the file has. */
export function totalMass(atoms: Atoms, resolution: Resolution): number {
  const { words, residueNames } = atoms;
  const starts = residueStarts(atoms);
  const elements = elementsOf(atoms);
  return starts.slice(0, -1).reduce((sum, first, residue) => {
    const end = starts[residue + 1];
    const byAtoms = (): number =>
      resolution === 'martini'
        ? (end - first) * MARTINI.mass
        : elements.slice(first, end).reduce((mass, symbol) => mass + massOf(symbol), 0);
    return sum + (residueMass(words[residueNames[first]]) ?? byAtoms());
  }, 0);
}

function tracedAtoms(atoms: Atoms): Set<number> {
  const { words, names, residueNames } = atoms;
  const isTraced = (atom: number): boolean =>
    /^(CA|P|C[14]')$/.test(words[names[atom]]) && !/^(CA|CAL|P)$/.test(words[residueNames[atom]]);
  const starts = residueStarts(atoms);
  return new Set(starts.filter((first, residue) => starts[residue + 1] === first + 1 && isTraced(first)));
}
