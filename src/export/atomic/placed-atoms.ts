/** Puts a molecule's atoms where its copies went. */
import { between, compose, copyRotation, IDENTITY, renormalize, rotation } from '../../geometry/rotation.js';
import { Z_AXIS } from '../../geometry/shape.js';
import { fromPose, multiply, transform } from '../../geometry/transform.js';
import { addScaled, copy, normalize, scale, subtract, type Vector, vector } from '../../geometry/vector.js';
import type { PackedMember } from '../../packing/result.js';
import type { Molecule } from '../../recipe/plan.js';
import { copiesOf, type Subunit, transformOf } from '../../structure/assembly.js';

const scratch = { turn: rotation(), position: vector() };

/** From the object's frame to the world's. */
export function poseOfCopy({ positions, rotations }: PackedMember, index: number, out = transform()): Vector {
  const turn = rotations ? copyRotation(scratch.turn, rotations, 4 * index) : IDENTITY;
  return fromPose(out, turn, copy(scratch.position, positions, 3 * index));
}

/** For each copy of a subunit in its assembly: from its file's frame to the object's. */
export function subunitFrames({ origin }: Molecule, subunit: Subunit): Vector[] {
  const toOrigin = fromPose(transform(), IDENTITY, scale(vector(), vector(origin), -1));
  return Array.from({ length: copiesOf(subunit) }, (_, index) =>
    multiply(transform(), toOrigin, transformOf(subunit, index)),
  );
}

/** A fibre repeats its molecule, once on each link. */
export function moleculesIn({ shape, placed }: PackedMember): number {
  return placed * (shape.kind === 'fibre' ? shape.segments : 1);
}

/** For each of a member's molecules: from the object's frame to the world's. With `out`, each is written there. */
export function* posesOfMolecules(
  member: PackedMember,
  { axis = Z_AXIS }: Pick<Molecule, 'axis'>,
  out?: Vector,
): Generator<Vector> {
  const { shape, placed, paths } = member;
  for (let index = 0; index < placed; index++) {
    if (shape.kind !== 'fibre' || !paths) {
      yield poseOfCopy(member, index, out);
      continue;
    }
    // Each link turns no more than it must from the one before, so a helix runs on without a jump.
    const [turn, bend] = [rotation(), rotation()];
    const [before, direction, from] = [vector(axis), vector(), vector()];
    for (let link = 0, at = 3 * index * (shape.segments + 1); link < shape.segments; link++, at += 3) {
      subtract(direction, copy(direction, paths, at + 3), copy(from, paths, at));
      addScaled(from, from, direction, 0.5);
      renormalize(compose(turn, between(bend, before, normalize(direction, direction)), turn));
      copy(before, direction);
      yield fromPose(out ?? transform(), turn, from);
    }
  }
}
