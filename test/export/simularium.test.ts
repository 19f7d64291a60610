import { readFileSync } from 'node:fs';
import { Euler, Matrix4 } from 'three';
import { expect, test } from 'vitest';
// The package's entry point needs a browser; its frame parser does not.
import { parseVisDataMessage } from '../../node_modules/@aics/simularium-viewer/es/simularium/VisDataParse.js';
import { dataPath, describeWithData } from '../support/data.js';
import { boxOf } from '../support/recipes.js';
import { beadObject, expectClose, exported, gapBetween, HOOK, moved, poseOf, ROD, zoo } from './support.js';

/** A frame's agents as the viewer reads them, in the recipe's units about the origin. */
function agentsOf({ trajectoryInfo, spatialData }, frame, centre = 60) {
  const { data, agentCount } = parseVisDataMessage({ bundleData: [spatialData.bundleData[frame]] });
  const numbers = [...new Float32Array(data)].slice(3);
  let read = 0;
  const take = (count) => {
    read += count;
    return numbers.slice(read - count, read);
  };
  const inWorld = (values) => values.map((value) => 10 * value + centre);
  return Array.from({ length: agentCount }, () => {
    const [kind, id, type, x, y, z, rx, ry, rz, radius, count] = take(11);
    const pose = new Matrix4()
      .makeRotationFromEuler(new Euler(rx, ry, rz, 'XYZ'))
      .setPosition(...inWorld([x, y, z]));
    return {
      kind,
      id,
      ...trajectoryInfo.typeMapping[type],
      pose,
      radius: 10 * radius,
      points: inWorld(take(count)),
    };
  });
}

const [recipe, options] = zoo();
const { results, json } = await exported(recipe, { ...options, seeds: [1, 2] });
const file = await json('simularium');

test.each([0, 1])('frame %i holds that replicate, with every shape in place', (frame) => {
  const { named } = results[frame];
  const agents = agentsOf(file, frame);
  const of = (name) => agents.filter((agent) => agent.name === name);
  for (const name of ['hook', 'wedge']) {
    expectClose(
      of(`ext_${name}`).map(({ pose }) => pose.elements),
      named[name].positions.map((_, copy) => poseOf(named[name], copy).elements),
      1e-3,
    );
  }
  expectClose(
    of('ext_fibre').map(({ points }) => points),
    named.fibre.paths,
    1e-3,
  );
  expectClose(
    of('ext_rod').map(({ points }) => points),
    named.rod.positions.map((_, copy) => ROD.map((end) => moved(end, poseOf(named.rod, copy)))),
    1e-3,
  );
  expectClose(moved([0, 0, 0], of('ext_brick')[0].pose), moved([8, 2, -0.5], poseOf(named.brick, 0)), 1e-3);
  expectClose(
    of('ext_drop').map(({ radius }) => radius),
    named.drop.radii,
    1e-4,
  );
  expectClose(
    agents.slice(0, 3).map(({ radius }) => radius),
    named.cell.radii,
    1e-4,
  );
  expect(of('cell_interior_cargo')).toHaveLength(18);
  expect(of('ext_fibre')[0]).toMatchObject({ kind: 1001, geometry: { displayType: 'FIBER' } });
  expect(of('ext_wedge')[0].geometry).toMatchObject({ displayType: 'OBJ', url: 'wedge.obj' });
  expect(of('ext_wedge')[0].radius).toBeCloseTo(1);
});

test('frames are a step apart, and ids count on through them', () => {
  expect(file.trajectoryInfo).toMatchObject({ totalSteps: 2, timeStepSize: 1 });
  expect(file.spatialData).toMatchObject({ bundleSize: 2, bundleData: [{ time: 0 }, { time: 1 }] });
  const ids = [0, 1].flatMap((frame) => agentsOf(file, frame).map(({ id }) => id));
  expect(ids).toEqual(ids.map((_, at) => at + 1));
});

test('an ingredient that only a later replicate has still gets a type', async () => {
  const rare = { radius: 1, count_options: { distribution: 'list', list_values: [0, 2] } };
  const seeds = [1, 2, 3, 4, 5, 6];
  const drawn = (await exported(boxOf(20, { rare }), { seeds })).results;
  const ordered = [0, 2].map((count) => drawn.find(({ named }) => named.rare.placed === count).seed);
  const later = await (await exported(boxOf(20, { rare }), { seeds: ordered })).json('simularium');
  expect([0, 1].map((frame) => agentsOf(later, frame).map(({ name }) => name))).toEqual([
    [],
    ['ext_rare', 'ext_rare'],
  ]);
});

test('angles survive a quarter turn about y, where two of them merge', async () => {
  const { packing, json: read } = await exported(boxOf(120, { hook: beadObject(HOOK, { count: 1 }) }));
  packing.members[0].rotations.set([0.5, 0.5, 0.5, 0.5]);
  const expected = poseOf(
    { positions: [packing.members[0].positions], rotations: [[0.5, 0.5, 0.5, 0.5]] },
    0,
  );
  expectClose(agentsOf(await read('simularium'), 0)[0].pose.elements, expected.elements, 1e-3);
});

describeWithData("cellPACK's own file", () => {
  test('has the same header and types as ours', async () => {
    const open = (path) => JSON.parse(readFileSync(dataPath(`cellpack/${path}`)));
    const theirs = open('outputs/nested_spheres.simularium').trajectoryInfo;
    const ours = (await (await exported(open('examples/v2/nested_spheres.json'))).json('simularium'))
      .trajectoryInfo;
    const outline = ({ typeMapping, modelInfo, ...rest }) => ({
      ...rest,
      title: modelInfo.title,
      types: Object.values(typeMapping)
        .map(({ name, geometry }) => `${name} ${geometry.displayType}`)
        .sort(),
    });
    expect(outline(ours)).toEqual(outline(theirs));
  });
});

test('a box too large for the viewer is scaled, and its units say by how much', async () => {
  const large = await exported(boxOf(6000, { ball: { radius: 50, count: 1 } }));
  const { trajectoryInfo, spatialData } = await large.json('simularium');
  expect(trajectoryInfo).toMatchObject({ spatialUnits: { magnitude: 10, name: 'nm' }, size: { x: 60 } });
  const place = spatialData.bundleData[0].data.slice(3, 6).map((value) => 100 * value + 3000);
  expectClose(place, large.named.ball.positions[0], 1e-6);
});

test('as beads, a sphere tree has its shape, a membrane is dots, and no other file is needed', async () => {
  const { named } = results[0];
  const agents = agentsOf(await json('simularium-beads'), 0);
  const placesOf = (name) =>
    agents.filter((agent) => agent.name === name).map(({ pose }) => moved([0, 0, 0], pose));
  const beads = named.hook.positions.flatMap((_, copy) =>
    HOOK.map((bead) => moved(bead, poseOf(named.hook, copy))),
  );
  expectClose(placesOf('ext_hook'), beads, 1e-3);
  const dots = placesOf('cell');
  const gaps = dots.slice(-100).map((dot) => gapBetween(dot, named.cell.positions[2]));
  expectClose(gaps, Array(100).fill(named.cell.radii[2]), 1e-3);
  expect(agents.filter(({ geometry }) => geometry.url)).toEqual([]);
});
