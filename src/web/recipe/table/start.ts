/** Recipes that start from structure files, or from nothing. */
import { baseName, entryScore, locationOfEntry } from '../../../recipe/assets/location.js';
import { formatJson } from '../json/format.js';
import { addIngredient } from './listings.js';
import { fieldsOf, type Tables } from './rows.js';

export const FIRST_COUNT = 20;

export const stemOf = (file: string): string => baseName(file).replace(/\.\w+(\.gz)?$/i, '');

/** Its box and its compartments are as large as their contents need. */
export function emptyRecipe(name: string): string {
  const composition = { space: { regions: { interior: [] } } };
  return formatJson(
    JSON.stringify({
      format_version: '2.1',
      name,
      options: { fit_to_contents: true },
      objects: {},
      composition,
    }),
  );
}

/** An ingredient in the box for each file. */
export function withStructures(text: string, files: string[]): string {
  return files.reduce(
    (edited, name) =>
      addIngredient(
        edited,
        stemOf(name),
        { type: 'structure', representations: { atomic: { name } } },
        FIRST_COUNT,
      ),
    text,
  );
}

export function recipeOfStructures(files: string[]): string {
  return formatJson(withStructures(emptyRecipe(files.length === 1 ? stemOf(files[0]) : 'structures'), files));
}

/** Whether any object or entry takes its atoms from the file. */
export function namesStructure({ recipe, rows }: Tables, file: string): boolean {
  const plain = (name: unknown): string => baseName(String(name)).toLowerCase().replace(/\.gz$/, '');
  return [...Object.values(fieldsOf(recipe.objects)), ...rows.map(({ layers }) => layers[0].fields)].some(
    (fields) => {
      const { name, id } = fieldsOf(fieldsOf(fieldsOf(fields).representations).atomic);
      return name
        ? plain(name) === plain(file)
        : Boolean(id && entryScore(locationOfEntry(String(id)), file));
    },
  );
}
