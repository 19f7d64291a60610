/** How tasks get and give bytes, without knowing where they are kept. */
import { blocksOf, joinBytes } from '../memory/blocks.js';

/** Gives a bundle's bytes. Unless they are shared, a task on another thread takes them away. */
export type Source = () => Promise<ArrayBufferLike>;

/** Takes the next piece of an output, which is then its own. A sink that throws stops the task. */
export type Sink = (bytes: Uint8Array) => Promise<void>;

const LEAST_PIECE_BYTES = 2 ** 18;

/** Makes each piece while the one before is being written. */
export async function writeChunks(sink: Sink, chunks: Iterable<string | Uint8Array>): Promise<void> {
  let writing: Promise<void> | undefined;
  for (const piece of blocksOf(chunks, LEAST_PIECE_BYTES)) {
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
  return joinBytes(pieces);
}
