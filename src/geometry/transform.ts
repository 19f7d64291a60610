/** A rigid transform as three rows of four numbers: a rotation matrix beside a translation. */
import { renormalize } from './rotation.js';
import { cross, normalize, set, type Vector, vector } from './vector.js';

export const TRANSFORM_FLOATS = 12;

export function transform(): Vector {
  return Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);
}

/** The `index`th of several in one array, as a view. */
export function transformAt(all: Float64Array, index: number): Vector {
  return all.subarray(TRANSFORM_FLOATS * index, TRANSFORM_FLOATS * (index + 1));
}

export function fromPose(out: Vector, turn: Vector, position: Vector): Vector {
  const x = turn[0];
  const y = turn[1];
  const z = turn[2];
  const w = turn[3];
  out[0] = 1 - 2 * (y * y + z * z);
  out[1] = 2 * (x * y - z * w);
  out[2] = 2 * (x * z + y * w);
  out[3] = position[0];
  out[4] = 2 * (x * y + z * w);
  out[5] = 1 - 2 * (x * x + z * z);
  out[6] = 2 * (y * z - x * w);
  out[7] = position[1];
  out[8] = 2 * (x * z - y * w);
  out[9] = 2 * (y * z + x * w);
  out[10] = 1 - 2 * (x * x + y * y);
  out[11] = position[2];
  return out;
}

/** Its rotation as a quaternion, by Shepperd's method. */
export function toRotation(out: Vector, m: Vector): Vector {
  const [xy, xz, yz] = [m[1] + m[4], m[2] + m[8], m[6] + m[9]];
  const [xw, yw, zw] = [m[9] - m[6], m[2] - m[8], m[4] - m[1]];
  // Each row is the quaternion times four times one of its parts. The largest part loses the fewest digits.
  const rows = [
    [1 + m[0] - m[5] - m[10], xy, xz, xw],
    [xy, 1 - m[0] + m[5] - m[10], yz, yw],
    [xz, yz, 1 - m[0] - m[5] + m[10], zw],
    [xw, yw, zw, 1 + m[0] + m[5] + m[10]],
  ];
  const diagonal = rows.map((row, part) => row[part]);
  out.set(rows[diagonal.indexOf(Math.max(...diagonal))]);
  renormalize(out);
  return out;
}

/** Moves the point that starts at `at`. */
export function applyTransform(out: Vector, m: Vector, points: Vector, at = 0): Vector {
  const x = points[at];
  const y = points[at + 1];
  const z = points[at + 2];
  return set(
    out,
    m[0] * x + m[1] * y + m[2] * z + m[3],
    m[4] * x + m[5] * y + m[6] * z + m[7],
    m[8] * x + m[9] * y + m[10] * z + m[11],
  );
}

/** `first`, then `second`. `out` must be neither. */
export function multiply(out: Vector, second: Vector, first: Vector): Vector {
  for (let row = 0; row < TRANSFORM_FLOATS; row += 4) {
    for (let column = 0; column < 4; column++) {
      out[row + column] =
        second[row] * first[column] +
        second[row + 1] * first[4 + column] +
        second[row + 2] * first[8 + column];
    }
    out[row + 3] += second[row + 3];
  }
  return out;
}

/** `out` must not be `m`. */
export function invertTransform(out: Vector, m: Vector): Vector {
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) out[4 * row + column] = m[4 * column + row];
    out[4 * row + 3] = -(m[row] * m[3] + m[4 + row] * m[7] + m[8 + row] * m[11]);
  }
  return out;
}

/** A truly rigid transform that agrees with a rounded one at `pivot`, by Gram-Schmidt. */
export function madeRigid(m: Vector, pivot: Vector): Vector {
  const first = normalize(vector(), m);
  const third = normalize(vector(), cross(vector(), first, m.subarray(4)));
  const rigid = Float64Array.of(...first, 0, ...cross(vector(), third, first), 0, ...third, 0);
  const [wanted, turned] = [m, rigid].map((each) => applyTransform(vector(), each, pivot));
  for (let axis = 0; axis < 3; axis++) rigid[4 * axis + 3] = wanted[axis] - turned[axis];
  return rigid;
}
