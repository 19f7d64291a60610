import { applyEdits, type Edit, format, type Node, type ParseError, parseTree } from 'jsonc-parser';
import { sourceOf } from './edit.js';

const LINE_WIDTH = 80;

/** Indents by two, with what is short on one line. Comments, the order of keys and the spelling of numbers stay. */
export function formatJson(text: string): string {
  const spread = applyEdits(text, format(text, undefined, { insertSpaces: true, tabSize: 2, eol: '\n' }));
  const syntaxErrors: ParseError[] = [];
  const root = parseTree(spread, syntaxErrors, { allowTrailingComma: true });
  if (!root || syntaxErrors.length > 0) throw new Error('Only JSON without syntax errors can be formatted.');

  function joins(node: Node, depth: number): Edit[] {
    const { type, offset, length, children = [] } = node;
    if (type === 'property') return joins(children[1], depth);
    const source = sourceOf(spread, node);
    const content = source
      .replace(/\[\n\s*/g, '[')
      .replace(/\n\s*\]/g, ']')
      .replace(/\n\s*/g, ' ');
    const column = offset - spread.lastIndexOf('\n', offset);
    const hasComment = source.replace(/"(?:[^"\\]|\\.)*"/g, '').includes('/');
    const isNumbers = type === 'array' && children.every((child) => child.type === 'number');
    // The recipe's objects and entries each start a line, however few they are.
    const isSection = type === 'object' && depth < 2;
    if (!hasComment && !isSection && (isNumbers || column + content.length <= LINE_WIDTH))
      return [{ offset, length, content }];
    return children.flatMap((child) => joins(child, depth + 1));
  }

  return `${applyEdits(spread, joins(root, 0)).trim()}\n`;
}
