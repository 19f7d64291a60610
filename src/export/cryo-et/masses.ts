/** A body as point masses, merged until they are about half a voxel apart, since finer detail would not show. */
import { ballVolume } from '../../geometry/shape.js';
import { applyTransform, transform } from '../../geometry/transform.js';
import { length, type Vector, vector } from '../../geometry/vector.js';
import type { Molecule } from '../../recipe/plan.js';
import { type Atoms, residueStarts } from '../../structure/atoms.js';
import { elementsOf, massOf } from '../../structure/elements.js';
import { isPolymerResidue, residueMass } from '../../structure/residues.js';
import { MARTINI, resolutionOf, TRACE_RADII } from '../../structure/resolution.js';
import { subunitFrames } from '../atomic/placed-atoms.js';

export interface Masses {
  /** x, y, z and daltons of each. */
  points: Float64Array;
  /** From the points' frame to the object's, for each time that they occur. */
  frames: Vector[];
  /** How far each point's matter reaches, in ångström. */
  radius: number;
}

const POINT_RADII = { atomic: 1.9, trace: TRACE_RADII.protein, martini: MARTINI.radius };
/** Of the lattice that fills beads, across the radius of the largest. */
const MOST_STEPS = 12;
const MOST_LATTICE_POINTS = 2_000_000;

export function massesOfMolecule(molecule: Molecule, voxelSize: number): Masses[] {
  return molecule.assembly.map((subunit) => {
    const { positions } = subunit.atoms;
    const cells = new Cells(voxelSize / 2);
    for (const [atom, mass] of atomMasses(subunit.atoms).entries())
      cells.add(positions[3 * atom], positions[3 * atom + 1], positions[3 * atom + 2], mass);
    const radius = POINT_RADII[resolutionOf(subunit.atoms)];
    return { points: cells.points(), frames: subunitFrames(molecule, subunit), radius };
  });
}

/** The union of some beads, filled evenly. */
export function massesOfBeads(beads: number[][], density: number, voxelSize: number): Masses[] {
  const [least, most] = [Math.min, Math.max].map((pick) =>
    beads.reduce((so, bead) => pick(so, bead[3]), beads[0][3]),
  );
  const volume = beads.reduce((sum, bead) => sum + ballVolume(bead[3]), 0);
  const step = Math.max(
    Math.min(voxelSize / 2, least / 3),
    most / MOST_STEPS,
    Math.cbrt(volume / MOST_LATTICE_POINTS),
  );
  const taken = new Set<number>();
  const cells = new Cells(voxelSize / 2);
  for (const [x, y, z, radius] of beads) {
    const [is, js, ks] = [x, y, z].map((middle) => {
      const from = Math.ceil((middle - radius) / step - 0.5);
      return Array.from(
        { length: (middle + radius) / step + 0.5 - from },
        (_, at) => (from + at + 0.5) * step,
      );
    });
    for (const k of ks) {
      for (const j of js) {
        for (const i of is) {
          const key = keyOf(i, j, k, step);
          if ((i - x) ** 2 + (j - y) ** 2 + (k - z) ** 2 > radius ** 2 || taken.has(key)) continue;
          taken.add(key);
          cells.add(i, j, k, density * step ** 3);
        }
      }
    }
  }
  return [{ points: cells.points(), frames: [transform()], radius: step }];
}

/** From the object's origin to the farthest matter. */
export function reachOf(masses: Masses[]): number {
  const point = vector();
  let reach = 0;
  for (const { points, frames, radius } of masses)
    for (const frame of frames)
      for (let at = 0; at < points.length; at += 4)
        reach = Math.max(reach, length(applyTransform(point, frame, points, at)) + 2 * radius);
  return reach;
}

/** A trace's one atom weighs as much as its residue. */
function atomMasses(atoms: Atoms): number[] {
  const resolution = resolutionOf(atoms);
  if (resolution === 'martini') return new Array(atoms.count).fill(MARTINI.mass);
  const masses = elementsOf(atoms).map(massOf);
  const starts = resolution === 'trace' ? residueStarts(atoms) : [];
  for (const [residue, first] of starts.slice(0, -1).entries()) {
    const name = atoms.words[atoms.residueNames[first]];
    if (starts[residue + 1] === first + 1 && isPolymerResidue(name))
      masses[first] = residueMass(name) ?? masses[first];
  }
  return masses;
}

function keyOf(x: number, y: number, z: number, step: number): number {
  return Math.floor(x / step) + 2 ** 17 * (Math.floor(y / step) + 2 ** 17 * Math.floor(z / step));
}

/** Gathers the masses in each cell of a lattice at their centre of mass. */
class Cells {
  private readonly step: number;
  private readonly starts = new Map<number, number>();
  private readonly sums: number[] = [];

  constructor(step: number) {
    this.step = step;
  }

  add(x: number, y: number, z: number, mass: number): void {
    const { sums } = this;
    const key = keyOf(x, y, z, this.step);
    const at = this.starts.get(key) ?? sums.length;
    if (at === sums.length) this.starts.set(key, sums.push(0, 0, 0, 0) - 4);
    sums[at] += mass * x;
    sums[at + 1] += mass * y;
    sums[at + 2] += mass * z;
    sums[at + 3] += mass;
  }

  points(): Float64Array {
    const sums = new Float64Array(this.sums);
    return sums.map((sum, at) => (at % 4 === 3 ? sum : sum / sums[at | 3]));
  }
}
