import type { Random } from '../../geometry/random.js';
import {
  aboutAxis,
  between,
  compose,
  randomRotation,
  randomSpin,
  rotation,
} from '../../geometry/rotation.js';
import { clamp, length, normalize, vector } from '../../geometry/vector.js';
import type { Member } from '../../recipe/plan.js';
import { fieldOf } from '../gradient/weight-field.js';
import type { PackingState } from '../state/packing-state.js';

/** Draws how a body is turned. `facing` is the direction away from its membrane, if it has one. */
export type Orient = (turn: Float64Array, anchor: Float64Array, facing: Float64Array, random: Random) => void;

const aim = vector();
const spin = rotation();

/** In radians: the most that a body leans, since each axis of its aim moves by at most `tilt`. */
export function steepestTilt(tilt: number): number {
  return Math.sqrt(3) * tilt < 1 ? Math.asin(Math.sqrt(3) * tilt) : Math.PI;
}

export function orientationOf(state: PackingState, { orientation: { principal, rule } }: Member): Orient {
  switch (rule.kind) {
    case 'uniform':
      return (turn, _anchor, _facing, random) => randomRotation(turn, random);
    case 'axis':
      return (turn, _anchor, _facing, random) => aboutAxis(turn, rule.axis, random.between(...rule.range));
    case 'normal':
      return (turn, _anchor, facing, random) => {
        for (let axis = 0; axis < 3; axis++) {
          aim[axis] = facing[axis];
          if (rule.tilt > 0) aim[axis] += clamp((random.normal() * rule.tilt) / 2, -rule.tilt, rule.tilt);
        }
        between(turn, principal, normalize(aim, aim));
        compose(turn, randomSpin(spin, aim, random), turn);
      };
    case 'gradient': {
      const field = fieldOf(state, rule.gradients);
      return (turn, anchor, _facing, random) => {
        if (length(field.direction(aim, anchor)) === 0) {
          randomRotation(turn, random);
          return;
        }
        between(turn, principal, aim);
        compose(turn, aboutAxis(spin, rule.axis ?? aim, random.between(...rule.range)), turn);
      };
    }
  }
}
