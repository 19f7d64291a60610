import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import {
  Bind,
  Break,
  CustomTopMod,
  DeferredSteps,
  Place,
  ReactionRecipe,
  RecipeCollection,
  RecipeStep,
  Relax,
} from '../../src/reactions/index.js';
import { csvOf, example, faultsOf, HEADER, timed } from './support.js';

const read = RecipeCollection.fromCsv;
const rewrite = (content) => {
  const { collection, picked } = read(content);
  return collection.toCsv(picked);
};
const BREAK = 'Break(atom_ix_1=4, atom_ix_2=6)';
const MOVE = 'Break(atom_ix_1=4, atom_ix_2=5)<>Bind(atom_ix_1=5, atom_ix_2=9)';
const PLACE = 'Place(ix_to_place=5, new_coords=(1.0, 2.0, 3.0))';

describe('dialects', () => {
  test.each([
    [
      '[Break(atom_idx_1=4, atom_idx_2=6), Move(idx_to_move=5, idx_to_bind=9, idx_to_break=4, new_coords=None)]',
      `${BREAK}<>${MOVE}`,
    ],
    [
      '[Break, ixs: (4, 6) ids: (5, 7), Move, ix_to_move: 5, ix_to_bind: 9, ix_to_break: 4, new_coords: None]',
      `${BREAK}<>${MOVE}`,
    ],
    [
      "[Move(ix_to_move=5, ix_to_bind=9, ix_to_break=4, new_coords=None, id_to_move='6', id_to_bind='10', id_to_break='5')]",
      MOVE,
    ],
    ['[Move(ix_to_move=5, ix_to_bind=None, ix_to_break=None, new_coords=((1.0, 2.0, 3.0), 8.0))]', PLACE],
    ["[Place(new_coords=(1.0, 2.0, 3.0), ix_to_place=5, id_to_place='6'), Relax()]", `${PLACE}<>Relax()`],
    ['[CustomTopMod(f=<function outer.<locals>.edit at 0x7f80aa>)]', 'CustomTopMod(f=edit)'],
    ['CustomTopMod(f=<lambda>)<>Relax()', 'CustomTopMod(f=<lambda>)<>Relax()'],
    [
      'Place(ix_to_place=np.int64(5), new_coords=[1.  2.5 3. ])',
      'Place(ix_to_place=5, new_coords=[1.0, 2.5, 3.0])',
    ],
    ['Break(atom_id_2="7", atom_id_1=5)', BREAK],
    ['Break(4, 6)', BREAK],
    ['[]', ''],
  ])('%s', (written, today) => {
    expect(read(csvOf([written])).collection.recipes[0].steps.join('<>')).toBe(today);
  });

  test('the time of a Move is not dropped silently', () => {
    const { warnings } = read(csvOf(['[Move(ix_to_move=5, new_coords=((1.0, 2.0, 3.0), 8.5))]']));
    expect(warnings).toMatchObject([{ line: 2, message: expect.stringContaining('8.5') }]);
  });

  test('a deferred key is split at the last comma', () => {
    expect(read(csvOf(['<(1, "a"),<lambda>>'])).collection.recipes[0].steps).toMatchObject({
      key: '(1, "a")',
      callbackName: '<lambda>',
    });
  });

  test('numpy arrays are unwrapped, and the picked column may be missing', () => {
    const { collection, picked } = read(
      'index,recipe_steps,timespans,rates\n0,[],"[array([0., 1.]), array([1., 2.], dtype=float32)]",[1.e-3 2.e-3]',
    );
    expect(collection.toCsv(picked)).toBe(
      `${HEADER}0,False,,"[[0.0, 1.0], [1.0, 2.0]]","[0.001, 0.002]"\r\n`,
    );
  });
});

describe('a file that a spreadsheet saved', () => {
  const original = example('ethanol.csv');
  const withSeparator = (separator) =>
    original.replace(/"[^"]*"|,/g, (text) => (text === ',' ? separator : text));
  const eachLine = (edit) => original.replace(/[^\r\n]+/g, edit);

  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${original}`), 0],
    [
      'UTF-16 and tabs',
      iconv.encode(withSeparator('\t').replaceAll('"', ''), 'utf-16le', { addBOM: true }),
      0,
    ],
    ['semicolons', withSeparator(';'), 0],
    ['spaces after commas', withSeparator(', '), 0],
    ['TRUE and FALSE', original.replaceAll('True', 'TRUE').replaceAll('False', 'FALSE'), 0],
    ['other headings', original.replace(HEADER, 'Index,PICKED,"Recipe Steps", Timespans ,Rates\n'), 0],
    ['another column order', eachLine((line) => line.replace(/^(\w+),(\w+),(.*)/, '$3,$2,$1')), 0],
    ['blank rows and CR line ends', original.replaceAll('\r\n', '\r,,,,\r\r'), 0],
    ['empty columns', eachLine((line) => `,${line},,`), 0],
    ['a title in Windows-1252', iconv.encode(`Größe "5 €\r\n\r\n${original}`, 'windows-1252'), 1],
    ['an extra column', eachLine((line) => `${line},note`), 1],
    ['a repeated header', original + HEADER, 1],
    ['other row numbers', original.replace(/^\d/gm, '1$&'), 1],
  ])('with %s reads the same', (_, content, warnings) => {
    expect(rewrite(content)).toBe(original);
    expect(read(content).warnings).toHaveLength(warnings);
  });
});

describe('faults', () => {
  test('every bad row is listed, at the character that is wrong', () => {
    const cases = [
      [[BREAK, '[(0, 1)]', '[1, 2]'], '[1, 2]', /equally long/],
      [[BREAK, '[(0, 1), (5, 2)]', '[1, 2]'], '(5, 2)', /reversed/],
      [[BREAK, '[(0, 1)]', '[-3e-5]'], '-3e-5', /negative/],
      [[BREAK, '[(0, 1)]', '[np.float64(nan)]'], 'nan', /finite/],
      [[BREAK, '[(0, inf)]'], 'inf', /finite/],
      [[BREAK, '[(0, 1)]', '[1e999]'], '1e999', /finite/],
      [[BREAK, '[(0, 1)]', '[process.exit(1)]'], 'process', /Expected a number/],
      [[BREAK, '[(0, 1, 2)]'], '(0, 1, 2)', /Expected 2 numbers/],
      [
        ['Break(atom_id_1="1", atom_id_2="2")<>Brake(1, 2)'],
        'Brake',
        /Unknown step "Brake". Did you mean "Break"/,
      ],
      [['Bind(atom_ix_1=1, atom_ix_2=2, atom_id_1=7)'], 'Bind', /different atoms/],
      [['Bind(atom_ix_1=1.5, atom_ix_2=2)'], '1.5', /whole number/],
      [['Bind(atom_ix_1=1)'], 'Bind', /needs atom_ix_2/],
      [['Relax(steps=5)'], 'steps', /no argument/],
      [[BREAK, undefined, undefined, 'perhaps'], 'perhaps', /True or False/],
    ];
    const csv = csvOf(...cases.map(([row]) => row));
    expect(faultsOf(() => read(csv))).toEqual(
      cases.map(([, wrong, message], row) => ({
        path: '',
        line: row + 2,
        column: csv.split('\n')[row + 1].indexOf(wrong) + 1,
        message: expect.stringMatching(message),
      })),
    );
  });

  test.each([
    ['', /empty/],
    ['{"a": 1}', /not a reaction CSV/],
    ['index,recipe_steps,rates\n', /no column timespans/],
    [`${HEADER}0,False,"Relax()`, /never closed/],
    [`${HEADER}0,False,Relax()`, /5 cells and this row 3/],
    [`${HEADER}0,False,Relax(),[(0, 1)],[1]`, /double quotes/],
    [csvOf(['', `[${'(0, 1), '.repeat(5000)}`.slice(0, 32_767)]), /Excel/],
  ])('file %# is refused with its cause', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  test('two different picks are a warning, and the last counts', () => {
    const { collection, picked, warnings } = read(
      csvOf([BREAK, '[]', '[]', 'True'], [MOVE, '[]', '[]', 'True']),
    );
    expect(picked).toBe(collection.recipes[1]);
    expect(warnings).toMatchObject([{ line: 2 }]);
  });

  test('a damaged file gives a result or located faults', () => {
    const original =
      example('ethanol.csv') +
      csvOf(
        ['[Break, ixs: (4, 6) ids: (5, 7), Move(5, 9, 4, ((1, 2, 3), 4))]'],
        ['<1,f>'],
        ['CustomTopMod(f=g)'],
      ).slice(HEADER.length);
    const pieces = fc.oneof(
      fc.constantFrom(
        '',
        '"',
        ',',
        '(',
        ')',
        '[',
        ']',
        '<>',
        '\n',
        '=',
        ':',
        'None',
        'array(',
        'np.float64(',
        '-',
        '1e999',
      ),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const edit = fc.tuple(
      fc.noBias(fc.integer({ min: HEADER.length, max: original.length })),
      fc.nat(6),
      pieces,
    );
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const text = edits.reduce(
        (soFar, [at, cut, piece]) => soFar.slice(0, at) + piece + soFar.slice(at + cut),
        original,
      );
      let parsed = null;
      const faults = faultsOf(() => {
        parsed = read(text);
      });
      for (const { line, column } of faults)
        expect(column).toBeLessThanOrEqual(text.split(/\r\n?|\n/)[line - 1].length + 1);
      if (faults.length > 0) return;
      const written = parsed.collection.toCsv(parsed.picked);
      expect(rewrite(written)).toBe(written);
    });
    fc.assert(property, { seed: 1, numRuns: 4000 });
  });

  test('any run of tokens gives a step or a located fault', () => {
    const token = fc.constantFrom(
      'Break',
      'Place',
      'Move',
      'Relax',
      'CustomTopMod',
      '(',
      '(',
      ')',
      '[',
      ']',
      ',',
      '1',
      '-1',
      "'",
      'f=',
      'ixs:',
      'new_coords=',
      'None',
      '<',
      '>',
      '<>',
      ' ',
    );
    const property = fc.property(fc.array(token, { maxLength: 12, size: 'max' }), (tokens) =>
      faultsOf(() => RecipeStep.fromString(tokens.join(''))).every(({ column }) => column >= 1),
    );
    fc.assert(property, { seed: 2, numRuns: 10_000 });
  });

  test('deep brackets do not exhaust the stack', () => {
    expect(
      faultsOf(() => read(csvOf(['['.repeat(1e5), '('.repeat(1e5), 'np.float64('.repeat(1e5)]))),
    ).toHaveLength(3);
  });
});

describe('writing', () => {
  test('numbers are spelt as Python spells them', () => {
    const rates = [0, -0, 3, 1e-4, 9.5e-5, 1.5e-7, 1e15, 1e16, 2.5e100, 5e-324];
    const csv = new RecipeCollection([timed(1, ...rates.map((rate) => [0, 1, rate]))]).toCsv();
    expect(csv).toContain(
      '[0.0, -0.0, 3.0, 0.0001, 9.5e-05, 1.5e-07, 1000000000000000.0, 1e+16, 2.5e+100, 5e-324]',
    );
  });

  test('brackets and integers are kept, also through aggregation', () => {
    const { collection } = read(
      csvOf(
        ['Place(0, [1, 2.0, 3])', '[[0, 1.0]]', '[2]'],
        ['Place(0, (1.0, 2.0, 3.0))', '[(1.0, 2)]', '[2.0]'],
      ),
    );
    collection.aggregateReactions();
    expect(collection.toCsv()).toBe(
      csvOf(['Place(ix_to_place=0, new_coords=[1, 2.0, 3])', '[[0, 1.0], (1.0, 2)]', '[2, 2.0]']),
    );
  });

  test('rows with nearly the same spans each keep their own', () => {
    const spans = ['(0.0, 1.0)', '(0.0, 1.0)', '(-0.0, 1.0)', '(-0.0, 2.0)', '[-0.0, 2.0]', '[-0.0, 2]'];
    const csv = csvOf(...spans.map((span) => [BREAK, `[${span}, (5.0, 6.0)]`, '[0.5, 0.5]']));
    expect(rewrite(csv)).toBe(csv);
  });

  test('a pick that equals no row marks the rows with its steps', () => {
    const collection = new RecipeCollection([timed(1, [0, 1, 1]), timed(2, [0, 1, 1]), timed(1, [1, 2, 1])]);
    const marks = (picked) => collection.toCsv(picked).match(/True|False/g);
    expect(marks(timed(1, [1, 2, 1]))).toEqual(['False', 'False', 'True']);
    expect(marks(timed(1, [5, 6, 1]))).toEqual(['True', 'False', 'True']);
    expect(() => marks(timed(9))).toThrow(/no recipe/);
  });

  test('any collection survives the round trip', () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    const atoms = fc.record({ atomIx1: fc.nat(), atomIx2: fc.nat() });
    const name = fc.stringMatching(/^[a-z_]\w*$/);
    const step = fc.oneof(
      atoms.map((given) => new Break(given)),
      atoms.map((given) => new Bind(given)),
      fc
        .record({ ixToPlace: fc.nat(), newCoords: fc.tuple(finite, finite, finite) })
        .map((given) => new Place(given)),
      name.map((f) => new CustomTopMod(f)),
      fc.constant(new Relax()),
    );
    const deferred = fc
      .tuple(fc.string({ unit: 'grapheme' }), name)
      .map((given) => new DeferredSteps(...given));
    const span = fc.tuple(finite, finite).map((times) => times.sort((a, b) => a - b));
    const recipe = fc
      .tuple(fc.oneof(fc.array(step), deferred), fc.array(fc.tuple(finite.map(Math.abs), span)))
      .map(
        ([steps, spans]) =>
          new ReactionRecipe(
            steps,
            spans.map(([rate]) => rate),
            spans.map(([, times]) => times),
          ),
      );
    const property = fc.property(fc.array(recipe, { minLength: 1 }), (recipes) => {
      const csv = new RecipeCollection(recipes).toCsv(recipes[0]);
      const { collection, picked } = read(Buffer.from(csv));
      expect(collection.recipes).toEqual(recipes);
      expect(collection.toCsv(picked)).toBe(csv);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });
});
