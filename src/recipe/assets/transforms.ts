/** The transforms of a COLLADA node, as the upper three rows of 4×4 matrices. */
import { unit } from '../../geometry/vector.js';

export interface Transform {
  /** As the file spells it. */
  label: string;
  matrix: number[];
}

export const TRANSFORM_SIZES: Record<string, number> = { matrix: 16, translate: 3, rotate: 4, scale: 3 };

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export function matrixOf(kind: string, values: number[]): number[] {
  const [x, y, z, degrees] = values;
  if (kind === 'translate') return [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z];
  if (kind === 'scale') return [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0];
  if (kind === 'matrix') return values.slice(0, 12);
  const axis = unit([x, y, z]);
  return axis ? rotationAbout(axis, (degrees * Math.PI) / 180) : IDENTITY;
}

/** Rodrigues' formula. */
function rotationAbout(axis: Float64Array, angle: number): number[] {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const [x, y, z] = axis;
  const cross = [0, -z, y, 0, z, 0, -x, 0, -y, x, 0, 0];
  return IDENTITY.map(
    (one, at) => cosine * one + sine * cross[at] + (1 - cosine) * axis[at >> 2] * (axis[at % 4] ?? 0),
  );
}

export function isIdentity(matrix: number[]): boolean {
  return matrix.every((value, at) => Math.abs(value - IDENTITY[at]) < 1e-9);
}

export function transformed(vertices: Float64Array, transforms: Transform[]): Float64Array {
  return transforms.reduce(
    (points, { matrix }) =>
      points.map((_, at) => {
        const [row, first] = [4 * (at % 3), at - (at % 3)];
        return (
          matrix[row] * points[first] +
          matrix[row + 1] * points[first + 1] +
          matrix[row + 2] * points[first + 2] +
          matrix[row + 3]
        );
      }),
    vertices,
  );
}
