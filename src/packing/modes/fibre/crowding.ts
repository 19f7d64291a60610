/** Steers a long fibre towards the emptier parts of its region, by a coarse histogram of its joints. */
import type { Random } from '../../../geometry/random.js';
import { randomDirection } from '../../../geometry/rotation.js';
import type { FibreShape } from '../../../geometry/shape.js';
import {
  addScaled,
  type Bounds,
  clamp,
  copy,
  diagonalOf,
  perAxis,
  sidesOf,
  type Vec3,
  vector,
} from '../../../geometry/vector.js';
import { evenPoint } from '../../../geometry/volume.js';
import type { Batch } from '../../placement/batch.js';
import { WallLayers } from './wall-layers.js';

/** Of its region's diagonal: a fibre this long comes back to where it has been. */
const LEAST_LENGTH = 8;
/** So few copies count as one fibre. */
const MOST_COPIES = 20;
const CELLS_ACROSS = 16;
const PLACES_PER_GOAL = 12;
const PULL = { least: 0.15, most: 0.9, perTightness: 4 };
/** In cells, or turning radii if those are longer. */
const LOOK_AHEAD = 2;
const PROBES_PER_CELL = 16;

const [ahead, probe] = [vector(), vector()];

/** Left alone, a stiff fibre piles up along the walls. */
export class Crowding {
  private readonly batch: Batch;
  private readonly low: Vec3;
  private readonly size: number;
  private readonly cells: Vec3;
  private readonly joints: Int32Array;
  /** Per cell: the share of it that is open to the fibre. */
  private readonly open: Float32Array;
  private readonly layers: WallLayers;
  private readonly range: number;
  private readonly linksPerGoal: number;
  private readonly strength: number;
  private readonly goal = vector();
  private chosenAt = -Infinity;

  /** Nothing for a fibre that is too short to need it, or keeps to a surface. */
  static of(batch: Batch, shape: FibreShape, bend: number): Crowding | undefined {
    const { segments, segmentLength } = shape;
    const { domain } = batch.region;
    const { wanted } = batch.population;
    const isLong =
      (wanted <= MOST_COPIES ? wanted : 1) * segments * segmentLength > LEAST_LENGTH * diagonalOf(domain);
    return isLong && batch.member.region === 'interior' && !batch.space.flat.includes(true)
      ? new Crowding(batch, domain, shape, bend)
      : undefined;
  }

  private constructor(
    batch: Batch,
    domain: Bounds,
    { radius, segmentLength: link }: FibreShape,
    bend: number,
  ) {
    const sides = sidesOf(domain);
    this.batch = batch;
    this.low = domain[0];
    this.size = Math.max(Math.max(...sides) / CELLS_ACROSS, link);
    this.cells = perAxis((axis) => Math.max(1, Math.ceil(sides[axis] / this.size)));
    this.joints = new Int32Array(this.cells[0] * this.cells[1] * this.cells[2]);
    this.open = new Float32Array(this.joints.length).map((_, cell) => this.openShare(cell));
    const turningRadius = link / bend;
    this.layers = new WallLayers(batch, radius, turningRadius);
    const { paths = vector(), hosts } = batch.population.columns;
    const floats = paths.length / batch.population.capacity;
    for (let index = 0; index < batch.population.placed; index++) {
      for (let at = 0; (hosts?.[index] ?? 0) === batch.host && at < floats; at += 3)
        this.count(copy(probe, paths, index * floats + at), 1);
    }
    this.range = Math.min(Math.max(...sides) / 2, LOOK_AHEAD * Math.max(this.size, turningRadius));
    this.linksPerGoal = Math.ceil(this.range / link / 2);
    // The wider its turns are for its region, the more of each must go the right way.
    this.strength = clamp((PULL.perTightness * turningRadius) / Math.max(...sides), PULL.least, PULL.most);
  }

  count(joint: Float64Array, change: number): void {
    const cell = this.cellAhead(joint, joint, 0);
    if (cell >= 0) this.joints[cell] += change;
    this.layers.count(joint, change);
  }

  /** How strongly, from 0 to 1, a joint is drawn to the `goal` that this gives: away from a crowded wall, or else the least crowded of some places nearby. */
  pull(
    goal: Float64Array,
    joint: Float64Array,
    heading: Float64Array,
    links: number,
    random: Random,
  ): number {
    const fromWall = this.layers.pull(goal, joint, heading);
    if (fromWall > this.strength) return fromWall;
    if (Math.abs(links - this.chosenAt) >= this.linksPerGoal) {
      this.chosenAt = links;
      for (let draw = 0, least = Infinity; draw < PLACES_PER_GOAL; draw++) {
        const cell = this.cellAhead(joint, randomDirection(probe, random), this.range);
        const crowd = cell < 0 ? Infinity : (this.joints[cell] + 1) / this.open[cell];
        if (crowd >= least) continue;
        least = crowd;
        addScaled(this.goal, joint, probe, this.range);
      }
    }
    copy(goal, this.goal);
    return this.strength;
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
      for (let axis = 0; axis < 3; axis++) probe[axis] = low[axis] + (steps[axis] + probe[axis]) * size;
      if (!batch.region.rulesOut(probe, 0)) open++;
    }
    return open / PROBES_PER_CELL;
  }
}
