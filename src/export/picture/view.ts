import { cross, length, normalize, unitAlong, type Vector, vector } from '../../geometry/vector.js';
import { invalid } from '../../input/fault.js';

/** Unit vectors in the world. */
export interface ViewAxes {
  right: Vector;
  up: Vector;
  /** Towards the viewer. */
  front: Vector;
}

/** From the scene to the viewer. */
export function directionOf(view: string): Vector {
  const [, sign, axis] = /^([+-]?)([xyz])$/.exec(view.trim()) ?? [];
  if (axis) return unitAlong('xyz'.indexOf(axis), sign === '-' ? -1 : 1);
  const parts = view.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  const size = parts.length === 3 ? length(vector(parts)) : 0;
  if (size > 0 && size < Infinity) return normalize(vector(), vector(parts));
  throw invalid(
    '"view" is the side to look from: x, y, z, -x, -y, -z, or a direction such as 1,1,2.',
    '/view',
  );
}

/** z points up, unless the view is along it: then y does. */
export function axesOf(front: Vector): ViewAxes {
  const upwards = unitAlong(Math.abs(front[2]) > 1 - 1e-9 ? 1 : 2);
  const right = normalize(vector(), cross(vector(), upwards, front));
  return { right, up: cross(vector(), front, right), front };
}
