import { Matrix4, Quaternion, Vector3 } from 'three';
import { expect } from 'vitest';
import { PACKING_FORMATS } from '../../src/export/formats.js';
import { cellOf, cube, packed } from '../support/recipes.js';

export const HOSTILE = `=1+1,<b a="1">'x' & "y"</b>\n;loop_ #é𝛼\u0001`;

/** Three beads of different sizes, with no mirror plane through the origin. */
export const HOOK = [
  [0, 0, 1, 4],
  [8, 0, 0, 3],
  [0, 6, 2, 2],
];

export const beadObject = (beads, rest) => ({
  type: 'multi_sphere',
  representations: {
    packing: { positions: [beads.map((bead) => bead.slice(0, 3))], radii: [beads.map((bead) => bead[3])] },
  },
  ...rest,
});

/** A tetrahedron with edges of different lengths, away from its origin. */
export const WEDGE = [
  [2, 1, 3],
  [16, 1, 3],
  [2, 11, 3],
  [2, 1, 10],
];
export const objOf = (corners) =>
  `${corners.map((corner) => `v ${corner.join(' ')}\n`).join('')}f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n`;
export const meshObject = (name, rest) => ({ type: 'mesh', representations: { mesh: { name } }, ...rest });

export const BRICK = [
  [1, -2, -3],
  [15, 6, 2],
];
export const ROD = [
  [1, 0, 0],
  [7, 12, 4],
];

/** A long, thin box. Its picture has few rows, and so is quick to draw. */
export const strip = (length, width) => [
  [0, 0, 0],
  [length, width, width],
];

/** Every shape, varied radii, and a compartment with several copies. */
export const zoo = (options = {}) => [
  cellOf(
    cube(120),
    { count: 3, color: [1, 0.5, 0], size_options: { distribution: 'uniform', min: 18, max: 24 } },
    {
      interior: { cargo: { radius: 3, count: 6 } },
      surface: {
        pump: beadObject(HOOK, { count: 2, principal_vector: [0, 1, 0], perturb_axis_amplitude: 0 }),
      },
      exterior: {
        hook: beadObject(HOOK, { count: 5, color: [1, 0, 0.2] }),
        brick: { type: 'single_cube', bounds: BRICK, count: 4 },
        rod: { type: 'single_cylinder', bounds: ROD, radius: 2.5, count: 4 },
        wedge: meshObject('wedge.obj', { count: 4 }),
        drop: { count: 7, size_options: { distribution: 'uniform', min: 2, max: 6 } },
        fibre: { type: 'grow', radius: 2, uLength: 8, length: 48, count: 3 },
        absent: { radius: 2, count: 0 },
      },
    },
    { options },
  ),
  { assets: { 'wedge.obj': objOf(WEDGE) } },
];

/** Packs on this thread, once per seed. `write` gives a format's bytes. */
export async function exported(recipe, { seeds = [1], ...options } = {}) {
  const results = [];
  for (const seed of seeds) results.push(await packed(recipe, { ...options, seed }));
  async function write(format, extra = {}) {
    const source = {
      replicates: seeds.length,
      packing: async (replicate = 0) => results[replicate].packing,
      plan: async () => results[0].plan,
      ...extra,
    };
    const pieces = [];
    await PACKING_FORMATS[format].write(source, (chunks) => {
      for (const chunk of chunks) pieces.push(Buffer.from(chunk));
    });
    return Buffer.concat(pieces);
  }
  return { ...results[0], results, write, json: async (format) => JSON.parse(await write(format)) };
}

/** Of one copy in the JSON result, worked out by three.js. */
export const poseOf = ({ positions, rotations }, copy) =>
  new Matrix4().compose(
    new Vector3(...positions[copy]),
    new Quaternion(...(rotations?.[copy] ?? [0, 0, 0, 1])),
    new Vector3(1, 1, 1),
  );

export const moved = (point, matrix) => new Vector3(...point).applyMatrix4(matrix).toArray();

export const gapBetween = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

export function expectClose(actual, expected, tolerance) {
  const [found, wanted] = [actual, expected].map((values) => [...values].flat(2));
  expect(found).toHaveLength(wanted.length);
  expect(wanted.length).toBeGreaterThan(0);
  expect(Math.max(...found.map((value, at) => Math.abs(value - wanted[at])))).toBeLessThan(tolerance);
}

/** Objects at places of their own, in a cube about the origin. An object's `position` and `rotation` go to its entry. */
export function arranged(side, objects, rest = {}) {
  const entries = Object.entries(objects).map(([object, { position, rotation, ...own }]) => [
    { object, position, rotation },
    [object, own],
  ]);
  return {
    format_version: '2.1',
    name: 'arranged',
    bounding_box: [-side / 2, side / 2].map((end) => [end, end, end]),
    objects: Object.fromEntries(entries.map(([, object]) => object)),
    composition: { space: { regions: { interior: entries.map(([entry]) => entry) } } },
    ...rest,
  };
}
