import { open } from 'node:fs/promises';

/** A whole file, in a buffer of its own that can move to a thread: what a `Source` gives. */
export async function readBytes(path: string): Promise<ArrayBuffer> {
  await using file = await open(path);
  const bytes = new Uint8Array((await file.stat()).size);
  // In steps, since one read is limited to 2 GiB.
  for (let filled = 0; filled < bytes.length; ) {
    const { bytesRead } = await file.read(bytes, filled, Math.min(bytes.length - filled, 2 ** 30));
    if (bytesRead === 0) throw new Error(`${path} ended early`);
    filled += bytesRead;
  }
  return bytes.buffer;
}
