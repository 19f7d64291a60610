/**
 * Shapes for tests: each as a recipe object, and as convex pieces with a plain nearest-point
 * function. Distances come from projecting back and forth, which shares nothing with the product.
 */
export const add = (a, b, factor = 1) => a.map((value, axis) => value + factor * b[axis]);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const size = (a) => Math.sqrt(dot(a, a));
export const unit = (a) => a.map((value) => value / size(a));
export const apart = (a, b) => size(add(a, b, -1));
export const degreesBetween = (a, b) => (Math.acos(Math.min(1, dot(unit(a), unit(b)))) * 180) / Math.PI;
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function turned([x, y, z, w], point) {
  const matrix = [
    [1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)],
    [2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)],
    [2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)],
  ];
  return matrix.map((row) => dot(row, point));
}

export const ball = (centre, radius) => (point) =>
  add(centre, add(point, centre, -1), Math.min(1, radius / apart(point, centre)));
export const brick = (low, high) => (point) =>
  point.map((value, axis) => clamp(value, low[axis], high[axis]));

export const rod = (from, to, radius) => (point) => {
  const axis = unit(add(to, from, -1));
  const along = dot(add(point, from, -1), axis);
  const across = add(point, add(from, axis, along), -1);
  return add(add(from, axis, clamp(along, 0, apart(from, to))), across, Math.min(1, radius / size(across)));
};

export const capsule = (from, to, radius) => (point) => ball(rod(from, to, 1e-300)(point), radius)(point);

export function moved(pieces, position, [x, y, z, w] = [0, 0, 0, 1], shrink = 1) {
  const toLocal = (point) => turned([-x, -y, -z, w], add(point, position, -1)).map((value) => value / shrink);
  return pieces.map((piece) => (point) => add(position, turned([x, y, z, w], piece(toLocal(point))), shrink));
}

/** Never below the true distance, and close to it. */
export function gapBetween(piecesA, piecesB, steps = 400) {
  let least = Infinity;
  for (const a of piecesA) {
    for (const b of piecesB) {
      let point = a([0.1, 0.2, 0.3]);
      let gap = Infinity;
      for (let step = 0; step < steps && gap > 1e-12; step++) {
        const onB = b(point);
        const before = gap;
        gap = apart(point, onB);
        if (before - gap < 1e-9 * gap) break;
        point = a(onB);
      }
      least = Math.min(least, gap);
    }
  }
  return least;
}

/** A prism over a polygon that every corner can be seen from the first of. */
export function prismObj(outline, bottom, top) {
  const count = outline.length;
  const vertices = [bottom, top].flatMap((z) => outline.map(([x, y]) => `v ${x} ${y} ${z}`));
  const ring = outline.map((_, index) => index + 1);
  const walls = ring.map((at) => `f ${at} ${(at % count) + 1} ${(at % count) + 1 + count} ${at + count}`);
  return `${[...vertices, `f ${ring.join(' ')}`, `f ${ring.map((at) => at + count).join(' ')}`, ...walls].join('\n')}\n`;
}

export const boxObj = ([x0, y0, z0], [x1, y1, z1]) =>
  prismObj(
    [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ],
    z0,
    z1,
  );
export const cubeObj = (half) => boxObj([-half, -half, -half], [half, half, half]);

/** An L whose arms are 2 long and 1 thick, about an origin in its corner block. */
export const elbowObj = (scale = 1) =>
  prismObj(
    [
      [-1, -1],
      [3, -1],
      [3, 1],
      [1, 1],
      [1, 3],
      [-1, 3],
    ].map((corner) => corner.map((value) => (value * scale) / 2)),
    -scale / 2,
    scale / 2,
  );

/** A globe of quads between two caps. */
export function globeObj(radius, rings = 12, centre = [0, 0, 0]) {
  const lines = [];
  for (let ring = 0; ring <= rings; ring++) {
    for (let step = 0; step < 2 * rings; step++) {
      const [polar, around] = [(Math.PI * ring) / rings, (Math.PI * step) / rings];
      lines.push(
        `v ${add(centre, [Math.sin(polar) * Math.cos(around), Math.sin(polar) * Math.sin(around), Math.cos(polar)], radius).join(' ')}`,
      );
      const at = (down, on) => (ring - down) * 2 * rings + ((step + on) % (2 * rings)) + 1;
      if (ring > 0) lines.push(`f ${at(1, 0)} ${at(0, 0)} ${at(0, 1)} ${at(1, 1)}`);
    }
  }
  return `${lines.join('\n')}\n`;
}

const facet = (corners) =>
  `facet normal 0 0 0\nouter loop\n${corners.map((at) => `vertex ${at.join(' ')}\n`).join('')}endloop\nendfacet\n`;
export const stlOf = (triangles) => `solid a\n${triangles.map(facet).join('')}endsolid a\n`;

export const meshObject = (name) => ({ type: 'mesh', representations: { mesh: { name } } });
export const ASSETS = { 'elbow.obj': elbowObj() };

export const SHAPES = {
  sphere: { object: { radius: 0.8 }, pieces: [ball([0, 0, 0], 0.8)] },
  beads: {
    object: {
      type: 'multi_sphere',
      representations: {
        packing: {
          positions: [
            [
              [0, 0, 0],
              [1, 0, 0],
              [1, 0.7, 0],
            ],
          ],
          radii: [[0.6, 0.5, 0.2]],
        },
      },
    },
    pieces: [ball([0, 0, 0], 0.6), ball([1, 0, 0], 0.5), ball([1, 0.7, 0], 0.2)],
  },
  cube: {
    object: {
      type: 'single_cube',
      bounds: [
        [-0.3, -0.5, -1],
        [0.3, 0.7, 1],
      ],
    },
    pieces: [brick([-0.3, -0.5, -1], [0.3, 0.7, 1])],
  },
  cylinder: {
    object: {
      type: 'single_cylinder',
      radius: 0.6,
      bounds: [
        [0, -0.5, 0],
        [0.5, 1, 0],
      ],
    },
    pieces: [rod([0, -0.5, 0], [0.5, 1, 0], 0.6)],
  },
  cylinders: {
    object: {
      type: 'multi_cylinder',
      radii: [0.3, 0.7],
      multi_bounds: [
        [
          [-1, 0, 0],
          [1, 0, 0],
        ],
        [
          [1, 0, -0.1],
          [1, 0, 0.2],
        ],
      ],
    },
    pieces: [rod([-1, 0, 0], [1, 0, 0], 0.3), rod([1, 0, -0.1], [1, 0, 0.2], 0.7)],
  },
  mesh: {
    object: meshObject('elbow.obj'),
    pieces: [brick([-0.5, -0.5, -0.5], [1.5, 0.5, 0.5]), brick([-0.5, -0.5, -0.5], [0.5, 1.5, 0.5])],
  },
};

/** Each copy of an entry of a JSON result, or each link of its fibres, with a point near which it lies. */
export function placedPieces(entry, pieces = SHAPES[entry.name]?.pieces) {
  if (!entry.paths)
    return entry.positions.map((at, copy) => ({ at, pieces: moved(pieces, at, entry.rotations?.[copy]) }));
  return entry.paths.flatMap((path, fibre) =>
    path.slice(1).map((to, link) => ({
      at: to,
      fibre: `${entry.name} ${fibre}`,
      link,
      pieces: [capsule(path[link], to, entry.radius)],
    })),
  );
}
