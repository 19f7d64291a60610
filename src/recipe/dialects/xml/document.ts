import type { Element, Node } from '@xmldom/xmldom';
import { type Fault, pointer } from '../../../input/fault.js';
import type { Findings } from '../../../input/findings.js';
import type { JsonObject } from '../../../input/json.js';
import { positionsIn } from '../../../input/lines.js';
import { Reporter } from '../../../input/reporter.js';
import { ENCODING_GUESSED } from '../../../input/text.js';
import { children, parseXml, readXmlText } from '../../../input/xml.js';
import type { Located } from '../../document.js';
import type { InputFile } from '../../submission.js';
import { parseLiteral } from './literal.js';

/** These stay text even if they look like numbers, as the id 1e10 does. */
const TEXT_ATTRIBUTES = /^(name|version|description|pdb|gradient|include|geom|rep|meshName|.*[fF]ile)$/;

/** An XML file whose elements read as objects, each of which reports at its own lines. */
export class XmlDocument {
  readonly root: Element;
  private readonly file: string | undefined;
  private readonly findings: Findings;

  constructor({ name, bytes }: InputFile, findings: Findings) {
    const { text, guessedAt } = readXmlText(bytes);
    this.file = name;
    this.findings = findings;
    this.root = parseXml(text, name);
    if (guessedAt === undefined) return;
    const fault = { ...this.faultAt(this.root, '', ENCODING_GUESSED), ...positionsIn(text)(guessedAt) };
    findings.add('warnings', fault, 'encoding-guessed');
  }

  /** An element's attributes, less those that are `None`. */
  open(element: Element): Located<JsonObject> {
    const value: JsonObject = Object.create(null);
    for (const { name, value: text } of element.attributes) {
      if (text.trim() === 'None' || /^(xmlns|xsi)\b/.test(name)) continue;
      value[name] = TEXT_ATTRIBUTES.test(name) ? text.trim() : parseLiteral(text.trim());
    }
    const label = pointer('', element.tagName, ...(typeof value.name === 'string' ? [value.name] : []));
    const reporter = new Reporter(this.findings, (path, message) =>
      this.faultAt(element.getAttributeNode(path.split('/')[1] ?? '') ?? element, label + path, message),
    );
    return { value, reporter };
  }

  /** Its children of these names. Any other is reported. */
  childrenOf(element: Element, ...known: string[]): Element[] {
    for (const child of children(element)) {
      if (known.includes(child.localName ?? '')) continue;
      const message = `"<${child.tagName}>" is unknown in <${element.tagName}>, so it is left out.`;
      this.open(child).reporter.warn('', message, 'left-out');
    }
    return children(element).filter(({ localName }) => known.includes(localName ?? ''));
  }

  private faultAt({ lineNumber: line, columnNumber: column }: Node, path: string, message: string): Fault {
    return { path, message, ...(this.file !== undefined && { file: this.file }), line, column };
  }
}
