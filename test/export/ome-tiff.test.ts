import { DOMParser } from '@xmldom/xmldom';
import { fromArrayBuffer } from 'geotiff';
import { Box3, Line3, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { boxOf, cellOf, cube } from '../support/recipes.js';
import {
  BRICK,
  expectClose,
  exported,
  gapBetween,
  HOOK,
  HOSTILE,
  moved,
  poseOf,
  ROD,
  zoo,
} from './support.js';

/** The stack as geotiff reads it: each channel's planes, joined. */
async function read({ write }) {
  const tiff = await fromArrayBuffer(new Uint8Array(await write('ome-tiff')).buffer);
  const text = await (await tiff.getImage()).fileDirectory.loadValue('ImageDescription');
  const xml = new DOMParser().parseFromString(text.replace(/\0$/, ''), 'text/xml');
  const [pixels] = xml.getElementsByTagName('Pixels');
  const size = [...'XYZ'].map((axis) => Number(pixels.getAttribute(`Size${axis}`)));
  const tags = [...xml.getElementsByTagName('Channel')];
  expect(await tiff.getImageCount()).toBe(size[2] * Number(pixels.getAttribute('SizeC')));
  const channels = {};
  for (const [channel, tag] of tags.entries()) {
    const planes = [];
    for (let plane = 0; plane < size[2]; plane++)
      planes.push((await (await tiff.getImage(channel * size[2] + plane)).readRasters())[0]);
    channels[tag.getAttribute('Name')] = Buffer.concat(planes);
  }
  return { pixels, tags, size, channels };
}

const indicesOf = (at, [width, height]) => [
  at % width,
  Math.floor(at / width) % height,
  Math.floor(at / width / height),
];

/** Compares every voxel with `holds`, which gets its centre in the image's axes. */
function expectVoxels({ size, channels }, name, voxel, holds) {
  const centre = (at) => {
    const indices = indicesOf(at, size);
    return [(indices[0] + 0.5) * voxel[0], (indices[1] + 0.5) * voxel[1], (indices[2] + 0.5) * voxel[2]];
  };
  const expected = channels[name].map((_, at) => (holds(centre(at)) ? 255 : 0));
  expect(expected.includes(255)).toBe(true);
  expect(expected.filter((value, at) => value !== channels[name][at]).length).toBe(0);
}

const imageOptions = (options) => ({ image_export_options: options });
const zooPacking = await exported(...zoo(imageOptions({ voxel_size: [2, 2, 2] })));
const stack = await read(zooPacking);
const { named } = zooPacking;

/** No body of the zoo reaches 25 from its position, and no link from its start. */
const isNear = (a, b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2 < 25 ** 2;
const inCopies = (entry, holds) => {
  const inverses = entry.positions.map((_, copy) => poseOf(entry, copy).invert());
  return (point) =>
    inverses.some(
      (inverse, copy) => isNear(point, entry.positions[copy]) && holds(moved(point, inverse), copy),
    );
};
const segment = (ends) => new Line3(...ends.map((end) => new Vector3(...end)));
const gapTo = (line, point) =>
  line.closestPointToPoint(new Vector3(...point), true, new Vector3()).distanceTo(new Vector3(...point));
const [brick, rod] = [new Box3().setFromArray(BRICK.flat()), segment(ROD)];
const links = named.fibre.paths.flatMap((path) =>
  path.slice(1).map((joint, at) => ({ start: path[at], line: segment([path[at], joint]) })),
);

test.each(
  Object.entries({
    ext_hook: inCopies(named.hook, (point) => HOOK.some((bead) => gapBetween(point, bead) <= bead[3])),
    ext_brick: inCopies(named.brick, (point) => brick.containsPoint(new Vector3(...point))),
    ext_rod: inCopies(
      named.rod,
      (point) =>
        gapTo(rod, point) <= 2.5 &&
        Math.abs(rod.closestPointToPointParameter(new Vector3(...point), false) - 0.5) <= 0.5,
    ),
    ext_wedge: inCopies(
      named.wedge,
      ([x, y, z]) => x > 2 && y > 1 && z > 3 && (x - 2) / 14 + (y - 1) / 10 + (z - 3) / 7 < 1,
    ),
    ext_fibre: (point) => links.some(({ start, line }) => isNear(point, start) && gapTo(line, point) <= 2),
    cell: inCopies(named.cell, (point, copy) => Math.hypot(...point) <= named.cell.radii[copy]),
  }),
)('the channel %s is lit exactly where its bodies are', (name, holds) =>
  expectVoxels(stack, name, [2, 2, 2], holds),
);

test('the metadata has the voxel size, and a colour for each placed member', () => {
  expect(
    ['DimensionOrder', 'PhysicalSizeX', 'PhysicalSizeXUnit'].map((key) => stack.pixels.getAttribute(key)),
  ).toEqual(['XYZCT', '2', 'Å']);
  expect(Object.keys(stack.channels)).toHaveLength(9);
  expect(stack.tags[0].getAttribute('Color')).toBe(String(0xff8000ff | 0));
});

test.each([
  ['z', [0, 1, 2]],
  ['y', [0, 2, 1]],
  ['x', [1, 2, 0]],
])('planes stacked along %s wrap around a periodic box', async (axis, order) => {
  const [sides, voxel] = [
    [20, 24, 30],
    [1, 2, 1.5],
  ];
  const config = { use_periodicity: true, ...imageOptions({ voxel_size: voxel, projection_axis: axis }) };
  const packing = await exported(boxOf([[0, 0, 0], sides], { ball: { radius: 5, count: 5 } }), { config });
  const image = await read(packing);
  expect(image.size).toEqual(order.map((along) => sides[along] / voxel[along]));
  const wrapped = (gap, side) => gap - side * Math.round(gap / side);
  expectVoxels(
    image,
    'ext_ball',
    order.map((along) => voxel[along]),
    (point) =>
      packing.named.ball.positions.some(
        (centre) =>
          Math.hypot(...order.map((along, at) => wrapped(point[at] - centre[along], sides[along]))) <= 5,
      ),
  );
});

test('"hollow" leaves a shell of a compartment, and a body smaller than a voxel still shows', async () => {
  const recipe = cellOf(40, { radius: 15 }, { interior: { speck: { radius: 0.01, count: 1 } } });
  const packing = await exported(recipe, { config: imageOptions({ voxel_size: [2, 2, 2], hollow: true }) });
  const image = await read(packing);
  expectVoxels(image, 'cell', [2, 2, 2], (point) => Math.abs(gapBetween(point, [20, 20, 20]) - 15) <= 1);
  expectVoxels(image, 'cell_interior_speck', [2, 2, 2], (point) =>
    point.every((value, axis) => Math.abs(value - packing.named.speck.positions[0][axis]) < 1),
  );
});

test.each([
  ['gaussian', (offset) => Math.exp(-(Math.hypot(...offset) ** 2) / 2 / 1.2 ** 2)],
  ['box', () => 1],
])('a %s blur is the convolution with its kernel', async (psf, weightOf) => {
  const size = [5, 3, 7];
  const imageWith = async (options) =>
    read(
      await exported(boxOf(12, { ball: { radius: 3, count: 3 } }), {
        config: imageOptions({ voxel_size: [1, 1, 1], ...options }),
      }),
    );
  const sharp = (await imageWith({})).channels.ext_ball;
  const blurred = await imageWith({ convolution_options: { psf, psf_parameters: { sigma: 1.2, size } } });
  const offsets = Array.from({ length: 5 * 3 * 7 }, (_, at) =>
    indicesOf(at, size).map((index, axis) => index - (size[axis] - 1) / 2),
  );
  const total = offsets.reduce((sum, offset) => sum + weightOf(offset), 0);
  const expected = [...sharp].map((_, at) =>
    offsets.reduce((sum, offset) => {
      const [x, y, z] = indicesOf(at, [12, 12]).map((index, axis) => index + offset[axis]);
      return [x, y, z].every((index) => index >= 0 && index < 12)
        ? sum + (sharp[x + 12 * y + 144 * z] * weightOf(offset)) / total
        : sum;
    }, 0),
  );
  expectClose(blurred.channels.ext_ball, expected, 0.51);
});

test('a flat box is one plane, and a name stays text', async () => {
  const image = await read(
    await exported(
      boxOf(
        [
          [0, 0, 0],
          [40, 20, 1],
        ],
        { [HOSTILE]: { radius: 2, count: 3 } },
        { name: HOSTILE },
      ),
    ),
  );
  expect(image.size).toEqual([20, 10, 1]);
  expect(Object.keys(image.channels)).toEqual([`ext_${HOSTILE.replace('\u0001', '\ufffd')}`]);
});

test('too many voxels are refused, with a voxel size that would do', async () => {
  const recipe = boxOf(100, { ball: { radius: 1, count: 1 } });
  const limit = { mostVoxels: 5000 };
  const error = await (await exported(recipe)).write('ome-tiff', limit).catch((thrown) => thrown);
  expect(error).toMatchObject({
    refusal: 'too-large',
    faults: [{ path: '/image_export_options/voxel_size' }],
  });
  expect(error.message).toMatch(/1,000,000 voxels .* the limit is 5,000\./);
  const config = imageOptions({ voxel_size: JSON.parse(/\[.*\]/.exec(error.message)[0]) });
  await expect((await exported(recipe, { config })).write('ome-tiff', limit)).resolves.toBeInstanceOf(Buffer);
});

test.each([
  [1, { voxel_size: [100, 100, 1e-4] }, /1,000,000 planes/],
  [1, { convolution_options: { psf_parameters: { size: [3, 3, 1e9] } } }, /blur is too wide/],
  [0, {}, /Nothing was placed/],
])('an image that cannot be made says why (%#)', async (count, options, message) => {
  const { write } = await exported(boxOf(100, { ball: { radius: 1, count } }), {
    config: imageOptions(options),
  });
  await expect(write('ome-tiff')).rejects.toThrow(message);
});

test('the resolution tags give the size of a pixel', async () => {
  const config = imageOptions({ voxel_size: [2, 2.5, 5] });
  const { write } = await exported(boxOf(20, { ball: { radius: 3, count: 1 } }), { config });
  const { fileDirectory } = await (
    await fromArrayBuffer(new Uint8Array(await write('ome-tiff')).buffer)
  ).getImage();
  const [x, y, unit] = await Promise.all(
    ['XResolution', 'YResolution', 'ResolutionUnit'].map((tag) => fileDirectory.loadValue(tag)),
  );
  expect([x[0] / x[1], y[0] / y[1], unit]).toEqual([1e8 / 2, 1e8 / 2.5, 3]);
});

test('ingredients that would be too many at the default size share a channel per region', async () => {
  const ball = { radius: 1, count: 9 };
  const cell = await exported(cellOf(cube(20), { radius: 7 }, { interior: { a: ball, b: ball, c: ball } }));
  const apart = (await read(cell)).channels;
  const mostVoxels = 3 * apart.cell.length;
  const { channels } = await read({ write: (format) => cell.write(format, { mostVoxels }) });
  expect(Object.keys(channels)).toEqual(['cell', 'cell_interior']);
  const union = apart.cell.map((_, at) =>
    Math.max(...[...'abc'].map((name) => apart[`cell_interior_${name}`][at])),
  );
  expect(channels.cell_interior).toEqual(union);
});
