import { aboutAxis, between, compose, rotate, rotation } from '../../geometry/rotation.js';
import { Z_AXIS } from '../../geometry/shape.js';
import { addScaled, centreOf, isWithin, set, sidesOf, unitAlong, vector } from '../../geometry/vector.js';
import { STOP } from '../state/population.js';
import type { Filler } from './filler.js';
import { tileOf } from './tile-shape.js';

/** In pitches: tiles stand in columns, and every other column is shifted by half a row. */
const PATTERNS: Record<number, { column: number; row: number; stagger: number }> = {
  3: { column: 1.5, row: Math.sqrt(3), stagger: 0.5 },
  4: { column: 1, row: 1, stagger: 0 },
  6: { column: 0.5, row: Math.sqrt(3), stagger: 0.5 },
};

const HALF_TURN = aboutAxis(rotation(), Z_AXIS, Math.PI);
const offset = vector();

/** Tiles the region's mid-plane from the middle outwards, a ring per round. The batch's mark is the ring. */
export function tilePlane(sides: number): Filler {
  return ({ batch, goal }): undefined => {
    const { body, region } = batch;
    const { pitch, turn } = tileOf(batch, sides);
    const { column, row, stagger } = PATTERNS[sides];
    const centre = vector(centreOf(region.domain));
    const boxSides = sidesOf(batch.space.box);
    const thinnest = boxSides.lastIndexOf(Math.min(...boxSides));
    const plane = between(rotation(), Z_AXIS, unitAlong(thinnest));
    const ring = batch.mark;
    const halves = sidesOf(region.domain).map((side, axis) => (axis === thinnest ? 0 : side / 2 / pitch));
    if (ring > Math.hypot(...halves) + 2 || halves.some((half) => half < 0)) {
      batch.stop(STOP.sites);
      return;
    }

    const place = (x: number, y: number, flipped: boolean): void => {
      if (batch.filled === goal) return;
      addScaled(batch.anchor, centre, rotate(offset, plane, set(offset, x, y, 0)), pitch);
      batch.anchor[thinnest] = centre[thinnest];
      // Beyond a periodic wall the pattern would come back out of step.
      if (!isWithin(batch.anchor, region.domain)) return;
      compose(body.turn, plane, flipped ? compose(body.turn, HALF_TURN, turn) : turn);
      batch.beginCopy(batch.filled);
      if (batch.seat() && batch.fits()) batch.commit();
    };
    const columns = Math.floor((ring + 1) / column);
    for (let across = -columns; across <= columns; across++) {
      const x = across * column;
      const shift = (across & 1) * stagger;
      const nearest = Math.sqrt(Math.max(0, ring ** 2 - x ** 2)) / row;
      for (
        let up = Math.max(0, Math.floor(nearest) - 1);
        Math.hypot(x, (up + shift) * row) < ring + 1;
        up++
      ) {
        const y = (up + shift) * row;
        if (Math.hypot(x, y) < ring) continue;
        for (const side of y === 0 ? [0] : [y, -y]) {
          place(x, side, false);
          if (sides === 3) place(x + 1, side, true);
        }
      }
    }
    // A ring that was cut short is tried again next turn: its placed tiles just collide.
    if (batch.filled < goal) batch.mark++;
  };
}
