import { Coordinates } from '../../gromacs/coordinates.js';
import { ForceField } from '../../gromacs/force-field/force-field.js';
import { type Content, SourceFile } from '../../gromacs/source.js';
import { type Fault, invalid } from '../../input/fault.js';
import { checkKeys } from '../../input/options.js';
import { nameOfSteps, type ReactionRecipe } from '../recipe.js';
import { peakTime, tabulate } from '../spans.js';
import { DeferredSteps, Place, type RecipeStep, Relax, type StepJson } from '../steps.js';
import { assignCharges } from './chemistry/charges.js';
import { retypeBoundWater } from './chemistry/hydrolysis.js';
import { completeParameters, type MissingTerm } from './chemistry/parameters.js';
import { radicalsOf, warnOfValences } from './chemistry/valence.js';
import type { Context } from './context.js';
import { companionsOf, folderOf, pathsOf } from './folder.js';
import { PRODUCT } from './paths.js';
import type { Relaxation } from './relaxation/commands.js';
import { relaxationOf } from './relaxation/files.js';
import { atomsToReview, editedAtoms, type ReviewedAtom } from './review.js';
import { checkReplayable, type Move, runSteps } from './run-steps.js';
import { constrainMergedWaters } from './settles.js';
import { System } from './system.js';
import type { Atom, Term } from './topology.js';
import { warningsOf } from './warnings.js';

export interface Educt {
  /** The content of a .top file. */
  topology: Content;
  /** The content of a .gro file, at the time of the reaction. */
  coordinates: Content;
  /** The content of .itp files and of the force field's folder, by path. An `#include` of any other file is left as it is. */
  includes?: Record<string, Content>;
  /** Like `includes`, for files that GROMACS finds by itself. They are read, but are no part of the product. */
  installed?: Record<string, Content>;
  /** When the reaction starts, in ps. By default, as KIMMDY chooses. */
  time?: number;
  /** Writes the relaxation even if no step asks for one. */
  relax?: boolean;
}

/** What a reaction did. Atoms are ids. */
export interface Changes {
  name: string;
  steps: StepJson[];
  /** In ps. */
  time: number;
  added: Term[];
  removed: Term[];
  /** The atoms with a new type, name, residue, charge or mass. */
  edited: { from: Atom; to: Atom }[];
  moved: Move[];
  /** The atoms of the product that lack a bond, including those that did in the educt. */
  radicals: number[];
  /** The atoms whose type or charge may no longer fit. */
  review: ReviewedAtom[];
  /** The terms for which grompp will find no parameters. Null without the force field. */
  missing: MissingTerm[] | null;
  relaxation: Relaxation | null;
  /** Those of the product's `files` that differ from the educt's. */
  changedFiles: string[];
}

export interface Product {
  /** With its `#include`s as they were written. */
  topology: string;
  coordinates: string;
  /** A folder ready for GROMACS, by path: those two, the includes, and the relaxation if a step asks for one. */
  files: Record<string, Uint8Array>;
  changes: Changes;
  warnings: Fault[];
}

/** Runs a recipe's steps on a GROMACS system. Throws an InputError that names the step that cannot run. */
export function applyRecipe(recipe: ReactionRecipe, educt: Educt): Product {
  checkKeys(educt, ['topology', 'coordinates', 'includes', 'installed', 'time', 'relax']);
  const { steps, time } = resolveSteps(recipe, educt.time);
  const context = contextOf(educt);
  const { system, forceField } = context;
  const { top, includes, coordinates, added, removed } = system;
  const coordinatesBefore = coordinates.text;

  const moved = runSteps(steps, context);
  assignCharges(context);
  retypeBoundWater(context);
  const missing = completeParameters(context);
  warnOfValences(context);
  const findings = {
    edited: editedAtoms(context),
    moved,
    radicals: radicalsOf(context),
    review: atomsToReview(context),
  };
  constrainMergedWaters(system);
  const relaxes = educt.relax || steps.some((step) => step instanceof Relax);
  const { relaxation = null, files = {} } = relaxes ? relaxationOf(context, time) : {};

  const paths = pathsOf(top, includes);
  const [topology, gro] = [top.text, coordinates.text];
  const changedFiles = [...paths].filter(([file]) => file.isChanged).map(([, path]) => path);
  if (gro !== coordinatesBefore) changedFiles.splice(top.isChanged ? 1 : 0, 0, PRODUCT.coordinates);
  return {
    topology,
    coordinates: gro,
    files: {
      ...companionsOf(forceField, paths),
      ...folderOf([...includes, top], includes, paths),
      [PRODUCT.coordinates]: Buffer.from(gro, coordinates.encoding),
      ...files,
    },
    changes: {
      name: nameOfSteps(steps),
      steps: steps.map((step) => step.toJSON()),
      time,
      added,
      removed,
      ...findings,
      missing: forceField.isComplete ? missing : null,
      relaxation,
      changedFiles,
    },
    warnings: warningsOf(context, missing, paths),
  };
}

/** A reaction starts at its highest rate. But a Place holds for the start of the first span. */
function resolveSteps(
  recipe: ReactionRecipe,
  given?: number,
): { steps: readonly RecipeStep[]; time: number } {
  checkReplayable(recipe.steps);
  if (given !== undefined && !Number.isFinite(given)) throw invalid('Expected a finite time.', '/time');
  const first = recipe.timespans[0]?.[0] ?? 0;
  const peak = peakTime(tabulate([[recipe]]), 0) ?? first;
  const steps = recipe.steps instanceof DeferredSteps ? recipe.steps.resolve?.(given ?? peak) : recipe.steps;
  if (!Array.isArray(steps)) throw invalid(`The callback of ${recipe.steps} must return a list of steps.`);
  checkReplayable(steps);
  return { steps, time: given ?? (steps.some((step) => step instanceof Place) ? first : peak) };
}

function contextOf({ topology, coordinates, includes = {}, installed = {} }: Educt): Context {
  const frame = new Coordinates('coordinates', coordinates);
  const read = (): System => {
    const files = [...new Set([...Object.keys(installed), ...Object.keys(includes)])].map((name) => {
      const isInstalled = !Object.hasOwn(includes, name);
      const content = (): Content => (isInstalled ? installed : includes)[name];
      return Object.assign(new SourceFile(name, content), { isInstalled });
    });
    return new System(new SourceFile('topology', topology), files, frame);
  };
  const system = read();
  return { system, educt: read(), forceField: new ForceField(system.top, system.includes), changes: [] };
}
