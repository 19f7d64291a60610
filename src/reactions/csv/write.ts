import type { SpanTable } from '../spans.js';
import { COLUMNS } from './header.js';
import { RATE_POSITION, spellNumber, spellTuple } from './spelling.js';

/** A row for each recipe, as KIMMDY 8.3 writes it. `steps` holds the text of each steps cell. */
export function* writeCsv(
  steps: string[],
  spans: SpanTable,
  isPicked: (row: number) => boolean,
): Generator<string> {
  const { offsets, rates, spellings } = spans;
  const spellSpan = spanSpeller(spans);
  yield `${COLUMNS.join(',')}\r\n`;
  for (const [row, text] of steps.entries()) {
    const spanTexts: string[] = [];
    const rateTexts: string[] = [];
    for (let span = offsets[row]; span < offsets[row + 1]; span++) {
      spanTexts.push(spellSpan(span, span - offsets[row]));
      rateTexts.push(spellNumber(rates[span], spellings[span], RATE_POSITION));
    }
    const cells = [text, `[${spanTexts.join(', ')}]`, `[${rateTexts.join(', ')}]`];
    yield `${row},${isPicked(row) ? 'True' : 'False'},${cells.map(quoted).join(',')}\r\n`;
  }
}

/** Most plugins give every row the same spans, so the text of the last span at each position in a row is kept. */
function spanSpeller({ starts, ends, spellings }: SpanTable): (span: number, position: number) => string {
  const last: { span: number; text: string }[] = [];
  // `Object.is`, since -0 is spelt with its sign.
  const areAlike = (a: number, b: number): boolean =>
    Object.is(starts[a], starts[b]) && Object.is(ends[a], ends[b]) && spellings[a] === spellings[b];
  return (span, position) => {
    if (position === last.length || !areAlike(last[position].span, span))
      last[position] = { span, text: spellTuple([starts[span], ends[span]], spellings[span]) };
    return last[position].text;
  };
}

function quoted(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
