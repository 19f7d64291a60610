/**
 * Flat-histogram feedback on the depth of a fibre's joints. A stiff walk that meets a wall glides along it,
 * so it is turned back early whenever the layers that it is heading for hold more than their share.
 */
import { addScaled, clamp, copy, dot, length, normalize, sidesOf, vector } from '../../../geometry/vector.js';
import { evenPoint } from '../../../geometry/volume.js';
import type { Batch } from '../../placement/batch.js';
import { DepthField } from './depth-field.js';

const LAYERS = 12;
/** In turning radii: how deep the layers reach, and the radius at which a steered walk really turns. */
const RADII = { layers: 2, steered: 1.5 };
const PROBES = 8192;
/** An excess of this share of a layer's due, with this many joints, draws with full strength. */
const FULL_EXCESS = { share: 0.05, joints: 10 };
const MOST_PULL = 0.8;
/** The sine of the angle at which a walk has left a wall. */
const LEAVING = 0.3;

const [probe, inwards] = [vector(), vector()];

export class WallLayers {
  private readonly batch: Batch;
  private readonly field: DepthField;
  private readonly thickness: number;
  private readonly turningRadius: number;
  /** Per layer, with all those outside it: the share of the region, and the joints. The last is the whole. */
  private readonly shares = new Float64Array(LAYERS + 1);
  private readonly joints = new Float64Array(LAYERS + 1);

  constructor(batch: Batch, radius: number, turningRadius: number) {
    const { domain } = batch.region;
    const sides = sidesOf(domain);
    const depth = Math.min(RADII.layers * turningRadius, Math.min(...sides) / 4);
    this.batch = batch;
    this.field = new DepthField(batch, radius, depth + Math.max(...sides) / 8);
    this.thickness = depth / LAYERS;
    this.turningRadius = RADII.steered * turningRadius;
    for (let index = 1; index <= PROBES; index++) {
      evenPoint(probe, index);
      for (let axis = 0; axis < 3; axis++) probe[axis] = domain[0][axis] + probe[axis] * sides[axis];
      const found = this.field.depthAt(probe, inwards);
      if (found >= 0) for (let layer = this.layerAt(found); layer <= LAYERS; layer++) this.shares[layer]++;
    }
    for (let layer = 0; layer <= LAYERS; layer++) this.shares[layer] /= this.shares[LAYERS] || 1;
  }

  count(joint: Float64Array, change: number): void {
    for (let layer = this.layerAt(this.depthAt(joint)); layer <= LAYERS; layer++)
      this.joints[layer] += change;
  }

  /** How strongly, from 0 to 1, a joint is drawn to the `goal` that this gives. */
  pull(goal: Float64Array, joint: Float64Array, heading: Float64Array): number {
    const { joints, shares, turningRadius } = this;
    const depth = this.depthAt(joint);
    const rise = dot(heading, normalize(inwards, inwards));
    if (rise > LEAVING || length(inwards) === 0) return 0;
    const nearest = depth - turningRadius * (1 - Math.sqrt(Math.max(0, 1 - Math.min(rise, 0) ** 2)));
    const layer = this.layerAt(nearest);
    const due = shares[layer] * joints[LAYERS];
    const excess = (joints[layer] - due) / (FULL_EXCESS.share * due + FULL_EXCESS.joints);
    addScaled(goal, joint, inwards, turningRadius);
    return MOST_PULL * clamp(excess, 0, 1);
  }

  /** Leaves the gradient in `inwards`. */
  private depthAt(joint: Float64Array): number {
    this.batch.wrap(copy(probe, joint));
    return this.field.depthAt(probe, inwards);
  }

  private layerAt(depth: number): number {
    return clamp(Math.floor(depth / this.thickness), 0, LAYERS);
  }
}
