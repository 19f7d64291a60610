/** mmCIF as text: the tables of the first data block that has atoms. */
import { type CifTable, type CifTables, categoryNamed } from './cif-table.js';
import { CifTokens } from './cif-tokens.js';

interface Category {
  fields: string[];
  /** The start and the end of each value, row by row. */
  spans: number[];
}

export function readCifText(text: string): CifTables {
  const tokens = new CifTokens(text);
  const categories = new Map<keyof CifTables, Category>();
  const categoryOf = (tag: string): Category | undefined => {
    const name = categoryNamed(tag.split('.')[0]);
    if (name && !categories.has(name)) categories.set(name, { fields: [], spans: [] });
    return name && categories.get(name);
  };

  for (tokens.next(); tokens.kind !== 'end'; ) {
    if (tokens.kind === 'block' && categories.has('atom_site')) break;
    if (tokens.kind === 'value') throw tokens.error('This value has no name before it.');
    const isLoop = tokens.kind === 'loop';
    if (tokens.kind !== 'tag') tokens.next();
    const tags = tokens.takeTags(isLoop ? Infinity : 1);
    if (tags.length === 0) continue;
    const category = categoryOf(tags[0]);
    category?.fields.push(...tags.map((tag) => tag.slice(tag.indexOf('.') + 1).toLowerCase()));
    const count = tokens.takeValues(isLoop ? Infinity : 1, category?.spans);
    if (count % tags.length !== 0 || (count === 0 && !isLoop))
      throw tokens.error(
        `${tags[0].split('.')[0]} ends in the middle of a row. Is the file cut short?`,
        tokens.lastValue,
      );
  }
  // The wwPDB ends every category with a "#". Other programs may not.
  if (
    /\n(ATOM|HETATM).*\s*$/.test(text.slice(-400)) &&
    /\n# ?\r?\nloop_\s+_atom_site\./.test(text) &&
    text.includes('_pdbx_database_status.')
  )
    throw tokens.error(
      'The file stops among its atoms, so it seems cut short. If it is whole, end it with a line "#".',
      tokens.lastValue,
    );
  return Object.fromEntries(Array.from(categories, ([name, category]) => [name, tableOf(tokens, category)]));
}

function tableOf({ text, positionAt }: CifTokens, { fields, spans }: Category): CifTable {
  const stride = 2 * fields.length;
  return {
    rows: Math.floor(spans.length / stride),
    column(name) {
      const first = 2 * fields.indexOf(name);
      if (first < 0) return undefined;
      return (row) => {
        const value = text.slice(spans[first + stride * row], spans[first + stride * row + 1]);
        return value === '.' || value === '?' ? '' : value;
      };
    },
    lineOf: (row) => positionAt(spans[stride * row]).line,
  };
}
