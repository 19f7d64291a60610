export { applyRecipe, type Changes, type Educt, type Product } from './apply/apply.js';
export type { Atom, AtomChanges, Term, Topology } from './apply/topology.js';
export { type KmcResult, type PlotOptions, RecipeCollection } from './collection.js';
export type { KmcAlgorithm, KmcOptions } from './kmc.js';
export { ReactionRecipe, ReactionRecipe as Recipe, type Timespan } from './recipe.js';
export {
  Bind,
  BondOperation,
  Break,
  CustomTopMod,
  DeferredSteps,
  Place,
  RecipeStep,
  Relax,
} from './steps.js';
