import type * as Loaders from '../../bundled/three-loaders.js';
import { onDemand } from '../../input/on-demand.js';
import { decodeText } from '../../input/text.js';
import type { Geometry } from './geometry.js';
import { assetError, parseNumber, wordsByLine } from './lines.js';

const loaders = onDemand<typeof Loaders>('#three-loaders');

// The loaders skip what they cannot read and trust every count, so files are checked first.

export function parseStl(bytes: Uint8Array): Geometry[] {
  const announced =
    bytes.length >= 84 ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true) : -1;
  if (84 + 50 * announced === bytes.length)
    return load(({ STLLoader }) => new STLLoader().parse(bytes.slice().buffer));
  const text = decodeText(bytes).trimStart();
  if (!text.startsWith('solid') || text.includes('\0')) {
    throw assetError('This is not an STL file, or it is cut short: its size does not match its header.');
  }
  for (const { line, words } of wordsByLine(decodeText(bytes))) {
    if (words[0] === 'vertex') for (const word of [1, 2, 3]) parseNumber(words[word], line);
  }
  // Padded, since the loader reads a binary header's worth before it decides.
  return load(({ STLLoader }) => new STLLoader().parse(new TextEncoder().encode(text.padEnd(84)).buffer));
}

export function parsePly(bytes: Uint8Array): Geometry[] {
  const text = decodeText(bytes);
  const header = /^ply\s[\s\S]*?end_header/.exec(text)?.[0];
  if (!header) throw assetError('This is not a PLY file: it has no header.', 1);
  const counts = Array.from(header.matchAll(/^element\s+\S+\s+(\d+)/gm), ([, count]) => Number(count));
  const rows = counts.reduce((sum, count) => sum + count, 0);
  const isText = /^format\s+ascii/m.test(header);
  if (rows > (isText ? countRows(text, header.split(/\r\n?|\n/).length) : bytes.length)) {
    throw assetError('The file is shorter than its header announces.');
  }
  const source = isText ? new TextEncoder().encode(text) : bytes.slice();
  return load(({ PLYLoader }) => new PLYLoader().parse(source.buffer), true);
}

function countRows(text: string, headerLines: number): number {
  let rows = 0;
  for (const { line, words } of wordsByLine(text)) {
    if (line <= headerLines) continue;
    for (const word of words) parseNumber(word, line);
    rows++;
  }
  return rows;
}

function load(parse: (from: typeof Loaders) => Loaders.BufferGeometry, isIndexed = false): Geometry[] {
  const from = loaders();
  let geometry: Loaders.BufferGeometry;
  try {
    geometry = parse(from);
  } catch {
    throw assetError('The file is damaged or cut short.');
  }
  const vertices = Float64Array.from(geometry.getAttribute('position')?.array ?? []);
  // With per-face colours or texture coordinates, the PLY loader lists each corner.
  const listsCorners = !isIndexed || geometry.hasAttribute('color') || geometry.hasAttribute('uv');
  const faces = geometry.index
    ? Int32Array.from(geometry.index.array)
    : new Int32Array(listsCorners ? 3 * Math.floor(vertices.length / 9) : 0).map((_, corner) => corner);
  if (!vertices.every(Number.isFinite)) throw assetError('A vertex is not a finite number.');
  if (faces.some((corner) => corner < 0 || 3 * corner >= vertices.length)) {
    throw assetError('A face uses a vertex that the file does not have.');
  }
  return [{ names: [], vertices, faces }];
}
