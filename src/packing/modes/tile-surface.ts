/** Tiles a curved surface by an advancing front. */

import { moveToNearestImage } from '../../geometry/periodic.js';
import {
  aboutAxis,
  between,
  compose,
  invert,
  renormalize,
  rotate,
  rotation,
} from '../../geometry/rotation.js';
import { Z_AXIS } from '../../geometry/shape.js';
import { addScaled, distance, set, vector } from '../../geometry/vector.js';
import type { Batch } from '../placement/batch.js';
import { cellCount, drawAnchor, wholeDomain } from '../search/free-cells.js';
import { STOP } from '../state/population.js';
import type { Filler, Step } from './filler.js';
import { type Tile, tileOf } from './tile-shape.js';

/** On a curved surface, thick neighbours lean into each other and must stand further apart. */
const STRETCHES = [1 + 1e-7, 1.005, 1.01, 1.02, 1.04, 1.07, 1.1, 1.15, 1.2, 1.3];
const SEED_TRIES = 2000;

/** A tile's own axes: z is away from the membrane, and an edge faces x. */
const frame = rotation();
const next = rotation();
const spin = rotation();
const origin = vector();
const up = vector();
const outwards = vector();

/** Grows a patch of tiles over a membrane, a tile's neighbours per round. The mark is the next copy to grow from. */
export function tileSurface(sides: number): Filler {
  return (step): undefined => {
    const { batch, goal } = step;
    const { population } = batch;
    const tile = tileOf(batch, sides);
    while (batch.mark < population.placed && (population.columns.hosts?.[batch.mark] ?? 0) !== batch.host)
      batch.mark++;
    if (batch.mark === population.placed) {
      if (!sow(step, tile)) batch.stop(STOP.sites);
      return;
    }
    for (let edge = 0; edge < sides && batch.filled < goal; edge++) growAcross(batch, tile, batch.mark, edge);
    if (batch.filled < goal) batch.mark++;
  };
}

/** Starts a new patch at a random place. */
function sow({ batch, random }: Step, tile: Tile): boolean {
  const free = wholeDomain(batch);
  for (let tries = cellCount(free) * Math.max(SEED_TRIES, batch.member.patience); tries > 0; tries--) {
    batch.state.throwIfCancelled();
    if (!drawAnchor(batch, free, 0, 1, random)) continue;
    aboutAxis(spin, Z_AXIS, random.between(0, 2 * Math.PI));
    if (lay(batch, tile, compose(next, between(next, Z_AXIS, batch.facingAway()), spin))) return true;
  }
  return false;
}

function growAcross(batch: Batch, tile: Tile, from: number, edge: number): void {
  const { anchor, normal, sampler, region, member } = batch;
  const placed = batch.state.placedBody(batch.index, from);
  compose(frame, placed.turn, invert(frame, tile.turn));
  addScaled(origin, placed.position, rotate(origin, placed.turn, member.orientation.offset), -1);
  if (region.home?.wraps) moveToNearestImage(origin, region.home.solid.centre, batch.space);
  sampler.project(origin, normal);
  const angle = (2 * Math.PI * edge) / tile.sides;
  rotate(outwards, frame, set(outwards, Math.cos(angle), Math.sin(angle), 0));
  rotate(up, frame, Z_AXIS);

  for (const stretch of STRETCHES) {
    // Projecting shortens the step, so it is lengthened until the chord is right.
    const chord = stretch * tile.pitch;
    let length = chord;
    for (let pass = 0; pass < 12; pass++) {
      sampler.project(addScaled(anchor, origin, outwards, length), normal);
      length *= Math.min(2, chord / distance(anchor, origin));
    }
    compose(next, between(next, up, batch.facingAway()), frame);
    // A triangle's neighbour points the other way.
    if (tile.sides === 3) compose(next, next, aboutAxis(spin, Z_AXIS, Math.PI));
    if (lay(batch, tile, next)) return;
  }
}

function lay(batch: Batch, tile: Tile, axes: Float64Array): boolean {
  renormalize(compose(batch.body.turn, axes, tile.turn));
  batch.beginCopy(batch.filled);
  if (!batch.seat() || !batch.fits()) return false;
  batch.commit();
  return true;
}
