export { type Fault, InputError } from './input/fault.js';
export { migrate, pack, validate } from './library/packing.js';
export type {
  Bodies,
  Content,
  Count,
  PackFormat,
  PackingConfig,
  PackingRecipe,
  PackOptions,
  PackProgress,
  PackResult,
  RecipeOptions,
  Replicate,
  Validation,
} from './library/types.js';
export * from './reactions/index.js';
