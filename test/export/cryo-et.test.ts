import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { dataPath, describeWithData } from '../support/data.js';
import { coil, dataFiles, pdbOf, structure } from '../support/molecules.js';
import { boxOf, cellOf, cube } from '../support/recipes.js';
import { describeWithPython, python } from './python.js';
import { arranged, expectClose, exported } from './support.js';

/** Opens the zip's files as a user would, and defines `sample` and `turn`, RELION's matrix for a row. */
const OPENING = `
import csv, io
valid = [mrcfile.validate(name, print_file=io.StringIO()) for name in ('density.mrc', 'labels.mrc')]
file = mrcfile.open('density.mrc')
density, labels, size = file.data, mrcfile.open('labels.mrc').data, float(file.voxel_size.x)
table = list(csv.DictReader(open('labels.csv')))
lines = [line.split() for line in open('particles.star').read().split('data_particles')[1].splitlines()]
fields = [line[0][4:] for line in lines if line and line[0].startswith('_rln')]
rows = [dict(zip(fields, line)) for line in lines if len(line) == len(fields)]
def place(row):
    return np.array([float(row[f'CenteredCoordinate{axis}Angst']) for axis in 'XYZ'])
def turn(row):
    z = lambda a: np.array([[np.cos(a), np.sin(a), 0], [-np.sin(a), np.cos(a), 0], [0, 0, 1]])
    y = lambda a: np.array([[np.cos(a), 0, -np.sin(a)], [0, 1, 0], [np.sin(a), 0, np.cos(a)]])
    rot, tilt, psi = np.radians([float(row['Angle' + name]) for name in ('Rot', 'Tilt', 'Psi')])
    return z(psi) @ y(tilt) @ z(rot)
def sample(volume, points):
    """Trilinear, at x, y, z in voxels."""
    low, total = np.floor(points).astype(int), 0
    for corner in np.ndindex(2, 2, 2):
        x, y, z = np.clip(low + corner, 0, np.array(volume.shape[::-1]) - 1).T
        total = total + volume[z, y, x] * np.prod(1 - abs(points - low - corner), axis=1)
    return total
middle = np.array(density.shape[::-1]) / 2
`;

async function inspect({ write }, voxelSize, script, files = {}) {
  const zip = unzipSync(await write('cryo-et', { options: { voxelSize } }));
  expect(Object.keys(zip)).toEqual(['density.mrc', 'labels.mrc', 'labels.csv', 'particles.star']);
  return python({ ...zip, ...files }, `${OPENING}\nassert valid == [True, True]\n${script}`);
}

describeWithPython('a tomogram', () => {
  const atoms = coil(400, 3, 0.1);
  const assets = { 'coil.pdb': pdbOf(atoms) };

  test.each([1.5, 4])(
    'at %f Å, holds the atoms where the angles of the table turn them',
    async (voxelSize) => {
      const recipe = boxOf(
        [
          [-20, 10, 0],
          [190, 170, 151],
        ],
        { coil: structure('coil.pdb', {}, { count: 3 }) },
        {
          options: { box_containment: 'whole' },
        },
      );
      const packing = await exported(recipe, { assets });
      // No tilt, and half a turn of it: there, two of the angles merge.
      packing.packing.members[0].rotations.set([0, 0, 0.6, 0.8, 0.6, 0.8, 0, 0]);
      packing.packing.members[0].positions.set([30, 60, 70, 140, 60, 70, 85, 125, 70]);
      const { origin } = packing.named.coil;
      const local = atoms.map(({ at }) => at.map((value, axis) => value - origin[axis]));
      const found = await inspect(
        packing,
        voxelSize,
        `
atoms = np.array(${JSON.stringify(local)})
voxels = [(atoms @ turn(row).T + place(row)) / size + middle for row in rows]
model = np.zeros(density.shape)
for points in voxels:
    for corner in np.ndindex(2, 2, 2):
        for shift in np.ndindex(2, 2, 2):
            moved = points + (np.array(shift) - 0.5) * (1.5 / size)
            at = np.floor(moved).astype(int) + corner
            np.add.at(model, tuple(at.T[::-1]), np.prod(1 - abs(moved - at), axis=1))
result = dict(
    correlation=np.corrcoef(model.ravel(), density.ravel())[0, 1],
    labelled=np.mean(labels[tuple(np.rint(np.vstack(voxels)).astype(int).T[::-1])] == 1),
    mass=density.sum(dtype=float) * size ** 3,
    places=[(place(row) / size + middle) * size + file.header.origin.tolist() for row in rows],
)`,
      );
      expect(found.correlation).toBeGreaterThan(0.95);
      expect(found.labelled).toBeGreaterThan(0.93);
      // The coil repeats C, C, N, O, C, H, S and P.
      expect(found.mass / (3 * 50 * 130.08)).toBeCloseTo(1, 3);
      expectClose(found.places, packing.packing.members[0].positions, 1e-3);
    },
  );

  test('gives shapes and membranes their volume and their labels, across periodic walls too', async () => {
    const exterior = {
      large: { radius: 30, count: 12 },
      small: { radius: 4, count: 300 },
      brick: {
        type: 'single_cube',
        bounds: [
          [0, 0, 0],
          [40, 30, 20],
        ],
        count: 10,
      },
    };
    const recipe = cellOf(cube(300), { radius: 70 }, { exterior }, { options: { use_periodicity: true } });
    recipe.composition.cell.thickness = 30;
    const found = await inspect(
      await exported(recipe),
      5,
      `
result = dict(
    mass=density.sum(dtype=float) * size ** 3,
    volumes={row['name']: (labels == int(row['label'])).sum() * size ** 3 for row in table},
    classes=[table[int(row['ClassNumber']) - 1]['name'] for row in rows],
)`,
    );
    const ball = (radius) => (4 / 3) * Math.PI * radius ** 3;
    const volumes = { large: 12 * ball(30), brick: 240_000, cell: ball(85) - ball(55) };
    for (const [name, volume] of Object.entries(volumes))
      expect(found.volumes[name] / volume, name).toBeCloseTo(1, 1);
    const mass = 0.81 * (volumes.large + volumes.brick + 300 * ball(4)) + 0.6 * volumes.cell;
    expect(Math.abs(found.mass / mass - 1)).toBeLessThan(0.015);
    expect(found.classes).toEqual(
      Object.entries(exterior).flatMap(([name, { count }]) => Array(count).fill(name)),
    );
  });

  test("has a fibre's structure on each of its links", async () => {
    const fibre = { ...structure('coil.pdb'), type: 'grow', radius: 12, uLength: 30, length: 150, count: 2 };
    const packing = await exported(boxOf(300, { fibre }, { options: { use_periodicity: true } }), { assets });
    const mass = await inspect(packing, 10, 'result = density.sum(dtype=float) * size ** 3');
    expect(mass / (10 * 50 * 130.08)).toBeCloseTo(1, 3);
  });

  test('has lipids in its volumes, but not among its particles, and labels past a byte', async () => {
    const kinds = Array.from({ length: 130 }, (_, at) => [`kind ${at}`, { radius: 6, count: 1 }]);
    const recipe = cellOf(cube(240), { radius: 70 }, { exterior: Object.fromEntries(kinds) });
    recipe.composition.cell.lipids = true;
    const script = "result = [len(rows), np.unique(labels), [row['kind'] for row in table]]";
    const [particles, labels, listed] = await inspect(await exported(recipe), 8, script);
    expect([particles, labels]).toEqual([130, [...Array(133).keys()]]);
    expect(listed.filter((kind) => kind !== 'particle')).toEqual(['lipid', 'lipid']);
  });

  test.each([1, 8])('gives stand-in lipids the mass of a solid membrane, at %f Å', async (voxelSize) => {
    const recipe = cellOf(cube(150), { radius: 50 }, {});
    recipe.composition.cell.lipids = true;
    const mass = await inspect(
      await exported(recipe),
      voxelSize,
      'result = density.sum(dtype=float) * size ** 3',
    );
    expect(mass / (0.6 * (4 / 3) * Math.PI * (70 ** 3 - 30 ** 3))).toBeCloseTo(1, 1);
  });

  describeWithData("PolNet's map", () => {
    test('correlates with our 1bxn, once aligned', async () => {
      const recipe = arranged(300, { rubisco: structure('1bxn.pdb.gz', {}, { position: [0, 0, 0] }) });
      const correlation = await inspect(
        await exported(recipe, { assets: dataFiles('structures/1bxn.pdb.gz') }),
        10,
        `
import itertools
theirs = mrcfile.open('theirs.mrc.gz').data
def frame(volume):
    points, weights = np.indices(volume.shape).reshape(3, -1)[::-1].T, np.maximum(volume, 0).ravel()
    centre = weights @ points / weights.sum()
    axes = np.linalg.eigh(np.cov(points.T, aweights=weights))[1]
    return points - centre, centre, axes * np.linalg.det(axes)
points, _, their_axes = frame(theirs)
_, centre, our_axes = frame(density)
near = np.linalg.norm(points, axis=1) < 12
signs = [np.diag(each) for each in itertools.product((1, -1), repeat=3) if np.prod(each) > 0]
moved = [points[near] @ their_axes @ sign @ our_axes.T + centre for sign in signs]
result = max(np.corrcoef(sample(density, each), theirs.ravel()[near])[0, 1] for each in moved)`,
        { 'theirs.mrc.gz': readFileSync(dataPath('cryo-et/1bxn.mrc.gz')) },
      );
      expect(correlation).toBeGreaterThan(0.95);
    });
  });
});

test('the optics table has the pixel size under the names of RELION 5 and of 3.1', async () => {
  const { write } = await exported(boxOf(100, { ball: { radius: 10, count: 1 } }));
  const star = unzipSync(await write('cryo-et', { options: { voxelSize: 8 } }))['particles.star'];
  const lines = strFromU8(star).split('# version')[1].trim().split('\n');
  const values = lines.at(-1).split(' ');
  const fields = lines.filter((line) => line.startsWith('_rln')).map((line) => line.split(' ')[0]);
  expect(values).toHaveLength(fields.length);
  for (const field of ['_rlnTomoTiltSeriesPixelSize', '_rlnImagePixelSize'])
    expect(values[fields.indexOf(field)], field).toBe('8');
});

test('too many voxels are refused, with a size that would do', async () => {
  const { write } = await exported(boxOf(1000, { ball: { radius: 10, count: 1 } }));
  const error = await write('cryo-et', { mostVoxels: 20_000 }).catch((thrown) => thrown);
  expect(error).toMatchObject({ refusal: 'too-large', faults: [{ path: '/voxelSize' }] });
  const voxelSize = Number(/of ([\d.]+) or more/.exec(error.message)[1]);
  await expect(write('cryo-et', { mostVoxels: 20_000, options: { voxelSize } })).resolves.toBeInstanceOf(
    Buffer,
  );
});
