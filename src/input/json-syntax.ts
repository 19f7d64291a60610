/** Says what is wrong with a file that is not JSON, in terms of what its author most likely did. */

const SYNTAX_MESSAGES: Record<string, string> = {
  InvalidSymbol: 'Unexpected text. Names and strings need straight double quotes.',
  InvalidNumberFormat: 'This is not a valid number.',
  PropertyNameExpected: 'Expected a name in double quotes.',
  ValueExpected: 'Expected a value.',
  ColonExpected: 'Expected a colon.',
  CommaExpected: 'Expected a comma before this.',
  CloseBraceExpected: 'Expected a closing "}".',
  CloseBracketExpected: 'Expected a closing "]".',
  EndOfFileExpected: 'Unexpected text after the end of the document.',
  UnexpectedEndOfComment: 'This comment is never closed.',
  UnexpectedEndOfString: 'This string is never closed.',
  UnexpectedEndOfNumber: 'This number is incomplete.',
  InvalidUnicode: 'A \\u escape needs four hexadecimal digits.',
  InvalidEscapeCharacter: 'Unknown escape. Write a backslash as \\\\.',
  InvalidCharacter: 'A string cannot hold a raw tab or control character.',
};

/** Mistakes that the parser takes for one stray word, which does not derail it. `$&` is the word. */
const KNOWN_WORDS: [RegExp, string][] = [
  [
    /^[-+]?(NaN|Infinity|inf)\b/i,
    '$& is not a number that JSON can hold. Write a finite number, or leave the key out.',
  ],
  [/^(True|False|None|undefined)\b/, '$& is not JSON, which has true, false and null.'],
  [/^(```|~~~)/, 'This line is a Markdown code fence ($&), not JSON. Delete it.'],
  [
    /^[\u00a0\u200b\ufeff]/,
    'This is an invisible character, such as a no-break space. Retype the space here.',
  ],
  [/^#/, 'A comment starts with //, not with $&.'],
];

const OTHER_ENCODING =
  'This line is not UTF-8. Its encoding may be Shift-JIS, GBK or Big5, whose letters can hold a backslash. Save the file as UTF-8.';

/** `rest` is the line from the fault on. */
export function describeSyntaxError(code: string, rest: string, isEncodingGuessed: boolean): string {
  if (isEncodingGuessed && /[\u0080-\uffff]\\/.test(rest)) return OTHER_ENCODING;
  for (const [pattern, message] of KNOWN_WORDS) {
    const word = pattern.exec(rest)?.[0];
    if (word) return message.replace('$&', () => word);
  }
  return SYNTAX_MESSAGES[code];
}

export function isKnownMistake(rest: string): boolean {
  return KNOWN_WORDS.some(([pattern]) => pattern.test(rest));
}
