/** Python's literals, as autoPACK prints them into attributes. They are translated to JSON, and never evaluated. */

const TOKEN =
  /\s*(?:u?'([^']*)'|u?"([^"]*)"|([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)L?|(True|False|None)|([[(\]),]))\s*/y;
const WORDS: Record<string, string> = { True: 'true', False: 'false', None: 'null', '(': '[', ')': ']' };
const DEEPEST = 16;

/** A number, a flag, null, a string or a list of these. Anything else comes back as the text that it is. */
export function parseLiteral(text: string): unknown {
  const json: string[] = [];
  let depth = 0;
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length; ) {
    const match = TOKEN.exec(text);
    if (!match) return text;
    const [, single, double, figure, word, mark] = match;
    const token = figure
      ? String(Number(figure))
      : word || mark
        ? (WORDS[word ?? mark] ?? mark)
        : JSON.stringify(single ?? double);
    if (token === '[' && ++depth > DEEPEST) return text;
    if (token === ']') depth--;
    // As in (1,).
    if (token === ']' && json.at(-1) === ',') json.pop();
    json.push(token);
  }
  try {
    return JSON.parse(json.join(' '));
  } catch {
    return text;
  }
}
