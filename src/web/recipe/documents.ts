/** Finds the recipe and the config among files that were opened together. */
import { parse } from 'jsonc-parser';
import type { NamedFile } from '../../input/bytes.js';
import { isObject } from '../../input/json.js';
import { decodeText } from '../../input/text.js';
import { baseName } from '../../recipe/assets/location.js';
import { isOtherRecipe, OTHER_RECIPE_NAME } from '../../recipe/choose.js';
import { type DocumentKind, dialectOf, kindOfDocument, startOf } from '../../recipe/classify.js';
import { findHeader } from '../../recipe/dialects/table/header.js';

export function findDocuments(files: NamedFile[]): { recipe?: NamedFile; config?: NamedFile } {
  const documents = files
    .filter(({ name }) => /\.jsonc?$/i.test(name))
    .map((file) => ({ file, kind: kindOf(file) }));
  const named = (name: string): NamedFile | undefined =>
    files.find((file) => baseName(file.name).toLowerCase() === name);
  const ofKind = (...kinds: DocumentKind[]): NamedFile[] =>
    documents.filter(({ kind }) => kinds.includes(kind)).map(({ file }) => file);
  const config = named('config.json') ?? ofKind('config')[0];
  // A file too broken to tell is most likely the recipe, and the editor is the place to mend it.
  const recipe =
    named('recipe.json') ??
    named('recipe.csv') ??
    named('recipe.xml') ??
    outermost(ofKind('recipe', 'envelope')) ??
    outermost(
      files.filter(({ name, bytes }) => OTHER_RECIPE_NAME.test(name) && isOtherRecipe(name, bytes)),
    ) ??
    ofKind('unknown').find((file) => file !== config) ??
    files.find(isTable);
  return { recipe, config };
}

/** The recipe that no other includes. */
function outermost(recipes: NamedFile[]): NamedFile | undefined {
  const texts = recipes.map(({ bytes }) => decodeText(bytes));
  const found = recipes.filter(
    ({ name }, own) => !texts.some((text, at) => at !== own && text.includes(baseName(name))),
  );
  if (found.length <= 1) return found[0] ?? recipes[0];
  const names = found.map(({ name }) => name).join(', ');
  throw new Error(`There are several recipes (${names}). Open one, or name it recipe.json.`);
}

function kindOf({ bytes }: NamedFile): DocumentKind {
  const value: unknown = parse(decodeText(bytes));
  return isObject(value) ? kindOfDocument(value) : 'unknown';
}

export function isTable({ name, bytes }: NamedFile): boolean {
  return (
    /\.([ct]sv|txt)$/i.test(name) && dialectOf(bytes) === 'table' && findHeader(startOf(bytes)) !== undefined
  );
}
