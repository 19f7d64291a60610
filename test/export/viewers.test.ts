import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeWithChromium } from '../support/chromium.js';
import { pdbOf, shell, structure } from '../support/molecules.js';
import { isShadeOf, patchOf, patchWhere, readPng } from './pixels.js';
import { arranged, beadObject, expectClose, exported } from './support.js';
import { useViewers } from './viewers/support.js';

const PIXELS = 240;
const QUARTER_TURN = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
/** Once turned, it is 16 Å wide and 46 Å high, about [30, 15]. */
const dumbbell = (scale = 1) =>
  beadObject(
    [0, 30].map((x) => [x * scale, 0, 0, 8 * scale]),
    { position: [30 * scale, 0, 0], rotation: QUARTER_TURN, color: '#0000ff' },
  );

/** The file's camera stands 1.5 sides from the centre, and sees 60°. */
const simulariumHeight = (side) => 3 * side * Math.tan(Math.PI / 6);

function example(name) {
  if (name.endsWith('.json')) return exported(readFileSync(`examples/${name}`));
  const files = readdirSync(`examples/${name}`).map((file) => [
    file,
    readFileSync(`examples/${name}/${file}`),
  ]);
  const { 'recipe.json': recipe, ...assets } = Object.fromEntries(files);
  return exported(recipe, { assets });
}

describeWithChromium('the real viewers', () => {
  const open = useViewers(PIXELS);

  /**
   * `measure` gives the middle and the size of some hues, in ångström from the centre of the view, and `patch` the
   * same of a recipe's colour, with the share of the view that it covers.
   */
  async function show(viewer, name, bytes, view) {
    const { png, errors, labels } = await open(viewer, name, bytes, view);
    expect(errors).toEqual([]);
    const image = readPng(png);
    const inAngstroms = ({ middle, size }) =>
      [middle[0] - PIXELS / 2, PIXELS / 2 - middle[1], ...size].map(
        (length) => (length * view.height) / PIXELS,
      );
    const patch = ({ color }) => {
      const found = patchWhere(image, isShadeOf(color));
      return { outline: inAngstroms(found), share: found.pixels / PIXELS ** 2 };
    };
    return { labels, patch, measure: (...hues) => inAngstroms(patchOf(image, hues)) };
  }

  test.each([
    ['the Mesoscale Explorer', 'explorer', 'mesoscale', 'a.zip'],
    ['Mol*', 'molstar', 'mvsx', 'a.mvsx'],
  ])(
    "%s draws atoms, traces and beads in place, at true size and in the recipe's colours",
    async (_, viewer, format, name) => {
      const trace = [-7.6, -3.8, 0, 3.8, 7.6].map((x, at) => ({
        name: 'CA',
        residueName: 'ALA',
        residue: at + 1,
        at: [x, 0, 0],
      }));
      const assets = {
        'cage.pdb': pdbOf(shell(12).map((atom) => ({ ...atom, at: atom.at.map((value) => value + 70) }))),
        'trace.pdb': pdbOf(trace),
      };
      const recipe = arranged(120, {
        cage: structure('cage.pdb', {}, { position: [-30, 25, 0], color: '#ff0000' }),
        trace: structure('trace.pdb', {}, { position: [-20, -30, 0], color: '#00ff00' }),
        dumbbell: dumbbell(),
      });
      const { write } = await exported(recipe, { assets });
      const { measure, labels } = await show(viewer, name, await write(format), { height: 120 });
      const label = (name) => (viewer === 'explorer' ? name : `MVS Annotation Component (name: "${name}")`);
      expect(labels).toEqual(expect.arrayContaining(['cage', 'trace', 'dumbbell'].map(label)));
      expectClose(measure('red'), [-30, 25, 27.4, 27.4], 1.6);
      expectClose(measure('green'), [-20, -30, 22.2, 7], 1.6);
      expectClose(measure('blue'), [30, 15, 16, 46], 1.6);
    },
  );

  test('the Mesoscale Explorer draws the liposome example: channels through a shell, and cargo within', async () => {
    const { write, named } = await example('liposome.json');
    const view = { height: 600, centre: named.liposome.positions[0] };
    const { patch } = await show('explorer', 'liposome.zip', await write('mesoscale'), view);
    expectClose(patch(named.liposome).outline, [0, 0, 500, 500], 10);
    // A channel's rim is 275 Å out along its axis, and 15 Å to the side.
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
      const slopes = named.channel.positions.map((at) => (at[axis] - view.centre[axis]) / 250);
      return [Math.min(...slopes), Math.max(...slopes)].map(
        (slope) => 275 * slope + 15 * Math.sign(slope) * Math.sqrt(1 - slope ** 2),
      );
    });
    expectClose(
      patch(named.channel).outline,
      [(left + right) / 2, (bottom + top) / 2, right - left, top - bottom],
      10,
    );
    expect(patch(named.cargo).share).toBeGreaterThan(0.1);
    expect(Math.max(...patch(named.cargo).outline)).toBeLessThan(500);
  });

  test('Mol* opens the helices example: atoms on and in a shell of balls', async () => {
    const { write, named } = await example('helices');
    const view = { height: 480, centre: named.vesicle.positions[0].map((nanometres) => 10 * nanometres) };
    const { patch } = await show('molstar', 'helices.mvsx', await write('mvsx'), view);
    expectClose(patch(named.vesicle).outline, [0, 0, 360, 360], 8);
    const across = 360 + 2 * 10 * named.pore.radius;
    expectClose(patch(named.pore).outline, [0, 0, across, across], 15);
    for (const inside of [named.dna, named.bundle]) {
      expect(patch(inside).share).toBeGreaterThan(0.02);
      expect(Math.max(...patch(inside).outline)).toBeLessThan(360);
    }
  });

  test("Mol*'s spacefill draws the balls of a cif at their radii, and tells ingredients apart by entity", async () => {
    const ball = { radius: 10, position: [-30, -20, 0] };
    const { write } = await exported(arranged(120, { dumbbell: dumbbell(), ball }));
    const { measure } = await show('spacefill', 'a.cif', await write('cif'), { height: 120 });
    // The first two colours of Mol*'s palette: a blue-green and an orange.
    expectClose(measure('green', 'cyan'), [30, 15, 16, 46], 1.6);
    expectClose(measure('red', 'yellow'), [-30, -20, 20, 20], 1.6);
  });

  test('Simularium sees all of a large box, with beads and fibres at their size', async () => {
    const recipe = arranged(6000, { dumbbell: dumbbell(50) });
    recipe.objects.rod = {
      type: 'single_cylinder',
      bounds: [
        [0, -1000, 0],
        [0, 1000, 0],
      ],
      radius: 500,
      color: '#ff0000',
    };
    recipe.composition.space.regions.interior.push({ object: 'rod', position: [-1000, 0, 0] });
    const { write } = await exported(recipe);
    const { measure } = await show('simularium', 'a.simularium', await write('simularium-beads'), {
      height: simulariumHeight(6000),
    });
    expectClose(measure('blue'), [1500, 750, 800, 2300], 200);
    expectClose([measure('red')[2]], [1000], 200);
  });

  test('Simularium draws the plasma example: sphere trees that fill their box', async () => {
    const {
      write,
      ingredients,
      boundingBox: [low, high],
    } = await example('plasma-v1.json');
    const [width, height, depth] = high.map((end, axis) => end - low[axis]);
    const view = { height: simulariumHeight(width), hasManyBeads: true };
    const { patch, measure } = await show(
      'simularium',
      'plasma.simularium',
      await write('simularium-beads'),
      view,
    );
    // The outline lies between the box's middle and its front, which is nearer.
    const enlarged = (1.5 * width) / (1.5 * width - depth / 2);
    const [x, y, across, up] = measure('blue', 'red', 'yellow');
    expectClose([x, y], [0, 0], 0.05 * width);
    expectClose([across / width, up / height], [0, 1].fill((1 + enlarged) / 2), (enlarged - 1) / 2 + 0.02);
    for (const ingredient of ingredients)
      expect(patch(ingredient).share, ingredient.name).toBeGreaterThan(0.005);
  });
});
