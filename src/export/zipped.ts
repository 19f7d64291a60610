/** A zip that is written as it is made. */
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';
import { invalid } from '../input/fault.js';
import type { Chunks } from './source.js';

/** Fixed, so that the same packing gives the same bytes. Zip files hold local time. */
const MODIFIED = new Date(2000, 0, 1);
/** Without the Zip64 extension. */
const MOST_BYTES = 2 ** 32 - 1;
const BLOCK_BYTES = 2 ** 20;
const DEFLATE = 8;

export function* zipped(files: Iterable<[name: string, content: Chunks]>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const [filename, chunks] of files) {
    const entry: ZipInputFile = { filename, size: 0, crc: 0, compression: DEFLATE, mtime: MODIFIED };
    zip.add(entry);
    // zlib is several times faster than fflate. Blocks that end on a byte join into one stream, as in pigz.
    const add = (block: Uint8Array, isLast: boolean): void => {
      entry.size += block.length;
      entry.crc = crc32(block, entry.crc);
      if (entry.size > MOST_BYTES)
        throw invalid(`${filename} is too large for a zip, which holds files of up to 4 GB.`, '/format');
      // Digits hardly shrink further at the slower levels.
      const finishFlush = isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
      entry.ondata?.(null, deflateRawSync(block, { level: 1, finishFlush }), isLast);
    };
    for (const block of blocksOf(chunks)) {
      add(block, false);
      yield* ready.splice(0);
    }
    add(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

function* blocksOf(chunks: Chunks): Generator<Uint8Array> {
  let pending: Uint8Array[] = [];
  let length = 0;
  for (const chunk of chunks) {
    pending.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    length += chunk.length;
    if (length < BLOCK_BYTES) continue;
    yield Buffer.concat(pending);
    [pending, length] = [[], 0];
  }
  if (length > 0) yield Buffer.concat(pending);
}
