/** How deep each point lies in a fibre's region, by trilinear interpolation between the nodes of a coarse grid. */
import { Solid } from '../../../geometry/solid.js';
import { clamp, perAxis, set, sidesOf, type Vec3, vector } from '../../../geometry/vector.js';
import type { Batch } from '../../placement/batch.js';
import { jointGapsOf } from './joint-gaps.js';

const CELLS_ACROSS = 20;

const node = new Solid();
const shares = vector();

export class DepthField {
  private readonly low: Vec3;
  private readonly cells: Vec3;
  private readonly widths: Vec3;
  private readonly depths: Float64Array;

  /** The depth is 0 where a joint of a tube of this radius can go no further. It is at most `limit`. */
  constructor(batch: Batch, radius: number, limit: number) {
    const { domain } = batch.region;
    const sides = sidesOf(domain);
    const cells = perAxis((axis) =>
      Math.max(1, Math.ceil((CELLS_ACROSS * sides[axis]) / Math.max(...sides))),
    );
    const [row, layer] = [cells[0] + 1, (cells[0] + 1) * (cells[1] + 1)];
    this.low = domain[0];
    this.cells = cells;
    this.widths = perAxis((axis) => sides[axis] / cells[axis]);
    this.depths = new Float64Array(layer * (cells[2] + 1)).map((_, index) => {
      set(node.centre, index % row, Math.floor((index % layer) / row), Math.floor(index / layer));
      for (let axis = 0; axis < 3; axis++)
        node.centre[axis] = this.low[axis] + node.centre[axis] * this.widths[axis];
      return depthOfNode(batch, radius, limit);
    });
  }

  /** Also gives the gradient, which points inwards. */
  depthAt(point: Float64Array, gradient: Float64Array): number {
    const { low, cells, widths, depths } = this;
    let first = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const along = (point[axis] - low[axis]) / widths[axis];
      const cell = clamp(Math.floor(along), 0, cells[axis] - 1);
      shares[axis] = along - cell;
      first = first * (cells[axis] + 1) + cell;
    }
    let depth = 0;
    set(gradient, 0, 0, 0);
    for (let corner = 0; corner < 8; corner++) {
      const i = corner & 1;
      const j = (corner >> 1) & 1;
      const k = corner >> 2;
      const value = depths[first + i + (cells[0] + 1) * (j + (cells[1] + 1) * k)];
      const x = i ? shares[0] : 1 - shares[0];
      const y = j ? shares[1] : 1 - shares[1];
      const z = k ? shares[2] : 1 - shares[2];
      depth += value * x * y * z;
      gradient[0] += (value * (2 * i - 1) * y * z) / widths[0];
      gradient[1] += (value * x * (2 * j - 1) * z) / widths[1];
      gradient[2] += (value * x * y * (2 * k - 1)) / widths[2];
    }
    return depth;
  }
}

function depthOfNode(batch: Batch, radius: number, limit: number): number {
  const { region, space } = batch;
  const { centre } = node;
  const { walls: fromWalls, membranes: fromMembranes } = jointGapsOf(batch, radius);
  let depth = limit;
  batch.wrap(centre);
  for (let axis = 0; axis < 3; axis++) {
    if (fromWalls === 0 && space.periods[axis] > 0) continue;
    depth = Math.min(
      depth,
      centre[axis] - space.box[0][axis] - fromWalls,
      space.box[1][axis] - centre[axis] - fromWalls,
    );
  }
  const range = limit + fromMembranes;
  node.radius = 0;
  region.eachMembrane(node, range, (_, membrane, inside) => {
    depth = Math.min(depth, (inside ? 1 : -1) * membrane.depth(centre, range) - fromMembranes);
  });
  return depth;
}
