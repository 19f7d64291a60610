import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeWithChromium, launchChromium } from '../support/chromium.js';
import { pdbOf, shell, structure } from '../support/molecules.js';
import { patchOf, readPng } from './pixels.js';
import { arranged, beadObject, expectClose, exported } from './support.js';
import { openIn } from './viewers/support.js';

const PIXELS = 240;
const QUARTER_TURN = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
/** Once turned, it is 16 Å wide and 46 Å high, about [30, 15]. */
const dumbbell = (scale = 1) =>
  beadObject(
    [0, 30].map((x) => [x * scale, 0, 0, 8 * scale]),
    { position: [30 * scale, 0, 0], rotation: QUARTER_TURN, color: '#0000ff' },
  );

describeWithChromium('the real viewers', () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  /** `measure` gives the middle and the size of some hues, in ångström, given the height of the view. */
  async function show(viewer, name, bytes, height) {
    const { png, errors, labels } = await openIn(browser, viewer, { name, bytes, height, pixels: PIXELS });
    expect(errors).toEqual([]);
    const measure = (...hues) => {
      const { middle, size } = patchOf(readPng(png), hues);
      return [middle[0] - PIXELS / 2, PIXELS / 2 - middle[1], ...size].map(
        (length) => (length * height) / PIXELS,
      );
    };
    return { labels, measure };
  }

  test("the Mesoscale Explorer draws atoms, traces and beads in place, at true size and in the recipe's colours", async () => {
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
    const { measure, labels } = await show('explorer', 'a.zip', await write('mesoscale'), 120);
    expect(labels).toEqual(expect.arrayContaining(['cage', 'trace', 'dumbbell']));
    expectClose(measure('red'), [-30, 25, 27.4, 27.4], 1.6);
    expectClose(measure('green'), [-20, -30, 22.2, 7], 1.6);
    expectClose(measure('blue'), [30, 15, 16, 46], 1.6);
  }, 240_000);

  test("Mol*'s spacefill draws the balls of a cif at their radii, and tells ingredients apart by entity", async () => {
    const ball = { radius: 10, position: [-30, -20, 0] };
    const { write } = await exported(arranged(120, { dumbbell: dumbbell(), ball }));
    const { measure } = await show('molstar', 'a.cif', await write('cif'), 120);
    // The first two colours of Mol*'s palette: a blue-green and an orange.
    expectClose(measure('green', 'cyan'), [30, 15, 16, 46], 1.6);
    expectClose(measure('red', 'yellow'), [-30, -20, 20, 20], 1.6);
  }, 240_000);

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
    // The file's camera stands 2.5 sides away, and sees 60°.
    const { measure } = await show(
      'simularium',
      'a.simularium',
      await write('simularium-beads'),
      30_000 * Math.tan(Math.PI / 6),
    );
    expectClose(measure('blue'), [1500, 750, 800, 2300], 200);
    expectClose([measure('red')[2]], [1000], 200);
  }, 240_000);
});
