import { hostName, ingredientsOf, type Packing } from '../packing/result.js';
import { radiusOf, rotationText } from './bodies.js';
import { joined } from './text.js';
import { inRecipeUnit } from './units.js';

/** With a `replicate`, that is the first column, and only replicate 0 has the headings. */
export function* writeCsv(packing: Packing, replicate?: number): Generator<string> {
  const [heading, prefix] = replicate === undefined ? ['', ''] : ['replicate,', `${replicate},`];
  if (!replicate) yield `${heading}ingredient,compartment,region,x,y,z,qx,qy,qz,qw,radius\n`;
  for (const member of ingredientsOf(inRecipeUnit(packing))) {
    const { name, region, placed, positions } = member;
    const labels = prefix + [name, hostName(packing, member), region].map(cell).join(',');
    for (let copy = 0; copy < placed; copy++) {
      yield `${labels},${joined(positions, 3 * copy, 3)},${rotationText(member, copy)},${radiusOf(member, copy)}\n`;
    }
  }
}

/** A leading apostrophe keeps a spreadsheet from running a name as a formula. */
export function cell(name: string): string {
  const text = /^[=+\-@\t\r]/.test(name) ? `'${name}` : name;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
