/** Chooses how finely to draw an ingredient: by its atoms, its beads or its triangles. */
import { partsOf } from '../../geometry/shape.js';
import { transform } from '../../geometry/transform.js';
import type { Vector } from '../../geometry/vector.js';
import type { PackedMember, Packing } from '../../packing/result.js';
import type { Member, Molecule, Plan } from '../../recipe/plan.js';
import { radiiOf, resolutionOf } from '../../structure/resolution.js';
import { moleculesIn, subunitFrames } from '../atomic/placed-atoms.js';
import { beadsOf } from '../beads.js';
import { type Surface, surfaceOf } from './surfaces.js';

/** In the object's frame. */
export interface Representation {
  /** x, y, z and radius of each ball, drawn once per frame. */
  groups: { balls: Float64Array; frames: Vector[] }[];
  surfaces: Surface[];
  /** How much a ball's own shading counts. */
  relief: number;
}

/** Over all copies. With more, beads stand in, which bounds the work. */
const MOST_ATOMS = 100_000_000;
const MOST_TRIANGLES = 10_000_000;
/** Ångströms per sample, beyond which atoms are too small to make out. */
const COARSEST_FOR_ATOMS = 4;
const TRIANGLES_OF = { box: 12, cylinder: 512 };

export function representationsOf(
  { members }: Packing,
  plan: Plan,
  zoom: number,
): (index: number) => Representation {
  const total = (each: (member: PackedMember) => number): number =>
    members.reduce((sum, member) => sum + (member.isCompartment ? 0 : moleculesIn(member) * each(member)), 0);
  const hasAtoms = 1 / zoom <= COARSEST_FOR_ATOMS && total(({ atoms = 0 }) => atoms) <= MOST_ATOMS;
  const hasTriangles = total(trianglesOf) <= MOST_TRIANGLES;
  const representationOf = (member: PackedMember, { molecule, shape }: Member): Representation => {
    if (molecule && hasAtoms) return { groups: atomsOf(molecule), surfaces: [], relief: 0.55 };
    // Without atoms, a fibre is drawn as a tube.
    if (member.shape.kind === 'fibre') return { groups: [], surfaces: [], relief: 1 };
    if (trianglesOf(member) > 0 && hasTriangles)
      return { groups: [], surfaces: partsOf(shape).map(surfaceOf), relief: 1 };
    const balls = Float64Array.from(beadsOf(member.shape));
    return { groups: [{ balls, frames: [transform()] }], surfaces: [], relief: 1 };
  };
  const known: Representation[] = [];
  return (index) => {
    known[index] ??= representationOf(members[index], plan.members[index]);
    return known[index];
  };
}

function trianglesOf({ shape }: PackedMember): number {
  if (shape.kind === 'mesh') return shape.corners.length / 9;
  if (shape.kind === 'cylinders') return shape.cylinders.length * TRIANGLES_OF.cylinder;
  return shape.kind === 'box' ? TRIANGLES_OF.box : 0;
}

export function atomsOf(molecule: Molecule): Representation['groups'] {
  return molecule.assembly.map((subunit) => {
    const { positions, count } = subunit.atoms;
    const radii = radiiOf(subunit.atoms, resolutionOf(subunit.atoms));
    const balls = new Float64Array(4 * count);
    for (let at = 0; at < balls.length; at++)
      balls[at] = at % 4 === 3 ? radii[at >> 2] : positions[at - (at >> 2)];
    return { balls, frames: subunitFrames(molecule, subunit) };
  });
}
