/** BinaryCIF, decoded by Mol*. */
import {
  decodeColumn,
  decodeMsgPack,
  type EncodedCategory,
  type EncodedData,
  type EncodedFile,
} from '../../bundled/molstar.js';
import { type ReadingOptions, structureError } from '../structure-file.js';
import { type CifColumn, type CifTable, type CifTables, categoryNamed } from './cif-table.js';

/** In MessagePack. */
const LIST_OF_TWO = Uint8Array.of(0x92);
const END = Buffer.from('\xa3end', 'latin1');

export function readBinaryCif(bytes: Uint8Array, { checkAtoms }: ReadingOptions): CifTables {
  const entries = decoding(() => {
    // The decoder reads past the end without complaint, so a word is put after the file, in a list of two.
    const [{ dataBlocks }, last]: [EncodedFile, unknown] = decodeMsgPack(
      new Uint8Array(Buffer.concat([LIST_OF_TWO, bytes, END])),
    );
    if (last !== 'end') throw new RangeError('The file ends early');
    const block = dataBlocks.find(({ categories }) =>
      categories.some(({ name }) => categoryNamed(name) === 'atom_site'),
    );
    return (block?.categories ?? []).map((category) => ({ name: categoryNamed(category.name), category }));
  });
  return Object.fromEntries(
    entries.flatMap(({ name, category }) => {
      if (!name) return [];
      checkAtoms(category.rowCount);
      return [[name, tableOf(category)]];
    }),
  );
}

function tableOf({ rowCount, columns }: EncodedCategory): CifTable {
  const decode = (data: EncodedData): unknown[] => {
    checkSizes(data.encoding, rowCount);
    const values = decodeColumn(data);
    if (values.length !== rowCount) throw new RangeError('A column has the wrong length');
    return values;
  };
  const column = (name: string): CifColumn | undefined => {
    const found = columns.find((each) => each.name.toLowerCase() === name);
    if (!found) return undefined;
    const [values, mask] = [decode(found.data), found.mask && decode(found.mask)];
    // Coordinates are decimals that were decoded to single precision.
    const textOf = values instanceof Float32Array ? (value: unknown) => Number(value).toPrecision(7) : String;
    return (row) => (mask?.[row] ? '' : textOf(values[row] ?? ''));
  };
  return { rows: rowCount, column: (name) => decoding(() => column(name)), lineOf: () => undefined };
}

/** A few bytes can announce a run of any length. Run lengths take at most two numbers a row. */
function checkSizes(encodings: EncodedData['encoding'], rows: number): void {
  for (const encoding of encodings) {
    if ('srcSize' in encoding && !(encoding.srcSize <= 2 * rows + 2))
      throw new RangeError('A column is too long');
    if (encoding.kind === 'StringArray')
      checkSizes([...encoding.dataEncoding, ...encoding.offsetEncoding], rows);
  }
}

function decoding<T>(decode: () => T): T {
  try {
    return decode();
  } catch {
    throw structureError('This BinaryCIF file is damaged or cut short.');
  }
}
