import type { FibreShape } from '../../../geometry/shape.js';
import {
  addScaled,
  type Bounds,
  diagonalOf,
  perAxis,
  sidesOf,
  type Vec3,
  vector,
} from '../../../geometry/vector.js';
import { evenPoint } from '../../../geometry/volume.js';
import type { Batch } from '../../placement/batch.js';

/** Of its region's diagonal: a fibre this long comes back to where it has been. */
const LEAST_LENGTH = 8;
const CELLS_ACROSS = 24;
const LEAST_LINKS_PER_CELL = 2;
/** In cells. */
const LOOK_AHEAD = 2;
const PROBES_PER_CELL = 16;

const [ahead, probe] = [vector(), vector()];

/** How densely a long fibre has filled each part of its region. Left alone, a stiff one piles up along the walls. */
export class Crowding {
  private readonly batch: Batch;
  private readonly low: Vec3;
  private readonly size: number;
  private readonly cells: Vec3;
  private readonly joints: Int32Array;
  /** Per cell: the share of it that is open to the fibre; NaN until it is asked for. */
  private readonly open: Float32Array;

  /** Nothing for a fibre that is too short to need it, or is on a membrane. */
  static of(batch: Batch, { segments, segmentLength }: FibreShape): Crowding | undefined {
    const { domain } = batch.region;
    const isLong = segments * segmentLength > LEAST_LENGTH * diagonalOf(domain);
    return isLong && batch.member.region === 'interior'
      ? new Crowding(batch, domain, segmentLength)
      : undefined;
  }

  private constructor(batch: Batch, domain: Bounds, link: number) {
    const sides = sidesOf(domain);
    this.batch = batch;
    this.low = domain[0];
    this.size = Math.max(Math.max(...sides) / CELLS_ACROSS, LEAST_LINKS_PER_CELL * link);
    this.cells = perAxis((axis) => Math.max(1, Math.ceil(sides[axis] / this.size)));
    this.joints = new Int32Array(this.cells[0] * this.cells[1] * this.cells[2]);
    this.open = new Float32Array(this.joints.length).fill(Number.NaN);
  }

  count(joint: Float64Array, change: number): void {
    const cell = this.cellAhead(joint, joint, 0);
    if (cell >= 0) this.joints[cell] += change;
  }

  /** Joints per open cell, some way on in a direction. */
  ahead(from: Float64Array, direction: Float64Array): number {
    const cell = this.cellAhead(from, direction, LOOK_AHEAD * this.size);
    if (cell < 0) return Infinity;
    if (Number.isNaN(this.open[cell])) this.open[cell] = this.openShare(cell);
    return (this.joints[cell] + 0.5) / this.open[cell];
  }

  private cellAhead(from: Float64Array, direction: Float64Array, way: number): number {
    const { low, size, cells, batch } = this;
    addScaled(ahead, from, direction, way);
    batch.wrap(ahead);
    let cell = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const step = Math.floor((ahead[axis] - low[axis]) / size);
      if (step < 0 || step >= cells[axis]) return -1;
      cell = cell * cells[axis] + step;
    }
    return cell;
  }

  private openShare(cell: number): number {
    const { low, size, cells, batch } = this;
    const steps = [
      cell % cells[0],
      Math.floor(cell / cells[0]) % cells[1],
      Math.floor(cell / (cells[0] * cells[1])),
    ];
    let open = 0;
    for (let index = 1; index <= PROBES_PER_CELL; index++) {
      evenPoint(probe, index);
      for (let axis = 0; axis < 3; axis++)
        probe[axis] = batch.space.flat[axis] ? ahead[axis] : low[axis] + (steps[axis] + probe[axis]) * size;
      if (!batch.region.rulesOut(probe, 0)) open++;
    }
    return open / PROBES_PER_CELL;
  }
}
