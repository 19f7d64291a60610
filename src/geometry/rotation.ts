/** Rotations are unit quaternions [x, y, z, w]. Results go to the first argument, which may be an input too. */
import type { Random } from './random.js';
import { cross, dot, perpendicular, set, type Vector, vector } from './vector.js';

export const IDENTITY: Vector = Float64Array.of(0, 0, 0, 1);

const pivot = vector();

export function rotation(): Float64Array {
  return Float64Array.of(0, 0, 0, 1);
}

export function copyRotation(out: Vector, from: Vector, at = 0): Vector {
  return setRotation(out, from[at], from[at + 1], from[at + 2], from[at + 3]);
}

/** Right-handed, about a unit axis. */
export function aboutAxis(out: Vector, axis: Vector, radians: number): Vector {
  const sine = Math.sin(radians / 2);
  return setRotation(out, axis[0] * sine, axis[1] * sine, axis[2] * sine, Math.cos(radians / 2));
}

/** The shortest turn from one unit vector to another. */
export function between(out: Vector, from: Vector, to: Vector): Vector {
  const w = 1 + dot(from, to);
  if (w < 1e-14) return aboutAxis(out, perpendicular(pivot, from), Math.PI);
  cross(pivot, from, to);
  const size = Math.sqrt(dot(pivot, pivot) + w * w);
  return setRotation(out, pivot[0] / size, pivot[1] / size, pivot[2] / size, w / size);
}

/** `first`, then `second`. */
export function compose(out: Vector, second: Vector, first: Vector): Vector {
  return setRotation(
    out,
    second[3] * first[0] + second[0] * first[3] + second[1] * first[2] - second[2] * first[1],
    second[3] * first[1] - second[0] * first[2] + second[1] * first[3] + second[2] * first[0],
    second[3] * first[2] + second[0] * first[1] - second[1] * first[0] + second[2] * first[3],
    second[3] * first[3] - second[0] * first[0] - second[1] * first[1] - second[2] * first[2],
  );
}

export function invert(out: Vector, turn: Vector): Vector {
  return setRotation(out, -turn[0], -turn[1], -turn[2], turn[3]);
}

/** Undoes the drift that a long chain of turns builds up. */
export function renormalize(turn: Vector): void {
  const size = Math.sqrt(dot(turn, turn) + turn[3] * turn[3]);
  setRotation(turn, turn[0] / size, turn[1] / size, turn[2] / size, turn[3] / size);
}

export function rotate(out: Vector, turn: Vector, point: Vector): Vector {
  return rotateBy(out, turn, turn[3], point);
}

export function unrotate(out: Vector, turn: Vector, point: Vector): Vector {
  return rotateBy(out, turn, -turn[3], point);
}

/** Uniform over all rotations, by Marsaglia's method, which needs no trigonometry. */
export function randomRotation(out: Vector, random: Random): Vector {
  for (let half = 0; half < 4; half += 2) {
    do {
      out[half] = 2 * random.uniform() - 1;
      out[half + 1] = 2 * random.uniform() - 1;
    } while (out[half] ** 2 + out[half + 1] ** 2 >= 1);
  }
  const stretch = Math.sqrt((1 - out[0] ** 2 - out[1] ** 2) / (out[2] ** 2 + out[3] ** 2));
  return setRotation(out, out[0], out[1], out[2] * stretch, out[3] * stretch);
}

/** Uniform about a unit axis. A point in the unit disc gives the half angle, with no trigonometry. */
export function randomSpin(out: Vector, axis: Vector, random: Random): Vector {
  let cosine = 1;
  let sine = 1;
  while (cosine ** 2 + sine ** 2 >= 1) {
    cosine = 2 * random.uniform() - 1;
    sine = random.uniform();
  }
  const size = 1 / Math.sqrt(cosine ** 2 + sine ** 2);
  sine *= size;
  return setRotation(out, axis[0] * sine, axis[1] * sine, axis[2] * sine, cosine * size);
}

export function randomDirection(out: Vector, random: Random): Vector {
  const z = random.between(-1, 1);
  const angle = random.between(0, 2 * Math.PI);
  const ring = Math.sqrt(1 - z * z);
  return set(out, ring * Math.cos(angle), ring * Math.sin(angle), z);
}

function rotateBy(out: Vector, turn: Vector, w: number, point: Vector): Vector {
  const tx = 2 * (turn[1] * point[2] - turn[2] * point[1]);
  const ty = 2 * (turn[2] * point[0] - turn[0] * point[2]);
  const tz = 2 * (turn[0] * point[1] - turn[1] * point[0]);
  return set(
    out,
    point[0] + w * tx + turn[1] * tz - turn[2] * ty,
    point[1] + w * ty + turn[2] * tx - turn[0] * tz,
    point[2] + w * tz + turn[0] * ty - turn[1] * tx,
  );
}

function setRotation(out: Vector, x: number, y: number, z: number, w: number): Vector {
  out[3] = w;
  return set(out, x, y, z);
}
