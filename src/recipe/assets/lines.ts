import { type InputError, refusal } from '../../input/fault.js';
import { describeValue } from '../../input/schema-fault.js';

export function assetError(message: string, line?: number): InputError {
  return refusal('invalid', message, { line });
}

/** The words of each line that has any, with `#` comments cut. */
export function* wordsByLine(text: string): Generator<{ line: number; words: string[] }> {
  let line = 0;
  for (const raw of text.split(/\r\n?|\n/)) {
    line++;
    const comment = raw.indexOf('#');
    const content = (comment < 0 ? raw : raw.slice(0, comment)).trim();
    if (content !== '') yield { line, words: content.split(/\s+/) };
  }
}

export function parseNumber(word: string | undefined, line: number | undefined): number {
  const value = Number(word);
  if (Math.abs(value) <= 1e15) return value;
  const found = word === undefined ? 'the end of the line' : describeValue(word);
  const hint = word !== undefined && /^-?\d+,\d+$/.test(word) ? ' Write decimals with a point.' : '';
  throw assetError(`Expected a number; found ${found}.${hint}`, line);
}
