/** How a listing's copies are turned. */
import type { Shape } from '../../geometry/shape.js';
import { length, sidesOf, unit, unitAlong, vector } from '../../geometry/vector.js';
import type { Orientation, Space } from '../plan.js';
import type { Listing } from './composition.js';
import type { GradientMix } from './gradients.js';
import type { Spec } from './inherit.js';

export function resolveOrientation(
  { spec, region }: Listing,
  shape: Shape | undefined,
  mix: GradientMix,
  space: Space,
): Orientation {
  const { fields } = spec;
  const ends =
    shape?.kind === 'cylinders' && shape.cylinders.length === 1
      ? shape.cylinders[0].ends
      : shape?.kind === 'fibre'
        ? fields.bounds
        : undefined;
  const principal =
    unit(fields.principal_vector) ??
    unit(ends && sidesOf(ends)) ??
    unitAlong(shape?.kind === 'atoms' || shape?.kind === 'fibre' ? 2 : 0);
  const offset = vector(fields.offset);
  if (region !== 'interior') {
    if (shape?.kind === 'fibre' && length(offset) > 0) spec.warn('offset', 'No effect on a fibre.');
    return { principal, offset, rule: { kind: 'normal', tilt: fields.perturb_axis_amplitude ?? 0.1 } };
  }
  return { principal, offset: vector(), rule: volumeRule(spec, mix, space) };
}

function volumeRule({ fields }: Spec, { gradients }: GradientMix, { flat, box }: Space): Orientation['rule'] {
  const axis = unit(fields.rotation_axis);
  if (fields.use_orient_bias && gradients.length > 0) {
    return { kind: 'gradient', gradients, axis, range: fields.orient_bias_range ?? [-Math.PI, Math.PI] };
  }
  if (fields.use_rotation_axis ?? axis !== undefined) {
    // As in cellPACK, turning about no axis is no turn.
    return {
      kind: 'axis',
      axis: axis ?? unitAlong(2),
      range: [0, axis ? (fields.rotation_range ?? 2 * Math.PI) : 0],
    };
  }
  if (!flat.includes(true)) return { kind: 'uniform' };
  const sides = sidesOf(box);
  const normal = sides.lastIndexOf(Math.min(...sides));
  return { kind: 'axis', axis: unitAlong(normal), range: [0, 2 * Math.PI] };
}
