import { expect, test } from 'vitest';
import {
  applyRecipe,
  Bind,
  BondOperation,
  Break,
  CustomTopMod,
  DeferredSteps,
  Place,
  ReactionRecipe,
  Recipe,
  RecipeCollection,
} from '../../src/reactions/index.js';
import { breaking, example, recipeOf } from './support.js';

const ethanol = { topology: example('ethanol.top'), coordinates: example('ethanol.gro') };
const recipe = recipeOf(breaking(1, 5));
const collection = new RecipeCollection([recipe]);

test.each([
  ['tau_scale', 'tauScale', (options) => collection.select(options)],
  ['limt', 'limit', (options) => collection.calcRatesum(options)],
  ['highlight_time', 'highlightTime', (options) => collection.plot(options)],
  ['include', 'includes', (options) => applyRecipe(recipe, { ...ethanol, ...options })],
])('the unknown option %s is refused, and %s suggested', (wrong, right, call) =>
  expect(async () => call({ [wrong]: 2 })).rejects.toMatchObject({
    faults: [{ path: `/${wrong}`, message: expect.stringContaining(`Did you mean "${right}"`) }],
  }),
);

test.each([
  ['a callback that returns nothing', new DeferredSteps(1, () => {}), /must return a list/],
  ['an async callback', new DeferredSteps(1, async () => recipe.steps), /must return a list/],
  ['text in place of a step', new DeferredSteps(1, () => ['Relax()']), /Step 1.*Expected a Break/],
  ['a bare BondOperation', [new BondOperation({ atomId1: 1, atomId2: 5 })], /Step 1.*Expected a Break/],
])('%s is not applied', (_case, steps, message) => {
  expect(() => applyRecipe(new ReactionRecipe(steps, [1], [[0, 1]]), ethanol)).toThrow(message);
});

test('steps take positional arguments, in the order of the upstream document', () => {
  expect([new Break(4, 6), new Break(null, undefined, '5', '7')]).toEqual([breaking(5, 7), breaking(5, 7)]);
  expect([new Place([1, 2, 3], 4), new Place([1, 2, 3], null, '5')].map(String)).toEqual(
    new Array(2).fill('Place(ix_to_place=4, new_coords=(1.0, 2.0, 3.0))'),
  );
  expect(() => new Bind(4)).toThrow('Give atomIx2 or atomId2');
  expect(Recipe).toBe(ReactionRecipe);
});

test('setting an id sets the index, and the other way round', () => {
  const bond = Object.assign(new Bind(0, 1), { atomId1: '8', atomIx2: 3 });
  expect([bond.atomIx1, bond.atomId2, String(bond)]).toEqual([7, '4', 'Bind(atom_ix_1=7, atom_ix_2=3)']);
  expect(Object.assign(new Place([0, 0, 0], 0), { idToPlace: 9 }).ixToPlace).toBe(8);
  expect(() => Object.assign(bond, { atomId2: '0' })).toThrow('atomId2 must be a whole number from 1');
});

test('setAtom sets the name and the residue in both files, and refuses what it cannot write', () => {
  const setting = (changes) =>
    applyRecipe(recipeOf(new CustomTopMod((topology) => topology.setAtom(9, changes))), ethanol);
  const { topology, coordinates } = setting({ name: 'HX', residue: 'RAD', residueNumber: 12 });
  expect(topology).toMatch(/9 +HO +12 +RAD +HX +9 +0.42/);
  expect(coordinates).toContain('   12RAD     HX    9');
  expect(() => setting({ resname: 'RAD' })).toThrow(/Step 1.*Unknown option "resname"/);
  expect(() => setting({ name: 'H X' })).toThrow('a word without spaces');
  expect(() => setting({ charge: Number.NaN })).toThrow('a finite number');
});
