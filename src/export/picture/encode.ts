import { crc32, deflateSync } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const [BITS, TRUE_COLOR, FILTER_UP] = [8, 2, 2];

/** A PNG of rows of red, green and blue. */
export function encodePng(pixels: Uint8Array, width: number): Buffer {
  const stride = 3 * width;
  const height = pixels.length / stride;
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, BITS, TRUE_COLOR, 0, 0, 0]);
  header.writeUInt32BE(height, header.writeUInt32BE(width));
  const filtered = new Uint8Array(pixels.length + height);
  for (let row = 0; row < height; row++) {
    filtered[row * (stride + 1)] = FILTER_UP;
    for (let at = row * stride; at < (row + 1) * stride; at++)
      filtered[at + row + 1] = pixels[at] - (row > 0 ? pixels[at - stride] : 0);
  }
  const data = deflateSync(filtered, { level: 3 });
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('IDAT', data),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.from(`size${type}`), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}
