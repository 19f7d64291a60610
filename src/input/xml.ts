import type * as XmlDom from '@xmldom/xmldom';
import type { Element } from '@xmldom/xmldom';
import { type InputError, refusal } from './fault.js';
import { positionsIn } from './lines.js';
import { onDemand } from './on-demand.js';
import { type DecodedText, readText } from './text.js';

const xmlDom = onDemand<typeof XmlDom>('@xmldom/xmldom');

/** In the encoding that it declares, unless it is plainly Unicode. */
export function readXmlText(bytes: Uint8Array): DecodedText {
  const decoded = readText(bytes);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(decoded.text)?.[1];
  if (decoded.guessedAt === undefined || !declared || /^utf|ascii/i.test(declared)) return decoded;
  if (/^(iso-?8859-1|latin-?1|(windows-|cp)1252)$/i.test(declared)) return { text: decoded.text };
  try {
    return { text: new TextDecoder(declared, { fatal: true }).decode(bytes) };
  } catch {
    return decoded;
  }
}

/** The root element. The parser knows only XML's five entities and fetches nothing. */
export function parseXml(text: string, file?: string): Element {
  const refuse = (message: string, line?: number): InputError =>
    refusal('unreadable', message, { file, line });
  const entity = text.indexOf('<!ENTITY');
  if (entity >= 0)
    throw refuse(
      'XML entities are never expanded. Write their text in place.',
      positionsIn(text)(entity).line,
    );
  let problem = '';
  const onError = (level: string, message: string): void => {
    problem = message;
    if (level === 'error') throw new Error(message);
  };
  // Editors leave blank lines above the declaration, where XML allows none.
  const tidied = text.trimEnd().replace(/^\s+<\?xml[^>]*>/, (start) => start.replace(/\S/g, ' '));
  try {
    const root = new (xmlDom().DOMParser)({ onError }).parseFromString(tidied, 'text/xml').documentElement;
    if (root) return root;
    throw refuse('This XML has no element.');
  } catch (error) {
    if (!(error instanceof xmlDom().ParseError)) throw error;
    throw refuse(`This is not well-formed XML: ${problem.slice(0, 200)}`, error.locator?.lineNumber);
  }
}

/** With no names, all of them. */
export function children(parent: Element, ...names: string[]): Element[] {
  return [...parent.childNodes].filter(
    (node): node is Element =>
      node.nodeType === node.ELEMENT_NODE && (names.length === 0 || names.includes(node.localName ?? '')),
  );
}
