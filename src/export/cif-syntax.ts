export function* loop(category: string, fields: string, rows: Iterable<string>): Generator<string> {
  yield '#\nloop_\n';
  for (const field of fields.split(' ')) yield `_${category}.${field}\n`;
  for (const row of rows) yield `${row}\n`;
}

/** CIF has no escapes: a value is kept to one line, between delimiters that it does not hold. */
export function quoted(name: string): string {
  const text = name.replace(/\p{Cc}/gu, ' ');
  const quote = ["'", '"'].find((mark) => !text.includes(mark));
  return quote ? quote + text + quote : `\n;${text}\n;`;
}

/** Bare, where that is safe. */
export function cifValue(text: string): string {
  if (text === '') return '.';
  return /^[A-Za-z\d][\w+*'-]*$/.test(text) && !/^(data|loop|save|stop|global)_|'/i.test(text)
    ? text
    : quoted(text);
}
