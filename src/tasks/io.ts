/** How tasks get and give bytes, without knowing where they are kept. */

/** Gives a bundle's bytes. Unless they are shared, a task on another thread takes them away. */
export type Source = () => Promise<ArrayBufferLike>;

/** Takes the next piece of an output, which is then its own. A sink that throws stops the task. */
export type Sink = (bytes: Uint8Array) => Promise<void>;

const TEXT_PIECE_LENGTH = 2 ** 18;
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
  const encoder = new TextEncoder();
  let text = '';
  for (const chunk of chunks) {
    const isText = typeof chunk === 'string';
    if (isText) text += chunk;
    if (isText && text.length < TEXT_PIECE_LENGTH) continue;
    if (text) yield encoder.encode(text);
    text = '';
    for (let at = 0; !isText && at < chunk.length; at += PIECE_BYTES)
      yield new Uint8Array(chunk.subarray(at, at + PIECE_BYTES));
  }
  if (text) yield encoder.encode(text);
}
