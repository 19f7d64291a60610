/** Puts a molecule's atoms where its copies went. */
import { copyRotation, IDENTITY, rotation } from '../../geometry/rotation.js';
import { fromPose, multiply, transform } from '../../geometry/transform.js';
import { copy, scale, type Vector, vector } from '../../geometry/vector.js';
import type { PackedMember } from '../../packing/result.js';
import type { Molecule } from '../../recipe/plan.js';
import { copiesOf, type Subunit, transformOf } from '../../structure/assembly.js';

/** From the object's frame to the world's. */
export function poseOfCopy({ positions, rotations }: PackedMember, index: number): Vector {
  const turn = copyRotation(rotation(), rotations ?? IDENTITY, rotations ? 4 * index : 0);
  return fromPose(transform(), turn, copy(vector(), positions, 3 * index));
}

/** For each copy of a subunit in its assembly: from its file's frame to the object's. */
export function subunitFrames({ origin }: Molecule, subunit: Subunit): Vector[] {
  const toOrigin = fromPose(transform(), IDENTITY, scale(vector(), vector(origin), -1));
  return Array.from({ length: copiesOf(subunit) }, (_, index) =>
    multiply(transform(), toOrigin, transformOf(subunit, index)),
  );
}

/** A fibre is no rigid body, so one structure cannot stand for it. */
export function moleculeOf(
  { shape }: PackedMember,
  { molecule }: { molecule?: Molecule },
): Molecule | undefined {
  return shape.kind === 'fibre' ? undefined : molecule;
}
