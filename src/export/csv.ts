import { hostName, ingredientsOf, type Packing } from '../packing/result.js';
import { writeRotation } from './bodies.js';
import { rows } from './rows.js';
import type { Chunks } from './source.js';
import { inRecipeUnit } from './units.js';

/** With a `replicate`, that is the first column, and only replicate 0 has the headings. */
export function* writeCsv(packing: Packing, replicate?: number): Chunks {
  const [heading, prefix] = replicate === undefined ? ['', ''] : ['replicate,', `${replicate},`];
  if (!replicate) yield `${heading}ingredient,compartment,region,x,y,z,qx,qy,qz,qw,radius\n`;
  for (const member of ingredientsOf(inRecipeUnit(packing))) {
    const { name, region, placed, positions, radii, radius } = member;
    const labels = Buffer.from(`${prefix}${[name, hostName(packing, member), region].map(cell).join(',')},`);
    const ending = `,${radius}\n`;
    yield* rows(placed, (out, copy) => {
      writeRotation(
        out
          .encoded(labels)
          .numbers(positions, 3 * copy, 3)
          .ascii(','),
        member,
        copy,
      );
      if (radii) out.ascii(',').numbers(radii, copy).ascii('\n');
      else out.ascii(ending);
    });
  }
}

/** A leading apostrophe keeps a spreadsheet from running a name as a formula. */
export function cell(name: string): string {
  const text = /^[=+\-@\t\r]/.test(name) ? `'${name}` : name;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
