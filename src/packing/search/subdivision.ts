import { perAxis, type Vec3 } from '../../geometry/vector.js';
import type { Sampler } from '../samplers/sampler.js';

/** Corners must stay within 32 bits. */
const SMALLEST_SHARE = 2 ** -28;

/** The cells of one depth. */
export interface CellSize {
  /** In the sampler's parameters. */
  size: Float64Array;
  volume: number;
  /** In the world, roughly, along each parameter. */
  widths: Vec3;
  /** Per parameter, 1 or 2: how the next depth is made. */
  splits: Vec3;
  /** 1 at the last depth. */
  children: number;
}

/** The sizes that cells go through, each halving the last where it is widest. */
export class Subdivision {
  private readonly sampler: Sampler;
  private readonly finestWidth: number;
  private readonly sizes: CellSize[];

  constructor(sampler: Sampler, finestWidth: number) {
    this.sampler = sampler;
    this.finestWidth = finestWidth;
    // A power of two, so that halving never leaves a cell across two lattice planes.
    this.sizes = [this.describe(sampler.extent.map((length) => 2 ** Math.ceil(Math.log2(length || 1))))];
  }

  at(depth: number): CellSize {
    return depth < this.sizes.length ? this.sizes[depth] : this.extendTo(depth);
  }

  private extendTo(depth: number): CellSize {
    const { size, splits } = this.at(depth - 1);
    this.sizes.push(this.describe(size.map((length, axis) => length / splits[axis])));
    return this.sizes[depth];
  }

  private describe(size: Float64Array): CellSize {
    const { sampler } = this;
    const widths = sampler.widths(size);
    const widest = Math.max(...widths);
    const halves = (axis: number): boolean =>
      widest > this.finestWidth &&
      widths[axis] > widest / 2 &&
      size[axis] > SMALLEST_SHARE * sampler.extent[axis];
    const splits = perAxis((axis) => (halves(axis) ? 2 : 1));
    return {
      size,
      volume: size[0] * size[1] * size[2],
      widths,
      splits,
      children: splits[0] * splits[1] * splits[2],
    };
  }
}
