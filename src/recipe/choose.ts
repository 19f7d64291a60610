/** Finds the recipe and the config among the files of a folder, a zip or a drop on the page. */
import { InputError } from '../input/fault.js';
import { DEEPEST_JSON, isObject, JsonDocument } from '../input/json.js';
import { type DocumentKind, dialectOf, kindOfDocument, startOf } from './classify.js';
import { AMOUNT_ROLES } from './dialects/table/columns.js';
import { findHeader } from './dialects/table/header.js';
import { readHeading } from './dialects/table/headings.js';

const JSON_NAME = /\.jsonc?$/i;
export const OTHER_RECIPE_NAME = /\.(xml|[ct]sv|xlsx|jsonc?\.gz)$/i;

/**
 * The file named for its kind, else all that are of that kind, for the caller to refuse if they are several.
 * `read` gives nothing for a file that is too large to open just to see what it is.
 */
export function findDocuments<File extends { name: string }>(
  files: File[],
  kind: 'recipe' | 'config',
  read: (file: File) => Uint8Array | undefined,
): File[] {
  const json = files.filter(({ name }) => JSON_NAME.test(name));
  // Excel keeps a lock file beside an open workbook.
  const others = files.filter(
    ({ name }) => kind === 'recipe' && OTHER_RECIPE_NAME.test(name) && !/(^|\/)~\$/.test(name),
  );
  const named = json.filter(({ name }) => name.toLowerCase() === `${kind}.json`);
  if (named.length > 0) return named.slice(0, 1);
  const otherNamed = others.filter(({ name }) => /^recipe\.[^/]+$/i.test(name));
  if (otherNamed.length > 0) return otherNamed;
  // A lone file is the recipe even if it cannot be read, so that its faults are listed.
  if (kind === 'recipe' && json.length + others.length === 1) return [...json, ...others];
  const ofKind = json.filter((file) => kindOfJson(read(file)) === kind);
  if (ofKind.length > 0 || kind === 'config') return ofKind;
  const found = others.filter((file) => isOtherRecipe(file.name, read(file)));
  return found.length > 0 || json.length > 1 ? found : json;
}

/** For a file whose name fits OTHER_RECIPE_NAME. */
export function isOtherRecipe(name: string, bytes: Uint8Array | undefined): boolean {
  if (/\.(xlsx|gz)$/i.test(name)) return true;
  if (!bytes) return false;
  const dialect = dialectOf(bytes);
  if (dialect === 'xml') return /<(AutoFill|autopack)Setup/i.test(startOf(bytes));
  // A result in CSV has names too, but no amounts.
  const headings = (dialect === 'table' && findHeader(startOf(bytes))?.row.cells) || [];
  return headings.some((heading) => AMOUNT_ROLES.some((role) => role === readHeading(heading)?.role));
}

function kindOfJson(bytes: Uint8Array | undefined): DocumentKind | undefined {
  try {
    const value = bytes && new JsonDocument(bytes, undefined, DEEPEST_JSON).value;
    return isObject(value) ? kindOfDocument(value) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
