import { Box3, Line3, Triangle, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { cellOf } from '../support/recipes.js';
import { BRICK, expectClose, exported, HOOK, moved, poseOf, ROD, WEDGE, zoo } from './support.js';

const { named, json } = await exported(...zoo());
const { recipe, cytoplasme, compartments } = await json('cellpack');

const beadsOf = ({ positions: [{ coords }], radii: [{ radii }] }) =>
  radii.map((radius, bead) => ({ centre: new Vector3().fromArray(coords, 3 * bead), radius }));

test('beads land in place when quaternions are read scalar first', () => {
  const { hook } = cytoplasme.ingredients;
  const read = hook.results.map(([position, [w, x, y, z]]) =>
    beadsOf(hook).map(({ centre }) =>
      moved(centre, poseOf({ positions: [position], rotations: [[x, y, z, w]] }, 0)),
    ),
  );
  const expected = named.hook.positions.map((_, copy) =>
    HOOK.map((bead) => moved(bead, poseOf(named.hook, copy))),
  );
  expectClose(read, expected, 1e-9);
  expect(hook.radii).toEqual([{ radii: [4, 3, 2] }]);
});

test('regions, sizes and fibres are where cellPACK puts them', () => {
  expect(recipe.name).toBe('test');
  expect(cytoplasme.ingredients.drop).toMatchObject({
    compartment_id: 0,
    positions: [],
    radii: [],
    result_radii: named.drop.radii,
  });
  expect(cytoplasme.ingredients.fibre).toMatchObject({
    nbCurve: 3,
    curve0: named.fibre.paths[0],
    curve2: named.fibre.paths[2],
  });
  expect(compartments.cell.surface.ingredients.pump.compartment_id).toBe(1);
  expect(compartments.cell.interior.ingredients.cargo).toMatchObject({
    compartment_id: -1,
    results: named.cargo.positions.map((position) => [position, [1, 0, 0, 0]]),
  });
  expect(compartments.cell.results.map(([position]) => position)).toEqual(named.cell.positions);
});

test('other shapes become balls that follow them', () => {
  const { brick, rod, wedge } = cytoplasme.ingredients;
  const box = new Box3();
  for (const { centre, radius } of beadsOf(brick))
    box.union(new Box3().setFromCenterAndSize(centre, new Vector3().setScalar(2 * radius)));
  expectClose([box.min.toArray(), box.max.toArray()], BRICK, 1e-9);

  const axis = new Line3(...ROD.map((end) => new Vector3(...end)));
  const along = beadsOf(rod).map(({ centre }) => axis.closestPointToPointParameter(centre));
  expectClose(
    beadsOf(rod).map(({ centre }) => centre.toArray()),
    along.map((share) => axis.at(share, new Vector3()).toArray()),
    1e-9,
  );
  expectClose([along[0], along.at(-1)], [2.5 / 14, 11.5 / 14], 1e-9);

  const faces = WEDGE.map(
    (skipped) =>
      new Triangle(...WEDGE.filter((corner) => corner !== skipped).map((corner) => new Vector3(...corner))),
  );
  const total = faces.reduce((sum, face) => sum + face.getArea(), 0);
  const shareOn = (face) =>
    beadsOf(wedge).filter(
      ({ centre }) => face.closestPointToPoint(centre, new Vector3()).distanceTo(centre) < 1e-9,
    ).length / beadsOf(wedge).length;
  expectClose(
    faces.map(shareOn),
    faces.map((face) => face.getArea() / total),
    0.01,
  );
});

test('an object on the surface and in a leaflet keeps both sets of bodies', async () => {
  const lipid = { radius: 1, count: 3 };
  const both = await exported(cellOf(50, { radius: 20 }, { surface: { lipid }, inner_leaflet: { lipid } }));
  const { ingredients } = (await both.json('cellpack')).compartments.cell.surface;
  expect(Object.values(ingredients).map(({ results }) => results.length)).toEqual([3, 3]);
});

test("a rotation starts with a float, by which cellPACK's reader knows a quaternion", async () => {
  const { write } = await exported(...zoo());
  const scalars = Array.from(
    String(await write('cellpack')).matchAll(/\],\[([^,[\]]+)(,[^,[\]]+){3}\]\]/g),
    ([, first]) => first,
  );
  expect(scalars).toContain('1.0');
  expect(scalars.filter((text) => !/[.e]/.test(text))).toEqual([]);
});
