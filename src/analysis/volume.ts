/** Volumes; in a flat box, areas in its mid-plane. */
import { Body } from '../geometry/body.js';
import { ballVolume } from '../geometry/shape.js';
import { Solid } from '../geometry/solid.js';
import { PROBES, unionVolume } from '../geometry/volume.js';
import type { PackedMember } from '../packing/result.js';
import { loadPose } from '../packing/state/pose.js';
import type { Member, Space } from '../recipe/plan.js';
import { evenSample } from './statistics.js';

const CUT_COPIES = 256;

/** Of all copies, whole: what reaches out of the box stands for what would reach in. */
export function matterVolume({ shape }: Member, copies: PackedMember, space: Space): number {
  const { placed, radii } = copies;
  const dimensions = space.flat.filter((isFlat) => !isFlat).length;
  if (placed === 0) return 0;
  if (shape.kind === 'fibre') {
    const { radius, segments, segmentLength, closed } = shape;
    const balls = [1, 2 * radius, Math.PI * radius ** 2, ballVolume(radius)];
    return (
      placed * ((balls[dimensions - 1] ?? 0) * segments * segmentLength + (closed ? 0 : balls[dimensions]))
    );
  }
  const body = new Body(shape);
  if (dimensions === 3)
    return (
      radii?.reduce((sum, radius) => sum + ballVolume(radius), 0) ??
      placed * unionVolume(body.model, space, PROBES)
    );
  // A cut depends on how each copy lies.
  const sample = evenSample(placed, CUT_COPIES);
  const cut = sample.reduce((sum, copy) => {
    loadPose(body, shape, copies, copy);
    const parts = body.model.map((_, index) => new Solid().copyFrom(body.part(index)));
    return sum + unionVolume(parts, space, PROBES / sample.length);
  }, 0);
  return (cut * placed) / sample.length;
}
