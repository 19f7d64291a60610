/** A zip that is written as it is made. */
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { Zip, type ZipInputFile, zipSync } from 'fflate';
import { invalid } from '../input/fault.js';
import { blocksOf } from '../memory/blocks.js';
import type { Chunks } from './source.js';

/** `runs` suits voxels that are mostly empty: it looks only for repeats of one byte, which is quicker. */
export type ZipEntry = [name: string, content: Chunks, compression?: 'runs'];

/** Fixed, so that the same packing gives the same bytes. Zip files hold local time. */
const MODIFIED = new Date(2000, 0, 1);
/** Without the Zip64 extension. */
const MOST_BYTES = 2 ** 32 - 1;
const MOST_FILES = 2 ** 16 - 1;
const BLOCK_BYTES = 2 ** 20;
const DEFLATE = 8;

export function* zipped(files: Iterable<ZipEntry>): Generator<Uint8Array> {
  const writer = new ZipWriter();
  yield* writer.add(files);
  yield* writer.end();
}

/** For Mol*, which takes a file's size from the header before it, where a streamed zip cannot yet have it. */
export function zippedWhole(files: Iterable<ZipEntry>): Uint8Array {
  const contents = Array.from(files, ([name, chunks]) => [
    name,
    Buffer.concat([...blocksOf(chunks, BLOCK_BYTES)]),
  ]);
  return zipSync(Object.fromEntries(contents), { level: 1, mtime: MODIFIED });
}

/** For files that become known a few at a time. Each method yields the zip's next bytes. */
export class ZipWriter {
  private readonly ready: Uint8Array[] = [];
  private files = 0;
  private bytes = 0;
  private readonly zip = new Zip((error, bytes) => {
    if (error) throw error;
    this.bytes += bytes.length;
    this.ready.push(bytes);
  });

  *add(files: Iterable<ZipEntry>): Generator<Uint8Array> {
    for (const [filename, chunks, compression] of files) {
      if (++this.files > MOST_FILES)
        throw invalid(
          `A zip holds up to ${MOST_FILES.toLocaleString('en')} files, which is too few for this.`,
          '/format',
        );
      const entry: ZipInputFile = { filename, size: 0, crc: 0, compression: DEFLATE, mtime: MODIFIED };
      this.zip.add(entry);
      const strategy = compression === 'runs' ? constants.Z_RLE : constants.Z_DEFAULT_STRATEGY;
      // zlib is several times faster than fflate. Blocks that end on a byte join into one stream, as in pigz.
      const add = (block: Uint8Array, isLast: boolean): void => {
        entry.size += block.length;
        entry.crc = crc32(block, entry.crc);
        if (Math.max(entry.size, this.bytes) > MOST_BYTES)
          throw invalid(`${filename} is too large for a zip, which holds files of up to 4 GB.`, '/format');
        // Digits hardly shrink further at the slower levels.
        const finishFlush = isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
        entry.ondata?.(null, deflateRawSync(block, { level: 1, strategy, finishFlush }), isLast);
      };
      for (const block of blocksOf(chunks, BLOCK_BYTES)) {
        add(block, false);
        yield* this.ready.splice(0);
      }
      add(new Uint8Array(), true);
    }
  }

  *end(): Generator<Uint8Array> {
    this.zip.end();
    yield* this.ready;
  }
}
