/** How tasks get and give bytes, without knowing where they are kept. */

/** Gives a bundle's bytes. Unless they are shared, a task on another thread takes them away. */
export type Source = () => Promise<ArrayBufferLike>;

/** Takes the next piece of an output, which is then its own. A sink that throws stops the task. */
export type Sink = (bytes: Uint8Array) => Promise<void>;

/** Shorter chunks are joined, since each piece costs a message and a write. */
const SHORT_LENGTH = 2 ** 18;
const PIECE_BYTES = 2 ** 22;

/** Makes each piece while the one before is being written. */
export async function writeChunks(sink: Sink, chunks: Iterable<string | Uint8Array>): Promise<void> {
  let writing: Promise<void> | undefined;
  for (const piece of piecesOf(chunks)) {
    await writing;
    writing = sink(piece);
    // If making the next piece throws, nobody awaits this one.
    writing.catch(() => {});
  }
  await writing;
}

/** All that `write` gives to its sink, in a buffer of its own. */
export async function collectBytes(write: (sink: Sink) => Promise<unknown>): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  await write(async (piece) => void pieces.push(piece));
  const bytes = Buffer.alloc(pieces.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

/** Copies, each with a buffer to itself that can move to another thread. */
function* piecesOf(chunks: Iterable<string | Uint8Array>): Generator<Uint8Array> {
  const joined = new Uint8Array(SHORT_LENGTH);
  let filled = 0;
  for (const chunk of asBytes(chunks)) {
    if (filled > 0 && filled + chunk.length > SHORT_LENGTH) {
      yield joined.slice(0, filled);
      filled = 0;
    }
    if (chunk.length < SHORT_LENGTH) {
      joined.set(chunk, filled);
      filled += chunk.length;
    } else {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES)
        yield new Uint8Array(chunk.subarray(at, at + PIECE_BYTES));
    }
  }
  if (filled > 0) yield joined.slice(0, filled);
}

function* asBytes(chunks: Iterable<string | Uint8Array>): Generator<Uint8Array> {
  let text = '';
  for (const chunk of chunks) {
    const isText = typeof chunk === 'string';
    if (isText) text += chunk;
    if (isText && text.length < SHORT_LENGTH) continue;
    if (text) yield Buffer.from(text);
    text = '';
    if (!isText) yield chunk;
  }
  if (text) yield Buffer.from(text);
}
