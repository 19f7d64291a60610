import { aboutAxis, between, compose, copyRotation, rotation } from '../../geometry/rotation.js';
import { Z_AXIS } from '../../geometry/shape.js';
import { vector } from '../../geometry/vector.js';
import type { Batch } from '../placement/batch.js';

/** The smallest regular polygon about a body's origin that holds it, seen along its principal vector. */
export interface Tile {
  sides: number;
  /** Between the centres of two tiles that share an edge. */
  pitch: number;
  /** Turns the body so that its principal vector is z and an edge faces +x. */
  turn: Float64Array;
}

/** Faces of neighbours that met exactly could be neither proved apart nor overlapping. */
const CLEARANCE = 1e-7;

export function tileOf({ state, index, member }: Batch, sides: number): Tile {
  return state.memo(`tile ${index}`, () => {
    const body = state.bodyOf(index, 'placed');
    const upright = between(rotation(), member.orientation.principal, Z_AXIS);
    const sector = (2 * Math.PI) / sides;
    const apothemAt = (spin: number): number => {
      body.position.fill(0);
      compose(body.turn, aboutAxis(body.turn, Z_AXIS, spin), upright);
      const edges = Array.from({ length: sides }, (_, edge) => [
        Math.cos(edge * sector),
        Math.sin(edge * sector),
        0,
      ]);
      return Math.max(...edges.map((outwards) => body.extent(vector(outwards))));
    };

    // Whole degrees first, then finer around the best.
    let best = { spin: 0, apothem: apothemAt(0) };
    for (let step = Math.PI / 180, reach = 180 / sides; step > 1e-9; step /= 4, reach = 4) {
      const middle = best.spin;
      for (let offset = -reach; offset <= reach; offset++) {
        const apothem = apothemAt(middle + offset * step);
        if (apothem < best.apothem * (1 - 1e-12)) best = { spin: middle + offset * step, apothem };
      }
    }
    const pitch = 2 * apothemAt(best.spin) * (member.shape.kind === 'sphere' ? 1 : 1 + CLEARANCE);
    return { sides, pitch, turn: copyRotation(rotation(), body.turn) };
  });
}
