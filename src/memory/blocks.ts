/** Gathers a writer's chunks of text and bytes into blocks that are worth a message, a write or a call to zlib. */

/** Longer chunks are cut, so that no large column is copied whole. */
const MOST_CHUNK_BYTES = 2 ** 22;

/** Copies, each with a buffer to itself. All but the last have at least `leastBytes`. */
export function* blocksOf(chunks: Iterable<string | Uint8Array>, leastBytes: number): Generator<Uint8Array> {
  let pending: Uint8Array[] = [];
  let length = 0;
  for (const chunk of asBytes(chunks, leastBytes)) {
    length += chunk.length;
    // The writer may use a chunk's bytes again for the next.
    pending.push(length < leastBytes ? Buffer.from(chunk) : chunk);
    if (length < leastBytes) continue;
    yield joinBytes(pending);
    [pending, length] = [[], 0];
  }
  if (length > 0) yield joinBytes(pending);
}

/** Unlike `Buffer.concat`, it never shares Node's pool, so the result can move to another thread. */
export function joinBytes(pieces: Uint8Array[]): Buffer {
  const bytes = Buffer.allocUnsafeSlow(pieces.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

/** Text is joined first, since encoding line by line is slow. */
function* asBytes(chunks: Iterable<string | Uint8Array>, textLength: number): Generator<Uint8Array> {
  let text = '';
  for (const chunk of chunks) {
    const isText = typeof chunk === 'string';
    if (isText) text += chunk;
    if (isText && text.length < textLength) continue;
    if (text) yield Buffer.from(text);
    text = '';
    for (let at = 0; !isText && at < chunk.length; at += MOST_CHUNK_BYTES)
      yield chunk.subarray(at, at + MOST_CHUNK_BYTES);
  }
  if (text) yield Buffer.from(text);
}
