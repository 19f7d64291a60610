import { expect, test } from 'vitest';
import { jsonTuples, rows } from '../../src/export/rows.js';
import { Random } from '../../src/geometry/random.js';
import { writeChunks } from '../../src/tasks/io.js';

async function piecesOf(chunks) {
  const pieces = [];
  await writeChunks(async (piece) => void pieces.push(piece), chunks);
  return pieces;
}

test('text and bytes of any length arrive in order, in pieces that each own their buffer', async () => {
  const random = new Random(1);
  const lengths = [0, 1, 700, 2 ** 17, 2 ** 18 - 1, 2 ** 18, 2 ** 22 + 1];
  const chunks = Array.from({ length: 60 }, (_, index) => {
    const length = lengths[random.below(lengths.length)];
    return random.uniform() < 0.5 ? `Å${index}`.padEnd(length, '.') : Buffer.alloc(length, index);
  });
  const pieces = await piecesOf(chunks);
  expect(Buffer.concat(pieces).equals(Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))))).toBe(true);
  expect(pieces.filter(({ length, buffer }) => length === 0 || length !== buffer.byteLength)).toEqual([]);
});

test('a thousand short tables are written as one piece', async () => {
  function* tables() {
    for (let table = 0; table < 1000; table++) yield* jsonTuples(Float64Array.of(table, 0.5), 2);
  }
  const pieces = await piecesOf(tables());
  expect(pieces.map((piece) => Buffer.from(piece).toString())).toEqual([
    Array.from({ length: 1000 }, (_, table) => `[[${table},0.5]]`).join(''),
  ]);
});

test("tables that are written side by side keep out of each other's bytes", () => {
  const table = (letter) => rows(3, (out) => out.ascii(letter));
  expect([...table('a')]).toHaveLength(1);
  const pieces = ['b', 'c'].map((letter) => table(letter).next().value);
  expect(pieces.map((piece) => Buffer.from(piece).toString())).toEqual(['bbb', 'ccc']);
});
