/** Checks what callers pass, since plain JavaScript has no compiler to do it. */

import { invalid } from '../input/fault.js';
import { checkKeys } from '../input/options.js';
import type { InputFile, Submission } from '../recipe/submission.js';
import type { Content, RecipeOptions } from './types.js';

export function submissionOf(recipe: Content, options: RecipeOptions, otherKeys: string[] = []): Submission {
  checkKeys(options, ['config', 'assets', 'seed', ...otherKeys]);
  const { config, assets = {}, seed } = options;
  if (seed !== undefined) checkWholeNumber('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  if (typeof recipe === 'string' && /^[^{\n]+\.(jsonc?|zip|xml|[ct]sv|xlsx|gz)$/i.test(recipe))
    throw invalid(`Expected the content of a recipe, not its path. Read ${recipe} first.`);
  if (Symbol.iterator in Object(assets))
    throw invalid('Expected an object that maps file names to their contents.', '/assets');
  return {
    recipe: fileOf('recipe', recipe),
    config: config === undefined ? undefined : fileOf('config', config),
    assets: Object.entries(assets).map(([name, content]) => fileOf(name, content)),
    seed,
  };
}

export function checkWholeNumber(option: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw invalid(`Expected a whole number from ${least} to ${most}; found ${value}.`, `/${option}`);
}

/** A copy, as a plain Uint8Array: the caller may change its own while the result is still in use. */
function fileOf(name: string, content: Content): InputFile {
  if (content instanceof Uint8Array) return { name, bytes: new Uint8Array(content) };
  if (content instanceof ArrayBuffer) return { name, bytes: new Uint8Array(content.slice(0)) };
  if (content instanceof Promise) throw invalid(`"${name}" is a promise. Await it first.`);
  const text = typeof content === 'string' ? content : JSON.stringify(content, refuseNonFinite, 2);
  return { name, bytes: new TextEncoder().encode(text) };
}

/** JSON would turn these into null, which a recipe reads as "not given". */
function refuseNonFinite(key: string, value: unknown): unknown {
  if (typeof value !== 'number' || Number.isFinite(value)) return value;
  throw invalid(`"${key}" is ${value}. Expected a finite number.`);
}
