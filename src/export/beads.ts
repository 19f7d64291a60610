/** Shapes as balls, for formats that know nothing else. Each ball is x, y, z and radius. */
import { partsOf } from '../geometry/shape.js';
import { facetsOf } from '../geometry/tessellation.js';
import { pointOnTriangle, triangleArea } from '../geometry/triangle.js';
import {
  addScaled,
  type Bounds,
  clamp,
  diagonalOf,
  distance,
  perAxis,
  sidesOf,
  subtract,
  vector,
} from '../geometry/vector.js';
import type { StoredShape } from '../packing/result.js';

const MOST_BEADS_PER_SIDE = 12;
const SKIN_BEADS = 600;
/** Of a membrane, and of all copies of one together. */
const DOTS = { most: 6000, inAll: 12_000 };
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** In the object's own coordinates. A mesh is traced by its surface. */
export function beadsOf(shape: Exclude<StoredShape, { kind: 'fibre' }>): ArrayLike<number> {
  switch (shape.kind) {
    case 'sphere':
      return [0, 0, 0, shape.radius];
    case 'beads':
      return shape.beads;
    case 'box':
      return fillBox(shape.bounds);
    case 'cylinders':
      return partsOf(shape).flatMap((part, index) => {
        const { ends, radius } = shape.cylinders[index];
        const half = perAxis((axis) => (axis === 2 ? diagonalOf(ends) / 2 : radius));
        const beads = fillBox([perAxis((axis) => -half[axis]), half], MOST_BEADS_PER_SIDE * 4);
        return chunked(beads)
          .filter(([x, y]) => Math.hypot(x, y) <= radius - beads[3] / 2)
          .flatMap((bead) => [...part.toWorld(vector(), vector(bead)), bead[3]]);
      });
    case 'mesh':
      return traceMesh(shape);
  }
}

/** So many that they read as a surface, not as molecules. */
export function dotsPerMembrane(copies: number): number {
  return clamp(Math.floor(DOTS.inAll / copies), SKIN_BEADS, DOTS.most);
}

/** A membrane as small balls on a Fibonacci lattice, with gaps between, so that its contents show. */
export function traceSphere(radius: number, count: number): number[] {
  const size = skinRadius(4 * Math.PI * radius ** 2, count);
  return Array.from({ length: count }, (_, bead) => {
    const z = 1 - (2 * bead + 1) / count;
    const ring = radius * Math.sqrt(1 - z * z);
    return [ring * Math.cos(bead * GOLDEN_ANGLE), ring * Math.sin(bead * GOLDEN_ANGLE), radius * z, size];
  }).flat();
}

/** The same for any other compartment. */
export function traceMembrane(
  shape: Exclude<StoredShape, { kind: 'fibre' | 'sphere' }>,
  count: number,
): number[] {
  if (shape.kind === 'mesh') return traceMesh(shape, count);
  const [solid] = partsOf(shape.kind === 'beads' ? { kind: 'lobes', beads: shape.beads, volume: 0 } : shape);
  const beads = traceMesh({ kind: 'mesh', centre: [0, 0, 0], corners: facetsOf(solid).corners }, count);
  return chunked(beads).flatMap((bead) => [...solid.toWorld(vector(), vector(bead)), bead[3]]);
}

/** A ball at each joint and enough between them to close the gaps, relative to the first joint. */
export function traceFibre(path: Float64Array, radius: number): number[] {
  const beads = [0, 0, 0, radius];
  for (let at = 3; at < path.length; at += 3) {
    const [from, to] = [at - 3, at].map((joint) => subtract(vector(), path.subarray(joint), path));
    const steps = Math.min(Math.ceil(distance(from, to) / radius / 1.5), MOST_BEADS_PER_SIDE);
    const link = subtract(to, to, from);
    for (let step = 1; step <= steps; step++)
      beads.push(...addScaled(vector(), from, link, step / steps), radius);
  }
  return beads;
}

/** Balls as wide as the box is thin, spread from face to face. */
function fillBox(bounds: Bounds, mostPerSide = MOST_BEADS_PER_SIDE): number[] {
  const sides = sidesOf(bounds);
  const radius = Math.min(...sides) / 2;
  const [xs, ys, zs] = perAxis((axis) => {
    const span = sides[axis] - 2 * radius;
    const gaps = Math.min(Math.ceil(span / radius - 1e-9), mostPerSide - 1);
    return Array.from(
      { length: gaps + 1 },
      (_, step) => bounds[0][axis] + radius + (span * step) / (gaps || 1),
    );
  });
  return zs.flatMap((z) => ys.flatMap((y) => xs.flatMap((x) => [x, y, z, radius])));
}

/** One ball per equal share of the area. Neighbouring triangles are stored together, which spreads them evenly. */
function traceMesh(
  { corners, centre }: Extract<StoredShape, { kind: 'mesh' }>,
  count = SKIN_BEADS,
): number[] {
  const areas = Float64Array.from({ length: corners.length / 9 }, (_, face) =>
    triangleArea(corners, 9 * face),
  );
  const total = areas.reduce((sum, area) => sum + area, 0);
  const point = vector();
  const beads: number[] = [];
  let covered = 0;
  for (const [face, area] of areas.entries()) {
    const [from, to] = [covered, covered + area].map((part) => (part / total) * count);
    covered += area;
    for (let bead = beads.length / 4; bead + 0.5 < to; bead++) {
      const across = ((bead * GOLDEN_ANGLE) / (2 * Math.PI)) % 1;
      const out = Math.sqrt((bead + 0.5 - from) / (to - from));
      pointOnTriangle(point, corners, 9 * face, out * (1 - across), out * across);
      beads.push(...addScaled(point, point, vector(centre), 1), skinRadius(total, count));
    }
  }
  return beads;
}

function skinRadius(area: number, count: number): number {
  return 0.3 * Math.sqrt(area / count);
}

/** Each ball as an array of its own. */
export function chunked(beads: ArrayLike<number>): number[][] {
  return Array.from({ length: beads.length / 4 }, (_, bead) =>
    [0, 1, 2, 3].map((at) => beads[4 * bead + at]),
  );
}
