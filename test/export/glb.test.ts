import { validateBytes } from 'gltf-validator';
import { Box3, Matrix4, Mesh, TorusGeometry, Vector3 } from 'three';
import { OBJExporter } from 'three/addons/exporters/OBJExporter.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { expect, test } from 'vitest';
import { boxOf, equalSpheres } from '../support/recipes.js';
import {
  BRICK,
  expectClose,
  exported,
  gapBetween,
  HOOK,
  HOSTILE,
  meshObject,
  moved,
  poseOf,
  ROD,
  WEDGE,
  zoo,
} from './support.js';

/** The scene as three.js loads it, once the Khronos validator has passed it. */
async function load({ write }) {
  const bytes = new Uint8Array(await write('glb'));
  const { issues } = await validateBytes(bytes);
  expect(issues.messages.filter(({ severity }) => severity < 2)).toEqual([]);
  const { scene } = await new GLTFLoader().parseAsync(bytes.buffer, '');
  return { scene, nodes: Object.fromEntries(scene.children.map((node) => [node.userData.name, node])) };
}

function verticesOf(node, instance) {
  const pose = new Matrix4();
  node.getMatrixAt(instance, pose);
  const { position } = node.geometry.attributes;
  return Array.from({ length: position.count }, (_, at) =>
    new Vector3().fromBufferAttribute(position, at).applyMatrix4(pose),
  );
}

const zooPacking = await exported(...zoo());
const { named } = zooPacking;
const { scene, nodes } = await load(zooPacking);

/** Each instance's vertices, taken back into the object's frame by the pose in the JSON result. */
function localVertices(name) {
  expect(nodes[name].count).toBe(named[name].placed);
  return named[name].positions.flatMap((_, copy) =>
    verticesOf(nodes[name], copy).map((vertex) => moved(vertex, poseOf(named[name], copy).invert())),
  );
}

test('every vertex of a bead model lies on one of its beads, and each bead has its share', () => {
  const vertices = localVertices('hook');
  const counts = HOOK.map(
    (bead) => vertices.filter((vertex) => Math.abs(gapBetween(vertex, bead) - bead[3]) < 1e-4).length,
  );
  expect(counts).toEqual(HOOK.map(() => vertices.length / 3));
});

test('spheres and bead models list their spheres, and other shapes do not', () => {
  expect(nodes.hook.userData.spheres).toEqual(HOOK);
  expect(nodes.cargo.userData.spheres).toEqual([[0, 0, 0, named.cargo.radius]]);
  expect(nodes.brick.userData).not.toHaveProperty('spheres');
});

test('boxes, cylinders and meshes have their own shape, in place', () => {
  const box = new Box3().setFromArray(localVertices('brick').flat());
  expectClose([box.min.toArray(), box.max.toArray()], BRICK, 1e-3);
  for (const vertex of localVertices('wedge'))
    expect(Math.min(...WEDGE.map((corner) => gapBetween(corner, vertex)))).toBeLessThan(1e-3);
  // A cap's centre, or a point of its rim.
  const kinds = localVertices('rod').map((vertex) =>
    ROD.map((end) => gapBetween(end, vertex).toFixed(2)).join(),
  );
  expect(new Set(kinds)).toEqual(new Set(['0.00,14.00', '14.00,0.00', '2.50,14.22', '14.22,2.50']));
});

test.each(['drop', 'cell', 'cargo'])('each %s has its radius', (name) => {
  const { positions, radii, radius } = named[name];
  for (const [copy, position] of positions.entries()) {
    const gaps = verticesOf(nodes[name], copy).map((vertex) => gapBetween(vertex.toArray(), position));
    expectClose(
      gaps,
      gaps.map(() => radii?.[copy] ?? radius),
      1e-3,
    );
  }
});

test('a fibre is a capsule from each joint to the next', () => {
  const links = named.fibre.paths.flatMap((path) => path.slice(1).map((joint, at) => [path[at], joint]));
  expect(nodes.fibre.count).toBe(links.length);
  for (const [instance, joints] of links.entries()) {
    const gaps = verticesOf(nodes.fibre, instance).map((vertex) =>
      Math.min(...joints.map((joint) => gapBetween(vertex.toArray(), joint))),
    );
    expectClose(
      gaps,
      gaps.map(() => 2),
      1e-3,
    );
  }
});

test('the scene describes itself, and only compartments are see-through', () => {
  expect(scene.userData).toEqual({
    name: 'test',
    seed: 1,
    boundingBox: zooPacking.boundingBox,
    periodic: false,
  });
  expect(nodes.pump.userData).toMatchObject({
    kind: 'ingredient',
    compartment: 'cell',
    region: 'surface',
    requested: 6,
    placed: 6,
  });
  expect(nodes.cell.userData).toMatchObject({
    kind: 'compartment',
    compartment: 'space',
    color: [1, 0.5, 0],
  });
  expect(nodes.absent.userData.placed).toBe(0);
  expect(nodes.hook.material.color.getHexString()).toBe('ff0033');
  expect(scene.children.filter((node) => node.material?.transparent)).toEqual([nodes.cell]);
});

test('a fine mesh shares its vertices and gets smooth outward normals', async () => {
  const ring = new OBJExporter().parse(new Mesh(new TorusGeometry(6, 2, 12, 24)));
  const recipe = boxOf(60, { ring: meshObject('ring.obj', { count: 1 }) });
  const { position, normal } = (await load(await exported(recipe, { assets: { 'ring.obj': ring } }))).nodes
    .ring.geometry.attributes;
  const tubeCentres = Array.from({ length: position.count }, (_, at) =>
    new Vector3()
      .fromBufferAttribute(position, at)
      .addScaledVector(new Vector3().fromBufferAttribute(normal, at), -2),
  );
  expectClose(
    tubeCentres.map(({ x, y, z }) => [Math.hypot(x, y), z]),
    Array(12 * 24).fill([6, 0]),
    0.2,
  );
});

test('spheres get coarser as their number grows', async () => {
  const triangles = async (count) =>
    (await load(await exported(equalSpheres(count, 0.1)))).nodes.ball.geometry.index.count / 3;
  expect([await triangles(10), await triangles(30_000)]).toEqual([1280, 180]);
});

test('a packing with nothing in it is a valid scene that keeps its names', async () => {
  const empty = await load(await exported(boxOf(10, { [HOSTILE]: { radius: 1, count: 0 } })));
  expect(Object.keys(empty.nodes)).toEqual([HOSTILE]);
});

test('the scene for Blender needs no extension, and has each body within 10 m about the origin', async () => {
  const { write, named } = await exported(...zoo());
  const bytes = await write('blender');
  const { scene } = await load({ write: async () => bytes });
  expect(bytes.includes('extensions')).toBe(false);
  scene.updateMatrixWorld();
  const inAngstrom = (node) => moved(HOOK[1], node.matrixWorld).map((metres) => 12 * metres + 60);
  expectClose(
    scene.getObjectByName('hook').children.map(inAngstrom),
    named.hook.positions.map((_, copy) => moved(HOOK[1], poseOf(named.hook, copy))),
    1e-3,
  );
});
