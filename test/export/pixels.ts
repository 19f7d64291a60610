import { crc32, inflateSync } from 'node:zlib';
import { expect } from 'vitest';

/** Reads an 8-bit PNG. `at` gives a pixel's red, green and blue. */
export function readPng(bytes) {
  expect(bytes.toString('latin1', 0, 8)).toBe('\x89PNG\r\n\x1a\n');
  const pieces = [];
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const end = at + 8 + bytes.readUInt32BE(at);
    expect(bytes.readUInt32BE(end)).toBe(crc32(bytes.subarray(at + 4, end)));
    if (bytes.toString('latin1', at + 4, at + 8) === 'IDAT') pieces.push(bytes.subarray(at + 8, end));
  }
  const [width, height, step] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20), bytes[25] === 6 ? 4 : 3];
  const [data, stride] = [inflateSync(Buffer.concat(pieces)), step * width + 1];
  expect(data).toHaveLength(stride * height);
  for (let row = 0; row < height; row++) {
    for (let column = 1; column < stride; column++) {
      const at = row * stride + column;
      const left = column > step ? data[at - step] : 0;
      const up = row > 0 ? data[at - stride] : 0;
      const corner = row > 0 && column > step ? data[at - stride - step] : 0;
      const miss = (value) => Math.abs(left + up - corner - value);
      const paeth = [up, corner].reduce((best, value) => (miss(value) < miss(best) ? value : best), left);
      data[at] += [0, left, up, (left + up) >> 1, paeth][data[row * stride]];
    }
  }
  const at = (x, y) => [0, 1, 2].map((channel) => data[y * stride + 1 + step * x + channel]);
  return { width, height, at };
}

/** By which of red, green and blue stand out, as bits. */
const HUES = ['grey', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan'];

export function hueOf(channels) {
  const [least, most] = [Math.min(...channels), Math.max(...channels)];
  if (most - least < 30) return most < 70 ? 'black' : least > 250 ? 'white' : 'grey';
  return HUES[channels.reduce((sum, value, channel) => sum + ((2 * value > least + most) << channel), 0)];
}

/** The pixels of some hues between two rows: how many, the middle of their bounds, and its size. */
export function patchOf({ width, height, at }, hues, [top, bottom] = [0, height]) {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  let pixels = 0;
  for (let y = top; y < bottom; y++) {
    for (let x = 0; x < width; x++) {
      if (!hues.includes(hueOf(at(x, y)))) continue;
      pixels++;
      for (const [axis, value] of [x, y].entries())
        [low[axis], high[axis]] = [Math.min(low[axis], value), Math.max(high[axis], value + 1)];
    }
  }
  const middle = low.map((value, axis) => (value + high[axis]) / 2);
  return { pixels, middle, size: low.map((value, axis) => high[axis] - value) };
}
