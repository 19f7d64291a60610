import { Solid } from '../../geometry/solid.js';
import { addScaled, copy, distance, subtract, vector } from '../../geometry/vector.js';
import type { Grid } from '../state/grid.js';

/** The bodies around a moving point, as a Verlet list: one search of the grid serves a run of neighbouring lipids. */
export class NearbyBodies {
  /** The first `count` are listed, each at its periodic image near the point. */
  readonly solids: Solid[] = [];
  count = 0;
  private readonly grid: Grid;
  private readonly margin: number;
  private readonly centre = vector();
  private readonly window = new Solid();
  private radius = -Infinity;

  constructor(grid: Grid, margin: number) {
    this.grid = grid;
    this.margin = margin;
  }

  /** Lists at least those whose bounding balls meet this ball. */
  cover(centre: Float64Array, radius: number): void {
    if (!this.grid.hasLevels || distance(centre, this.centre) + radius < this.radius) return;
    copy(this.centre, centre);
    this.radius = radius + this.margin;
    this.count = 0;
    this.grid.some(this.window.setBall(centre, 1.001 * this.radius), this.note);
  }

  private readonly note = (slot: number, image: Solid): boolean => {
    this.solids[this.count] ??= new Solid();
    const { centre } = this.solids[this.count++].copyFrom(this.grid.solidIn(slot));
    if (distance(image.centre, this.centre) > 0)
      addScaled(centre, subtract(centre, centre, image.centre), this.centre, 1);
    return false;
  };
}
