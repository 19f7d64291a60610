import { typesOf } from '@mesopack/openapi-generator';
import { recipeComponents } from '../src/http/openapi/recipes.js';

/** The library's types for recipes and configs, as plain TypeScript that needs no schema library. */
export async function recipeTypes(): Promise<string> {
  const info = { title: 'Recipes', version: '2.1' };
  const types = await typesOf({ openapi: '3.1.0', info, components: { schemas: recipeComponents() } });
  return `// Written by \`npm run openapi\` from src/recipe/schema/.\n${types}`;
}
