/**
 * A bundle is plain data with typed arrays in it, laid out as one block of bytes: a JSON manifest,
 * then each array as a column. It is how results are stored and how plans are shared between
 * threads. Opening one copies no column.
 *
 * Bytes: "MESOPACK", the manifest's length (uint32), four zeros (in a store, a checksum), the manifest,
 * the columns. Each piece is padded to 8 bytes. Numbers are little-endian.
 */

const COLUMN_TYPES = { Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array };
const TYPE_NAMES = Object.keys(COLUMN_TYPES) as (keyof typeof COLUMN_TYPES)[];
const MAGIC = 'MESOPACK';
const HEADER_BYTES = 16;
const LARGE_PIECE_BYTES = 2 ** 18;

/** Stands for a column in the manifest. `offset` is in bytes from the first column. */
interface ColumnReference {
  $column: keyof typeof COLUMN_TYPES;
  offset: number;
  length: number;
}

/**
 * The bundle as pieces to write in order: large arrays are not copied. Bytes must be a
 * plain Uint8Array, since a Buffer turns itself into JSON.
 */
export function bundlePieces(value: unknown): Uint8Array[] {
  return joinSmall(piecesOf(value));
}

function piecesOf(value: unknown): Uint8Array[] {
  const columns: Uint8Array[] = [];
  const references = new Map<ArrayBufferView, ColumnReference>();
  let offset = 0;

  function refer(column: ArrayBufferView): ColumnReference {
    const type = TYPE_NAMES.find((name) => column instanceof COLUMN_TYPES[name]);
    if (!type) throw new TypeError(`A bundle cannot hold a ${column.constructor.name}`);
    const length = column.byteLength / COLUMN_TYPES[type].BYTES_PER_ELEMENT;
    const reference = { $column: type, offset, length };
    columns.push(new Uint8Array(column.buffer, column.byteOffset, column.byteLength));
    if (column.byteLength % 8 > 0) columns.push(padding(column.byteLength));
    offset += aligned(column.byteLength);
    references.set(column, reference);
    return reference;
  }

  const manifest = Buffer.from(
    JSON.stringify(value, (_key, item: unknown) => {
      if (ArrayBuffer.isView(item)) return references.get(item) ?? refer(item);
      return item;
    }),
  );
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(MAGIC);
  header.writeUInt32LE(manifest.length, MAGIC.length);
  return [header, manifest, padding(manifest.length), ...columns];
}

/** Each piece costs a write of its own. */
function joinSmall(pieces: Uint8Array[]): Uint8Array[] {
  const runs: Uint8Array[][] = [[]];
  for (const piece of pieces) {
    if (piece.length < LARGE_PIECE_BYTES) runs[runs.length - 1].push(piece);
    else runs.push([piece], []);
  }
  return runs
    .map((run) => (run.length === 1 ? run[0] : Buffer.concat(run)))
    .filter((piece) => piece.length > 0);
}

export function shareBundle(value: unknown): SharedArrayBuffer {
  const pieces = piecesOf(value);
  const bytes = new Uint8Array(new SharedArrayBuffer(pieces.reduce((sum, piece) => sum + piece.length, 0)));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes.buffer;
}

export function openBundle<T>(buffer: ArrayBufferLike): T {
  const bytes = Buffer.from(buffer);
  if (bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) throw new Error('This is not a mesopack bundle');
  const manifestBytes = bytes.readUInt32LE(MAGIC.length);
  const firstColumn = HEADER_BYTES + aligned(manifestBytes);
  // A walk of our own, since a reviver makes JSON.parse several times slower.
  const revive = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item;
    const { $column, offset, length } = item as ColumnReference;
    if (typeof $column === 'string')
      return new COLUMN_TYPES[$column](buffer as ArrayBuffer, firstColumn + offset, length);
    const node = item as Record<string, unknown>;
    for (const key of Object.keys(node)) if (typeof node[key] === 'object') node[key] = revive(node[key]);
    return node;
  };
  return revive(JSON.parse(bytes.toString('utf8', HEADER_BYTES, HEADER_BYTES + manifestBytes))) as T;
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / 8) * 8;
}

function padding(bytes: number): Uint8Array {
  return new Uint8Array(aligned(bytes) - bytes);
}
