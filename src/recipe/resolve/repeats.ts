import type { FibreShape } from '../../geometry/shape.js';
import { applyTransform } from '../../geometry/transform.js';
import { dot, type Vector, vector } from '../../geometry/vector.js';
import { copiesOf, transformOf } from '../../structure/assembly.js';
import type { Molecule } from '../plan.js';
import type { Spec } from './inherit.js';

/** Of a link. The end atoms of a repeat usually reach a little into the next. */
const USUAL_LENGTH = { least: 0.7, most: 1.5 };
const SAMPLED_ATOMS = 1000;

/** The molecule that a fibre repeats, once on each link. */
export function repeatAlong(
  { segmentLength }: FibreShape,
  molecule: Molecule,
  axis: Vector,
  spec: Spec,
): Molecule {
  const length = lengthAlong(molecule, axis);
  if (length < USUAL_LENGTH.least * segmentLength || length > USUAL_LENGTH.most * segmentLength)
    spec.warn(
      'representations/atomic',
      `The structure is ${Math.round(length)} Å long, and is repeated once per segment of ${segmentLength} Å, so its copies ${length < segmentLength ? 'leave gaps' : 'overlap'}. Set "uLength" to the length of one repeat, and "principal_vector" to its axis.`,
    );
  return { ...molecule, axis };
}

function lengthAlong({ assembly, atoms }: Molecule, axis: Vector): number {
  const point = vector();
  let [low, high] = [Infinity, -Infinity];
  for (const subunit of assembly) {
    const { positions } = subunit.atoms;
    for (let index = 0; index < copiesOf(subunit); index++) {
      const frame = transformOf(subunit, index);
      for (let at = 0; at < positions.length; at += 3 * Math.ceil(atoms / SAMPLED_ATOMS)) {
        const along = dot(applyTransform(point, frame, positions, at), axis);
        [low, high] = [Math.min(low, along), Math.max(high, along)];
      }
    }
  }
  return high - low;
}
