import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { CIF } from 'molstar/lib/commonjs/mol-io/reader/cif.js';
import { expect, test } from 'vitest';
import { loadStructure } from '../../src/recipe/assets/structure.js';
import { DEFAULT_LIMITS } from '../../src/recipe/limits.js';
import { dataPath, describeWithData } from '../support/data.js';
import { apart, dot } from '../support/solids.js';
import { eachPosition, findingsFor, memberOf, positionsOf, radiiOf } from './support.js';

const bytesOf = (name) => readFileSync(dataPath(`structures/${name}`));
const read = (name, atomic) => memberOf(name, bytesOf(name), atomic);

/** Without the index that packing would need. */
const load = (name, assembly) =>
  loadStructure({ name, bytes: bytesOf(name) }, { assembly, keepsAll: false, limits: DEFAULT_LIMITS });

/** The number of atoms, and their radius of gyration. */
function figuresOf({ assembly }) {
  const sums = [0, 0, 0];
  let [count, squares] = [0, 0];
  eachPosition(assembly, (point) => {
    count++;
    squares += dot(point, point);
    for (const axis of [0, 1, 2]) sums[axis] += point[axis];
  });
  return [count, Math.sqrt(squares / count - dot(sums, sums) / count ** 2)];
}

describeWithData('real structure files', () => {
  test('have the atoms and the radius of gyration that gemmi finds, alone and assembled', () => {
    const rows = readFileSync(dataPath('structures/expected.csv'), 'utf8').trim().split('\n').slice(1);
    expect(rows).toHaveLength(14);
    for (const [name, ...figures] of rows.map((row) => row.trim().split(','))) {
      const [atoms, radius, assembled, assembledRadius] = figures.map(Number);
      expect(figuresOf(load(name)), name).toEqual([atoms, expect.closeTo(radius, 1.9)]);
      if (assembled > atoms)
        expect(figuresOf(load(name, '1')), name).toEqual([assembled, expect.closeTo(assembledRadius, 1.9)]);
    }
  });

  test.each(['1cbs.bcif', '1f2n.bcif.gz', '4gxy.bcif.gz'])(
    '%s has the atoms that Mol* finds',
    async (name) => {
      const { result } = await CIF.parseBinary(
        new Uint8Array(name.endsWith('.gz') ? gunzipSync(bytesOf(name)) : bytesOf(name)),
      ).run();
      const column = (field) => result.blocks[0].categories.atom_site.getField(field);
      const rows = [...column('label_comp_id').toStringArray().entries()].filter(
        ([row, residue]) => residue !== 'HOH' && !/[B-Z]/.test(column('label_alt_id').str(row)),
      );
      const { positions } = load(name).assembly[0].atoms;
      expect([...positions.filter((_, at) => at % 3 === 0)]).toEqual(
        rows.map(([row]) => expect.closeTo(column('Cartn_x').float(row), 4)),
      );
    },
  );

  test('may have hexadecimal serials, and an assembly in BinaryCIF', () => {
    const solute = gunzipSync(bytesOf('1tw7-hex-serials.pdb.gz'))
      .toString()
      .match(/^ATOM.{13}(?!TIP3)/gm);
    expect(figuresOf(load('1tw7-hex-serials.pdb.gz'))[0]).toBe(solute.length);
    expect(figuresOf(load('1f2n.bcif.gz', '1'))[0]).toBe(60 * figuresOf(load('1f2n.bcif.gz'))[0]);
  });

  test('give one crambin in three forms', () => {
    const [pdb, cif, gro] = ['1crn.pdb', '1crn.cif.gz', '1crn.gro'].map((name) => read(name));
    const exact = positionsOf(pdb);
    expect(positionsOf(cif)).toEqual(exact);
    expect(Math.max(...positionsOf(gro).map((point, atom) => apart(point, exact[atom])))).toBeLessThan(0.009);
    for (const other of [cif, gro])
      expect([radiiOf(other), other.molecule.mass]).toEqual([radiiOf(pdb), pdb.molecule.mass]);
    expect(pdb.molecule.mass).toBeCloseTo(4720, -2);
  });

  test('keep the z that OPM gave them', () => {
    const { origin } = read('opm-4pgr.pdb.gz').molecule;
    expect([origin[2], origin[0] === 0]).toEqual([0, false]);
  });

  test('offer each of their models', () => {
    const [first, second, last] = [undefined, 2, 20].map((model) =>
      positionsOf(read('1lvz.pdb.gz', { model })),
    );
    expect([first, second, last].map(({ length }) => length)).toEqual([185, 185, 185]);
    expect(new Set([first, second, last].map(String)).size).toBe(3);
  });

  test('are told from traces and from Martini files', () => {
    const warningsOf = (path) =>
      findingsFor(path, readFileSync(dataPath(path))).warnings.map(({ message }) => message);
    expect(warningsOf('proteome/traces/MG_001_MONOMER.pdb.gz')).toEqual([
      expect.stringMatching(/trace.*3\.5 Å/),
    ]);
    for (const name of ['lysozyme.pdb', 'dppc.gro', 'membrane.gro.gz'])
      expect(warningsOf(`martini/${name}`)).toEqual([expect.stringMatching(/Martini.*2\.64 Å/)]);
    for (const name of ['1crn.gro', '1d66.pdb.gz', '1lvz.pdb.gz'])
      expect(warningsOf(`structures/${name}`)).toEqual([]);
  });

  test.each(['1crn.pdb', '1crn.gro', '1crn.cif.gz', '1cbs.bcif'])(
    'are refused when %s is cut anywhere among its atoms',
    (name) => {
      const whole = name.endsWith('.gz') ? gunzipSync(bytesOf(name)) : bytesOf(name);
      const first = Math.max(300, whole.indexOf('\nATOM ') + 200);
      const last = whole.includes('\nATOM ') ? whole.lastIndexOf('\nATOM ') : whole.length - 100;
      const middle = (first + last) >> 1;
      for (const end of [first, last, ...Array.from({ length: 110 }, (_, step) => middle + step)])
        expect(findingsFor(name, whole.subarray(0, end)).errors, `at ${end}`).toEqual([
          expect.objectContaining({ file: name }),
        ]);
    },
  );
});
