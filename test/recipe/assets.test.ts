import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { parseObj } from '../../src/recipe/assets/obj.js';
import { boxOf, bytesOf, findingsOf, planOf } from '../support/recipes.js';
import { cubeObj, elbowObj, meshObject, stlOf } from '../support/solids.js';

const treeObject = (name, path) => ({ type: 'multi_sphere', representations: { packing: { name, path } } });
const objectFor = (name) => (name.endsWith('.sph') ? treeObject(name) : meshObject(name));
const shapeOf = (name, content, fields) =>
  planOf(boxOf(99, { body: { ...objectFor(name), ...fields } }), { assets: { [name]: content } }).members[0]
    .shape;

const tree = '# Å\n1 9\n\n2\n1\n0 0 0 9 0 1\n2\n1 2 3 4\n-1e0 .5 0 2\n';
const { vertices, faces } = parseObj(bytesOf(elbowObj(2)))[0];
const rows = (values) =>
  Array.from({ length: values.length / 3 }, (_, row) => [...values.subarray(3 * row, 3 * row + 3)]);
const triangles = rows(faces).map((face) => face.map((corner) => rows(vertices)[corner]));

const textStl = stlOf(triangles);
const binaryStl = Buffer.concat([
  Buffer.alloc(80, 'solid '),
  Buffer.from(Uint32Array.of(triangles.length).buffer),
  ...triangles.map((corners) =>
    Buffer.concat([Buffer.from(Float32Array.of(0, 0, 0, ...corners.flat()).buffer), Buffer.alloc(2)]),
  ),
]);
const plyHeader = (format) => `ply
format ${format} 1.0
element vertex 12
property float x
property float y
property float z
element face ${triangles.length}
property list uchar int vertex_indices
end_header
`;
const textPly = `${plyHeader('ascii')}${[...rows(vertices), ...rows(faces).map((face) => [3, ...face])].map((row) => row.join(' ')).join('\n')}\n`;
const binaryPly = Buffer.concat([
  Buffer.from(plyHeader('binary_little_endian')),
  Buffer.from(Float32Array.from(vertices).buffer),
  ...rows(faces).map((face) => Buffer.concat([Buffer.of(3), Buffer.from(Int32Array.from(face).buffer)])),
]);
const geometry = (id, scale, kind = 'triangles') => `<geometry id="${id}"><mesh>
<source id="${id}-xyz"><float_array>
${vertices.map((value) => value * scale).join(' ')}</float_array></source>
<vertices><input semantic="POSITION" source="#${id}-xyz"/></vertices>
<${kind}><input semantic="NORMAL" offset="0"/><input semantic="VERTEX" offset="1"/>
<vcount>${'3 '.repeat(triangles.length)}</vcount><p>${[...faces].map((corner) => `0 ${corner}`).join(' ')}</p></${kind}>
</mesh></geometry>`;
const collada = (...geometries) =>
  `<?xml version="1.0"?>\n<COLLADA><asset><unit meter="0.01"/></asset><library_geometries>${geometries.join('')}</library_geometries></COLLADA>\n`;

test('a sphere tree is its deepest level, from a file or inline in either spelling', () => {
  const inline = (packing) =>
    planOf(boxOf(99, { body: { type: 'multi_sphere', representations: { packing } } })).members[0].shape;
  const expected = { kind: 'beads', beads: Float64Array.of(1, 2, 3, 4, -1, 0.5, 0, 2) };
  expect(shapeOf('a.sph', tree)).toEqual(expected);
  expect(
    inline({
      positions: [
        [[0, 0, 0]],
        [
          [1, 2, 3],
          [-1, 0.5, 0],
        ],
      ],
      radii: [[9], [4, 2]],
    }),
  ).toEqual(expected);
  expect(inline({ positions: [{ coords: [1, 2, 3, -1, 0.5, 0] }], radii: [{ radii: [4, 2] }] })).toEqual(
    expected,
  );
});

test.each([
  ['a.obj', elbowObj(2)],
  [
    'relative.obj',
    elbowObj(2).replace(/^f .*/gm, (face) => face.replace(/\d+/g, (corner) => `${corner - 13}/1/1`)),
  ],
  ['text.stl', textStl],
  ['binary.STL', binaryStl],
  ['text.ply', textPly],
  ['binary.ply', binaryPly],
  ['triangles.dae', collada(geometry('a', 1))],
  ['polylist.dae', collada(geometry('a', 1, 'polylist'))],
])('%s gives the same mesh', (name, content) => {
  const { mesh } = shapeOf(name, content);
  expect(mesh.centre).toEqual([1, 1, 0]);
  expect(mesh.volume).toBeCloseTo(24, 9);
});

test('meshName picks a geometry; without it the first is used, with a warning', () => {
  const dae = collada(geometry('small', 1), geometry('large', 2));
  const obj = `o small\n${cubeObj(1)}o large\n${cubeObj(2).replace(/^f .*/gm, (face) => face.replace(/\d/g, (corner) => corner - 9))}`;
  const volumes = (name, text) =>
    [{}, { meshName: 'large' }].map((fields) => Math.round(shapeOf(name, text, fields).mesh.volume));
  expect(volumes('a.dae', dae)).toEqual([24, 192]);
  expect(volumes('a.obj', obj)).toEqual([8, 64]);
  const findings = (meshName) =>
    findingsOf(boxOf(99, { body: { ...meshObject('a.dae'), meshName } }), { assets: { 'a.dae': dae } });
  expect(findings().warnings[0].message).toContain('first of 2 geometries');
  expect(findings('larg').errors[0].message).toContain('Did you mean "large"?');
});

describe.each([
  ['a.sph', tree],
  ['a.obj', `# Å\n${elbowObj()}`],
  ['a.stl', textStl],
  ['a.ply', textPly],
])('%s reads the same', (name, text) => {
  test.each([
    ['with a BOM', (plain) => `\uFEFF${plain}`],
    ['with CRLF and tabs', (plain) => plain.replaceAll('\n', '\r\n').replace(/(?<=\d) /g, '\t')],
    ['in UTF-16', (plain) => iconv.encode(plain, 'utf-16le', { addBOM: true })],
    ['in Windows-1252', (plain) => iconv.encode(plain, 'windows-1252')],
  ])('%s', (_how, save) => {
    const [saved, clean] = [save(text), text].map((content) => shapeOf(name, content));
    expect(saved.beads ?? saved.mesh.corners).toEqual(clean.beads ?? clean.mesh.corners);
  });
});

test.each([
  ['a.sph', 8, 'Expected a number; found "x"', tree.replace('1 2 3 4', '1 2 x 4')],
  ['a.sph', 8, 'decimals with a point', tree.replace('1 2 3 4', '1 2 3,5 4')],
  ['a.sph', 8, 'found 3 values', tree.replace('1 2 3 4', '1 2 3')],
  ['a.sph', 8, 'above 0', tree.replace('1 2 3 4', '1 2 3 -4')],
  ['a.sph', 8, 'file ends', tree.replace('-1e0 .5 0 2\n', '')],
  ['a.sph', 10, 'more lines', `${tree}1 1 1 1\n`],
  ['a.obj', 2, 'found "nan"', cubeObj(1).replace('v 1 -1 -1', 'v 1 nan -1')],
  ['a.obj', 15, 'vertex 99', `${cubeObj(1)}f 1 2 99\n`],
  ['a.obj', 15, 'three vertices', `${cubeObj(1)}f 1 2\n`],
  ['a.obj', undefined, 'no faces', '<html>Not found</html>'],
  ['a.obj', undefined, 'too open', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n'],
  ['a.stl', 4, 'found "one"', textStl.replace('vertex -1', 'vertex one')],
  ['a.stl', undefined, 'cut short', binaryStl.subarray(0, 300)],
  ['a.ply', 10, 'found "?"', textPly.replace('-1 -1 -1', '-1 ? -1')],
  ['a.ply', undefined, 'shorter than its header', textPly.replace('vertex 12', 'vertex 12000000000')],
  ['a.ply', undefined, 'cut short', binaryPly.subarray(0, 400)],
  ['a.dae', 7, 'well-formed', collada(geometry('a', 1)).replace('</source>', '')],
  ['a.dae', 4, 'found "x"', collada(geometry('a', 1)).replace('-1 -1 -1', '-1 x -1')],
  ['a.fbx', undefined, '.obj, .dae, .stl or .ply', cubeObj(1)],
])('a broken %s is refused with its name and line %s: %s', (file, line, words, content) => {
  const { errors } = findingsOf(boxOf(99, { body: objectFor(file) }), { assets: { [file]: content } });
  expect(errors).toEqual([{ file, path: '', line, message: expect.stringContaining(words) }]);
});

test('an asset is found by its path, then by its name, and never on the disk', () => {
  const radiusIn = (path, assets) =>
    planOf(boxOf(99, { body: treeObject('a.sph', path) }), { assets }).members[0].shape.beads[3];
  const [one, two] = [1, 2].map((radius) => `0 0\n1\n1\n0 0 0 ${radius}`);
  expect(radiusIn('../trees', { 'old/a.sph': one, 'trees/a.sph': two })).toBe(2);
  expect(radiusIn('C:\\models\\trees\\', { 'old/a.sph': one, 'trees/a.sph': two })).toBe(2);
  expect(radiusIn('github:collisionTrees', { 'A.SPH': one })).toBe(1);
  expect(() => radiusIn('other', { 'old/a.sph': one, 'trees/a.sph': two })).toThrow('could be any of');
  expect(
    findingsOf(boxOf(9, { body: treeObject('package.json', process.cwd()) })).errors[0].message,
  ).toContain('is missing');
});
