import { posix } from 'node:path';
import { Coordinates } from '../../gromacs/coordinates.js';
import { type Content, SourceFile } from '../../gromacs/source.js';
import { type Fault, InputError, invalid } from '../../input/fault.js';
import { checkKeys } from '../../input/options.js';
import { nameOfSteps, type ReactionRecipe } from '../recipe.js';
import { peakTime, tabulate } from '../spans.js';
import {
  Bind,
  BondOperation,
  Break,
  CustomTopMod,
  DeferredSteps,
  LostPlace,
  Place,
  type RecipeStep,
  Relax,
  type StepJson,
  type Steps,
} from '../steps.js';
import { breakBond, makeBond } from './bonding.js';
import { PRODUCT, relaxationFiles } from './relaxation.js';
import { type Review, reviewBonds } from './review.js';
import { System } from './system.js';
import type { Term } from './topology.js';

export interface Educt {
  /** The content of a .top file. */
  topology: Content;
  /** The content of a .gro file, at the time of the reaction. */
  coordinates: Content;
  /** The content of .itp files, by path. An `#include` of any other file is left as it is. */
  includes?: Record<string, Content>;
  /** When the reaction starts, in ps. By default, as KIMMDY chooses. */
  time?: number;
}

/** What a reaction did. Atoms are ids. */
export interface Changes extends Review {
  name: string;
  steps: StepJson[];
  /** In ps. */
  time: number;
  added: Term[];
  removed: Term[];
  /** In nm. */
  moved: { id: number; from: number[]; to: number[] }[];
  /** Those of the product's `files` that differ from the educt's. */
  changedFiles: string[];
}

export interface Product {
  topology: string;
  coordinates: string;
  /** A folder ready for GROMACS, by path: those two, the includes, and the relaxation if a step asks for one. */
  files: Record<string, Uint8Array>;
  changes: Changes;
  warnings: Fault[];
}

const RUNNABLE = [Break, Bind, Place, Relax, CustomTopMod];

/** Runs a recipe's steps on a GROMACS system. Throws an InputError that names the step that cannot run. */
export function applyRecipe(recipe: ReactionRecipe, educt: Educt): Product {
  checkKeys(educt, ['topology', 'coordinates', 'includes', 'time']);
  checkReplayable(recipe.steps);
  const time = educt.time ?? startTimeOf(recipe);
  if (!Number.isFinite(time)) throw invalid('Expected a finite time.', '/time');
  const steps = recipe.steps instanceof DeferredSteps ? recipe.steps.resolve?.(time) : recipe.steps;
  if (!Array.isArray(steps)) throw invalid(`The callback of ${recipe.steps} must return a list of steps.`);
  checkReplayable(steps);

  const top = new SourceFile('topology', educt.topology);
  const includes = Object.entries(educt.includes ?? {}).map(
    ([name, content]) => new SourceFile(name, content),
  );
  const coordinates = new Coordinates('coordinates', educt.coordinates);
  const system = new System(top, includes, coordinates);
  const moved = runSteps(steps, system, coordinates);

  const used = includes.filter(({ includedAs }) => includedAs !== undefined);
  const changedFiles = [
    ...(top.isChanged ? [PRODUCT.topology] : []),
    ...(moved.length > 0 ? [PRODUCT.coordinates] : []),
    ...used.filter(({ isChanged }) => isChanged).map(pathOf),
  ];
  const bytesOf = ({ text, encoding }: SourceFile | Coordinates): Uint8Array => Buffer.from(text, encoding);
  const relaxation = steps.some((step) => step instanceof Relax) ? relaxationFiles(time) : {};
  const files = Object.fromEntries([
    ...used.map((file) => [pathOf(file), bytesOf(file)]),
    [PRODUCT.topology, bytesOf(top)],
    [PRODUCT.coordinates, bytesOf(coordinates)],
    ...Object.entries(relaxation).map(([path, text]) => [path, Buffer.from(text)]),
  ]);
  const { added, removed } = system;
  const description = { name: nameOfSteps(steps), steps: steps.map((step) => step.toJSON()), time };
  return {
    topology: top.text,
    coordinates: coordinates.text,
    files,
    changes: { ...description, added, removed, moved, ...reviewBonds(steps, system), changedFiles },
    warnings: [...system.notes.map((message) => ({ path: '', message })), ...includes.flatMap(warningsAbout)],
  };
}

/** Refuses steps that cannot run, such as those of which a CSV holds too little. */
export function checkReplayable(steps: Steps): void {
  const advice = 'so it cannot be replayed. In the library, pass the function itself.';
  if (steps instanceof DeferredSteps) {
    if (steps.resolve) return;
    throw invalid(
      `The steps ${steps} are deferred, and a CSV holds only the name of the callback, ${advice}`,
    );
  }
  eachStep(steps, (step) => {
    if (step instanceof CustomTopMod && !step.f)
      throw invalid(`A CSV holds only the name of the function, ${advice}`);
    if (step instanceof LostPlace)
      throw invalid(
        'KIMMDY did not save the atom and coordinates of this Place, so the reaction cannot be applied.',
      );
    if (!RUNNABLE.some((kind) => step instanceof kind))
      throw invalid('Expected a Break, Bind, Place, Relax or CustomTopMod.');
  });
}

function runSteps(steps: readonly RecipeStep[], system: System, coordinates: Coordinates): Changes['moved'] {
  // Molecules that bind are merged up front, so that a recipe defines one new type and not one for each step.
  const bonded: number[] = [];
  eachStep(steps, (step) => {
    if (step instanceof BondOperation)
      bonded.push(...[step.atomIx1, step.atomIx2].map((ix) => system.atom(ix + 1).id));
  });
  const firstBind = steps.find((step) => step instanceof Bind);
  eachStep(steps, (step) => step === firstBind && system.isolate(bonded));

  const moved: Changes['moved'] = [];
  eachStep(steps, (step) => {
    if (step instanceof BondOperation)
      (step instanceof Bind ? makeBond : breakBond)(system, step.atomIx1 + 1, step.atomIx2 + 1);
    else if (step instanceof CustomTopMod) {
      if (step.f?.(system) instanceof Promise) throw invalid('Its function must not be async.');
    } else if (step instanceof Place) {
      const id = step.ixToPlace + 1;
      const atom = system.indexOf(id);
      const from = coordinates.position(atom);
      coordinates.setPosition(
        atom,
        step.newCoords.map((angstrom) => angstrom / 10),
      );
      moved.push({ id, from, to: coordinates.position(atom) });
    }
  });
  return moved;
}

/** Puts the step's name on any refusal. */
function eachStep(steps: readonly RecipeStep[], visit: (step: RecipeStep) => unknown): void {
  for (const [index, step] of steps.entries()) {
    try {
      visit(step);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const named = (fault: Fault): Fault => ({
        ...fault,
        message: `Step ${index + 1}, ${step}: ${fault.message}`,
      });
      throw new InputError(error.refusal, error.faults.map(named));
    }
  }
}

/** A Place holds for the start of the first span. Otherwise a reaction starts at its highest rate. */
function startTimeOf(recipe: ReactionRecipe): number {
  const { steps, timespans } = recipe;
  const places = !(steps instanceof DeferredSteps) && steps.some((step) => step instanceof Place);
  return (places ? undefined : peakTime(tabulate([[recipe]]), 0)) ?? timespans[0]?.[0] ?? 0;
}

/** Where the topology looks for it, unless that is outside the product's folder. */
function pathOf({ includedAs = '' }: SourceFile): string {
  return /^(\/|\.\.(\/|$))|:/.test(includedAs) ? posix.basename(includedAs).replaceAll(':', '_') : includedAs;
}

function warningsAbout(file: SourceFile): Fault[] {
  const { name, includedAs, isChanged } = file;
  const messages = [
    includedAs === undefined && 'Nothing includes this file, so it is not part of the product.',
    isChanged &&
      `The reaction changed this file: use the new ${pathOf(file)} along with ${PRODUCT.topology}.`,
    includedAs &&
      includedAs !== pathOf(file) &&
      `It is included from outside the folder. Move ${pathOf(file)} to ${includedAs}.`,
  ];
  return messages.flatMap((message) => (message ? [{ path: '', file: name, message }] : []));
}
