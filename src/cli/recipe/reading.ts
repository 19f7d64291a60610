/** Reading a recipe takes less time than starting a pool, so these use this thread, or a service. */
import type { JsonObject } from '../../input/json.js';
import type { Validation } from '../../library/types.js';
import { thisThread } from '../../tasks/packing/local-runner.js';
import { type AcceptedRecipe, RecipeLoader } from '../../tasks/packing/read.js';
import { interruptible } from '../common/interrupt.js';
import type { ServerOptions } from '../common/options.js';
import type { RecipeSource } from './source.js';

/** Only a reading shows which files a recipe needs. The verdict is left to the service. */
export async function findAssets(source: RecipeSource): Promise<void> {
  await recipesOf(source).validate(source.named);
}

export async function acceptRecipe(source: RecipeSource): Promise<AcceptedRecipe> {
  const accepted = await recipesOf(source).accept(source.named);
  return { ...accepted, submission: source.complete() };
}

export async function validateRecipe(
  source: RecipeSource,
  { server, apiKey }: ServerOptions,
): Promise<Validation> {
  if (!server) return recipesOf(source).validate(source.named);
  await findAssets(source);
  return ask('recipes/validate', source, server, apiKey);
}

/** With the warnings of a validation, which say what the new format leaves out. */
export async function migrateRecipe(
  source: RecipeSource,
  options: ServerOptions,
): Promise<Pick<Validation, 'warnings'> & { recipe: JsonObject }> {
  const { warnings } = await validateRecipe(source, options);
  const { server, apiKey } = options;
  const recipe = server
    ? await ask<JsonObject>('recipes/migrate', source, server, apiKey)
    : await recipesOf(source).migrate(source.named);
  return { recipe, warnings };
}

function recipesOf({ finder }: RecipeSource): RecipeLoader {
  return new RecipeLoader(thisThread, finder.fetch);
}

async function ask<T>(
  route: string,
  source: RecipeSource,
  server: URL,
  apiKey: string | undefined,
): Promise<T> {
  const { requestOf, ServiceClient } = await import('../remote/service-client.js');
  return interruptible((signal) =>
    new ServiceClient(server, apiKey, signal).json<T>(route, requestOf(source.complete())),
  );
}
