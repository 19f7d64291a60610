import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/recipe/limits.js';
import { RecipeReader } from '../../src/recipe/read.js';
import { assemblyRemarks, atomLine, coil, pdbOf, structure } from '../support/molecules.js';
import { boxOf, bytesOf, findingsOf, planOf } from '../support/recipes.js';
import { findingsFor, memberOf, positionsOf, radiiOf } from './support.js';

const ATOMS = coil(24, 1).map((atom, index) => ({ ...atom, chain: index < 16 ? 'A' : 'B' }));
const PDB = pdbOf(ATOMS);
const eachAtom = (change) => PDB.replace(/^ATOM.*/gm, change);
const SHIFT = [
  [1, 0, 0, 30],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
];
const MIRROR = [
  [-1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
];

const cifOf = (atoms, rest = '') =>
  [
    "data_test\n_struct.title\n;A title with loop_ and\n_tags in it\n;\n_other.name 'it's quoted' # a comment\nloop_",
    ...'label_atom_id type_symbol label_comp_id auth_asym_id label_asym_id auth_seq_id Cartn_z Cartn_y Cartn_x'
      .split(' ')
      .map((name) => `_atom_site.${name}`),
    ...atoms.map(
      ({ name, element, chain, residue, at }) =>
        `"${name}" ${element} LIG ${chain} ${chain}x ${residue} ${at.toReversed().join(' ')}`,
    ),
    rest,
  ].join('\n');

const groOf = (atoms, decimals = 3) =>
  [
    'A title',
    atoms.length,
    ...atoms.map(
      ({ name, residue, at }, index) =>
        `${String(residue).padStart(5)}LIG  ${name.padStart(5)}${String(index).padStart(5)}${at.map((value) => (value / 10).toFixed(decimals).padStart(decimals + 5)).join('')}`,
    ),
    ' 1.0 1.0 1.0\n',
  ].join('\n');

const OPERATORS = `loop_\n${['id', ...[1, 2, 3].flatMap((row) => [1, 2, 3].map((column) => `matrix[${row}][${column}]`).concat(`vector[${row}]`))].map((name) => `_pdbx_struct_oper_list.${name}`).join('\n')}
1 1 0 0 0 0 1 0 0 0 0 1 0\n2 ${SHIFT.flat().join(' ')}\nM ${MIRROR.flat().join(' ')}\n`;
const assembled = (expression) =>
  cifOf(
    ATOMS,
    `${OPERATORS}_pdbx_struct_assembly_gen.assembly_id 1\n_pdbx_struct_assembly_gen.oper_expression '${expression}'\n_pdbx_struct_assembly_gen.asym_id_list Bx\n`,
  );

describe('files as people have them give the same atoms', () => {
  const clean = memberOf('a.pdb', PDB);
  test.each([
    ['Windows line ends', 'a.pdb', PDB.replaceAll('\n', '\r\n')],
    ['old Mac line ends', 'a.pdb', PDB.replaceAll('\n', '\r')],
    ['a byte-order mark', 'a.pdb', `\ufeff${PDB}`],
    ['UTF-16', 'a.pdb', Buffer.from(`\ufeff${PDB}`, 'utf16le')],
    ['no element column', 'a.pdb', eachAtom((line) => line.slice(0, 54))],
    ['no END and no last line end', 'a.pdb', PDB.replace('\nEND\n', '')],
    ['other text in columns 73 to 80', 'a.pdb', eachAtom((line) => `${line.slice(0, 72)}1ABCFE12`)],
    ['a line number in columns 77 to 80', 'a.pdb', eachAtom((line) => `${line.slice(0, 72)}1ABC 123`)],
    ['hexadecimal serials', 'a.pdb', eachAtom((line) => `ATOM  186a0${line.slice(11)}`)],
    ['asterisks for serials', 'a.pdb', eachAtom((line) => `ATOM  *****${line.slice(11)}`)],
    ['serials of six digits', 'a.pdb', eachAtom((line) => `ATOM 100001${line.slice(11)}`)],
    ['an ending in capitals', 'A.PDB.GZ', gzipSync(PDB)],
    ['gzip under a plain name', 'a.pdb', gzipSync(PDB)],
    ['no ending', 'a', PDB],
    [
      'water and a later model',
      'a.ent',
      pdbOf([...ATOMS, { name: 'O', residueName: 'HOH', at: [0, 0, 0] }], ['MODEL        1']).replace(
        'END',
        `ENDMDL\nMODEL        2\n${PDB}`,
      ),
    ],
    ['mmCIF', 'a.CIF', cifOf(ATOMS)],
    ['mmCIF with Windows line ends', 'a.cif', cifOf(ATOMS).replaceAll('\n', '\r\n')],
    ['a wide .gro of two frames', 'a.gro', groOf(ATOMS, 6) + groOf(coil(24, 2), 6)],
  ])('%s', (_how, name, content) => {
    const member = memberOf(name, content);
    expect(positionsOf(member)).toEqual(ATOMS.map(({ at }) => at.map((value) => expect.closeTo(value, 9))));
    expect(radiiOf(member)).toEqual(radiiOf(clean));
  });
});

test('without an element column, ions are told from the atoms that share their names', () => {
  const named = [
    ['CA', 'ALA'],
    ['CB', 'ALA'],
    ['CA', 'CA'],
    ['HG11', 'VAL'],
    ['1HB', 'ALA'],
    ['NA', 'HEM'],
    ['NA', 'NA'],
    ['FE', 'HEM'],
    ['CLA', 'CLA'],
    ['SE', 'MSE'],
  ];
  const atoms = named.map(([name, residueName], index) => ({
    name,
    residueName,
    residue: index >> 1,
    at: [index, 0, 0],
  }));
  expect(radiiOf(memberOf('a.pdb', pdbOf(atoms)))).toEqual(
    [1.7, 1.7, 2.31, 1.2, 1.2, 1.55, 2.27, 2, 1.75, 1.9].sort(),
  );
});

test('only the first alternate location stays, whatever its letter', () => {
  const atoms = [
    ['N', ' ', 'SER'],
    ['CB', 'B', 'SER'],
    ['CB', 'C', 'SER'],
    ['OG', 'B', 'SER'],
    ['CG', 'C', 'PRO'],
  ].map(([name, alternate, residueName], index) => ({ name, alternate, residueName, at: [index, 0, 0] }));
  expect(positionsOf(memberOf('a.pdb', pdbOf(atoms))).map(([x]) => x)).toEqual([0, 1, 3]);
});

test("chains are the author's, and an assembly applies its last factor first", () => {
  const own = ATOMS.slice(16).map(({ at }) => at);
  expect(positionsOf(memberOf('a.cif', cifOf(ATOMS), { chains: 'B' }))).toEqual(own);
  expect(positionsOf(memberOf('a.cif', assembled('(M)(1-2)'), { assembly: 1 }))).toEqual(
    [0, 30].flatMap((shift) => own.map(([x, y, z]) => [expect.closeTo(-x - shift, 9), y, z])),
  );
});

test('a file whose assembly differs gets a warning, unless that is asked for', () => {
  const text = pdbOf(ATOMS.slice(0, 16), assemblyRemarks([MIRROR, SHIFT]));
  expect(findingsFor('a.pdb', text).warnings).toEqual([
    expect.objectContaining({
      message: expect.stringContaining('add "assembly": 1, or in a table a column'),
    }),
  ]);
  expect(findingsFor('a.pdb', text, { assembly: 1 }).warnings).toEqual([]);
  expect(memberOf('a.pdb', text, { assembly: '1' }).molecule.atoms).toBe(32);
});

test.each([
  ['a line cut short', 'a.pdb', PDB.slice(0, 79 * 3 + 40), {}, 4, /cut short/],
  [
    'a coordinate that is none',
    'a.pdb',
    PDB.replace(atomLine(ATOMS[1], 1).slice(30, 38), '     nan'),
    {},
    2,
    /columns 31 to 54; found "nan/,
  ],
  ['a missing chain', 'a.pdb', PDB, { chains: ['A', 'Z'] }, undefined, /no chain Z\. The file has A, B\./],
  ['chains of a .gro', 'a.gro', groOf(ATOMS), { chains: ['A'] }, undefined, /names no chains/],
  ['a missing model', 'a.pdb', PDB, { model: 3 }, undefined, /no model 3\. The file has 1\./],
  [
    'a missing assembly',
    'a.cif',
    assembled('1'),
    { assembly: 2 },
    undefined,
    /no assembly 2\. The file has 1\./,
  ],
  ['a file without assemblies', 'a.pdb', PDB, { assembly: 1 }, undefined, /defines none/],
  [
    'an assembly of other chains',
    'a.cif',
    assembled('1'),
    { assembly: 1, chains: ['A'] },
    undefined,
    /none of the selected atoms.*chains B\./,
  ],
  ['an unknown operator', 'a.cif', assembled('1,7'), { assembly: 1 }, 58, /operator "7"/],
  [
    'only water',
    'a.pdb',
    pdbOf([{ name: 'O', residueName: 'HOH', at: [0, 0, 0] }]),
    {},
    undefined,
    /holds only HOH/,
  ],
  ['a row cut short', 'a.cif', cifOf(ATOMS).slice(0, -16), {}, 40, /middle of a row/],
  ['a .gro cut short', 'a.gro', groOf(ATOMS).slice(0, 400), {}, 11, /Expected 24 atoms/],
  [
    'gzip cut short',
    'a.pdb.gz',
    gzipSync(PDB).subarray(0, 200),
    {},
    undefined,
    /gzip file is damaged or cut short/,
  ],
  ['an empty file', 'a.pdb', '', {}, undefined, /empty/],
  ['a saved error page', 'a.pdb', '<!DOCTYPE html>\n<title>404</title>', {}, 1, /web page/],
])('%s is an error that says where, and what there is', (_what, name, content, atomic, line, message) => {
  const { errors } = findingsFor(name, content, atomic);
  expect(errors.map((fault) => [fault.file, fault.line, fault.message])).toEqual([
    [name, line, expect.stringMatching(message)],
  ]);
});

test.each([
  ['a sphere tree', { type: 'multi_sphere', representations: { packing: { name: 'a.pdb' } } }],
  ['a sphere tree of no type', { representations: { packing: { name: 'a.pdb' } } }],
  ['a mesh', { type: 'mesh', representations: { mesh: { name: 'a.pdb' } } }],
  ['a radius', { radius: 'a.pdb' }],
  ['a sphere', { type: 'single_sphere', representations: { atomic: { name: 'a.pdb' } } }],
])('a structure given as %s gets a message that says how to use it', (_what, it) => {
  const { errors } = findingsOf(boxOf(99, { it }), { assets: { 'a.pdb': PDB } });
  expect(errors[0].message).toMatch(/"type":? (to )?"structure"/);
});

test('a structure given as the recipe gets that message too', () => {
  expect(findingsOf(PDB).errors).toEqual([
    expect.objectContaining({ message: expect.stringMatching(/not a recipe.*"type": "structure"/) }),
  ]);
});

test('atoms alone make a structure; beside another shape they are only shown, and a bad file is only a warning', () => {
  const representations = { atomic: { name: 'a.pdb' } };
  const recipe = boxOf(99, { alone: { representations }, ball: { radius: 3, representations } });
  const { members } = planOf(recipe, { assets: { 'a.pdb': PDB } });
  expect(members.map(({ type, shape, molecule }) => [type, shape.kind, molecule.atoms])).toEqual([
    ['structure', 'atoms', 24],
    ['single_sphere', 'sphere', 24],
  ]);
  const findings = findingsOf(boxOf(99, { ball: { radius: 3, representations } }), {
    assets: { 'a.pdb': 'Not one' },
  });
  expect(findings).toEqual({
    errors: [],
    warnings: [expect.objectContaining({ message: expect.stringContaining('left out of the exports') })],
  });
});

test.each([
  ['fileAtoms', 23, PDB, /atoms in a structure file/],
  ['assemblyAtoms', 31, pdbOf(ATOMS, assemblyRemarks([SHIFT, SHIFT])), /atoms in an assembly/],
  ['gunzippedBytes', 1000, gzipSync(PDB), /bytes in a gzipped file/],
])('the limit %s holds', (limit, most, content, message) => {
  const recipe = { bytes: bytesOf(boxOf(99, { it: structure('a.pdb', { assembly: 1 }) })) };
  const reader = new RecipeReader(
    { recipe, assets: [{ name: 'a.pdb', bytes: bytesOf(content) }] },
    { ...DEFAULT_LIMITS, [limit]: most },
  );
  expect(() => reader.plan(1)).toThrow(
    expect.objectContaining({ refusal: 'too-large', message: expect.stringMatching(message) }),
  );
});

test('the limit on bodies counts copies, not atoms', () => {
  const recipe = { bytes: bytesOf(boxOf(999, { it: structure('a.pdb', {}, { count: 50 }) })) };
  const planWith = (parts) => () =>
    new RecipeReader(
      { recipe, assets: [{ name: 'a.pdb', bytes: bytesOf(PDB) }] },
      { ...DEFAULT_LIMITS, parts },
    ).plan(1);
  expect(planWith(50)).not.toThrow();
  expect(planWith(49)).toThrow(/Too many/);
});

test.each([
  ['a.pdb', pdbOf(ATOMS, assemblyRemarks([SHIFT, MIRROR]))],
  ['a.cif', assembled('(1,2)(M)')],
  ['a.gro', groOf(ATOMS)],
])('a damaged %s is read or refused, and never crashes', (name, text) => {
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(12),
    fc.constantFrom('', '\n', ' ', '9', '-', "'", ';', '1e99', 'loop_', '\0'),
  );
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = edits.reduce(
        (now, [at, cut, put]) => now.slice(0, at) + put + now.slice(at + cut),
        text,
      );
      for (const { file } of findingsFor(name, damaged, name === 'a.gro' ? {} : { assembly: 1 }).errors)
        expect(file).toBe(name);
    }),
    { seed: 1, numRuns: 150 },
  );
});
