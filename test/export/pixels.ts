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
  for (let row = 0; row < height; row++) unfilter(data, row * stride, stride, step);
  const at = (x, y) => {
    const first = y * stride + 1 + step * x;
    return [data[first], data[first + 1], data[first + 2]];
  };
  return { width, height, at };
}

/** Undoes the filter of the row at `start`, whose first byte names it. */
function unfilter(data, start, stride, step) {
  const filter = data[start];
  for (let at = start + 1; filter > 0 && at < start + stride; at++) {
    const left = at > start + step ? data[at - step] : 0;
    const up = start > 0 ? data[at - stride] : 0;
    if (filter < 4) data[at] += filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
    else data[at] += paeth(left, up, start > 0 && at > start + step ? data[at - stride - step] : 0);
  }
}

function paeth(left, up, corner) {
  const [toLeft, toUp, toCorner] = [
    Math.abs(up - corner),
    Math.abs(left - corner),
    Math.abs(left + up - 2 * corner),
  ];
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

/** By which of red, green and blue stand out, as bits. */
const HUES = ['grey', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan'];

export function hueOf(channels) {
  const [least, most] = [Math.min(...channels), Math.max(...channels)];
  if (most - least < 30) return most < 70 ? 'black' : least > 250 ? 'white' : 'grey';
  return HUES[channels.reduce((sum, value, channel) => sum + ((2 * value > least + most) << channel), 0)];
}

/** The pixels of some hues between two rows. */
export const patchOf = (image, hues, rows) => patchWhere(image, (pixel) => hues.includes(hueOf(pixel)), rows);

/** Tests whether a pixel is a lighter or darker shade of a colour: within 3° of it, and not nearly black. */
export const isShadeOf = (color) => (pixel) => {
  const along = pixel.reduce((sum, value, at) => sum + value * color[at], 0) / Math.hypot(...color);
  return along > 60 && along > Math.cos(Math.PI / 60) * Math.hypot(...pixel);
};

/** The pixels that pass a test, between two rows: how many, the middle of their bounds, and its size. */
export function patchWhere({ width, height, at }, passes, [top, bottom] = [0, height]) {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  let pixels = 0;
  for (let y = top; y < bottom; y++) {
    for (let x = 0; x < width; x++) {
      if (!passes(at(x, y))) continue;
      pixels++;
      for (const [axis, value] of [x, y].entries())
        [low[axis], high[axis]] = [Math.min(low[axis], value), Math.max(high[axis], value + 1)];
    }
  }
  const middle = low.map((value, axis) => (value + high[axis]) / 2);
  return { pixels, middle, size: low.map((value, axis) => high[axis] - value) };
}
