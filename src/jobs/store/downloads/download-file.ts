/**
 * A download on disk: its bytes, then a CRC-32 for each block of them. A block is checked as it is
 * served, so a repeat or a range starts at once and still sends nothing damaged.
 */
import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import type { Sink } from '../../../tasks/io.js';

const BLOCK_BYTES = 2 ** 18;
const SUM_BYTES = 4;

export async function writeDownload(file: FileHandle, write: (sink: Sink) => Promise<void>): Promise<void> {
  const sums: number[] = [];
  let written = 0;
  await write((piece) => {
    for (let at = 0; at < piece.length; ) {
      const block = Math.floor(written / BLOCK_BYTES);
      const part = piece.subarray(at, at + BLOCK_BYTES - (written % BLOCK_BYTES));
      sums[block] = crc32(part, sums[block] ?? 0);
      at += part.length;
      written += part.length;
    }
    return file.writeFile(piece);
  });
  await file.writeFile(Buffer.from(Uint32Array.from(sums).buffer));
}

/** An open download, which any number of responses may read at once. */
export class DownloadFile {
  readonly bytes: number;
  /** Follows from the content alone, so every process gives the same. */
  readonly tag: string;
  private readonly file: FileHandle;
  private readonly sums: Uint32Array;
  private readonly discard: () => Promise<void>;
  private users = 1;

  private constructor(file: FileHandle, bytes: number, sums: Uint32Array, discard: () => Promise<void>) {
    this.file = file;
    this.bytes = bytes;
    this.sums = sums;
    this.discard = discard;
    this.tag = createHash('sha256').update(`${bytes}`).update(sums).digest('hex').slice(0, 32);
  }

  /** `discard` is called when a block turns out to be damaged. */
  static async of(file: FileHandle, discard: () => Promise<void>): Promise<DownloadFile> {
    const { size } = await file.stat();
    const sums = new Uint32Array(Math.ceil(size / (BLOCK_BYTES + SUM_BYTES)));
    const bytes = Math.max(0, size - sums.byteLength);
    await file.read(sums, 0, sums.byteLength, bytes);
    return new DownloadFile(file, bytes, sums, discard);
  }

  /** A file that was cut short, or is small and damaged, fails this at the cost of one block. */
  async startsSoundly(): Promise<boolean> {
    return this.bytes > 0 && (await this.readBlock(0)) !== undefined;
  }

  /** From `start` up to, but without, `end`. */
  async *read(start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < end; ) {
      const block = await this.readBlock(Math.floor(at / BLOCK_BYTES));
      if (!block) {
        await this.discard();
        throw new Error('A cached download was damaged. The next request writes it again.');
      }
      const piece = block.subarray(at % BLOCK_BYTES).subarray(0, end - at);
      at += piece.length;
      yield piece;
    }
  }

  /** Each call needs a `close` of its own. */
  share(): void {
    this.users++;
  }

  close(): void {
    if (--this.users === 0) this.file.close().catch(() => {});
  }

  private async readBlock(index: number): Promise<Uint8Array | undefined> {
    const start = index * BLOCK_BYTES;
    const block = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, this.bytes - start));
    const { bytesRead } = await this.file.read(block, 0, block.length, start);
    return bytesRead === block.length && crc32(block) === this.sums[index] ? block : undefined;
  }
}
