import type { Analysis, IngredientAnalysis } from '../../analysis/analyse.js';
import { sidesOf, type Vec3 } from '../../geometry/vector.js';
import type { Unit } from '../../recipe/units.js';
import { escapeMarkup, hexColor } from '../markup.js';
import { Plotter } from './chart.js';
import { figuresOf, withUnit } from './figures.js';
import { analysisIn, UNIT_SYMBOLS } from './lengths.js';
import { numberText, percentText, spreadText } from './numbers.js';
import { STYLE } from './style.js';
import { totals } from './totals.js';

/** The most numerous ingredients get plots. A whole cell has hundreds, most with too few copies to plot. */
const MOST_PLOTTED = 40;
const MOST_SEEDS_LISTED = 5;
/** In pixels. */
export const PICTURE_WIDTH = 1000;
/** The columns from this one on are distances. */
const FIRST_DISTANCE = 5;

/** One HTML page that needs no script and no other file. `picture` is a PNG of the first replicate. */
export async function writeReport(
  inAngstrom: Analysis,
  { picture, unit = 'angstrom' }: { picture: Buffer; unit?: Unit },
): Promise<string> {
  const [analysis, symbol] = [analysisIn(unit, inAngstrom), UNIT_SYMBOLS[unit]];
  const { name, seeds, ingredients, flat } = analysis;
  const plottable = ingredients.filter((ingredient) => figuresOf(ingredient, flat).length > 0);
  const chosen = new Set(plottable.toSorted((a, b) => b.placed.mean - a.placed.mean).slice(0, MOST_PLOTTED));
  const plotted = plottable.filter((ingredient) => chosen.has(ingredient));
  const plotter = new Plotter();
  const cards: string[] = [];
  for (const [index, ingredient] of plotted.entries())
    cards.push(await card(ingredient, index, plotter, flat, symbol));

  const notes = [
    `Bars give the share of bodies. Lengths are in ${symbol}.`,
    seeds.length > 1 && 'Whiskers and bands span one standard deviation over the replicates.',
    plotted.length < plottable.length &&
      `These are the ${MOST_PLOTTED} most numerous ingredients; the analysis download has every one.`,
  ];
  const title = escapeMarkup(name || 'Packing');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}: mesopack report</title>
<style>${STYLE}</style>
<main>
<h1>${title}</h1>
<p>${subtitle(analysis, symbol)}</p>
<header>
<img alt="The packing of seed ${seeds[0]}, with a scale bar and a legend" src="data:image/png;base64,${picture.toString('base64')}">
${totals(analysis)}
</header>
${ingredientTable(analysis, plotted, symbol)}
${compartmentTable(analysis)}
${cards.length > 0 ? `<h2>Distributions</h2><p>${notes.filter(Boolean).join(' ')}</p>` : ''}
${cards.join('\n')}
</main>
</html>
`;
}

function subtitle({ seeds, boundingBox, periodic }: Analysis, unit: string): string {
  const listed =
    seeds.slice(0, MOST_SEEDS_LISTED).join(', ') + (seeds.length > MOST_SEEDS_LISTED ? ', …' : '');
  const box = `${periodic ? 'Periodic box' : 'Box'} of ${sidesOf(boundingBox).map(numberText).join(' × ')} ${unit}`;
  return seeds.length > 1
    ? `${box} · mean ± standard deviation of ${seeds.length} replicates · seeds ${listed}`
    : `${box} · seed ${listed}`;
}

function ingredientTable(
  { ingredients, flat }: Analysis,
  plotted: IngredientAnalysis[],
  unit: string,
): string {
  const fraction = `${flat ? 'Area' : 'Volume'} fraction`;
  // With one compartment, the distance to a membrane says it all.
  const names = Object.keys(ingredients[0]?.compartmentDistances ?? {});
  const compartments = names.length > 1 ? names : [];
  const headings = [
    'Ingredient',
    'Where',
    'Placed',
    'Requested',
    fraction,
    'Nearest of its kind',
    'Nearest of any',
    'To membrane',
    ...compartments.map((name) => `To ${escapeMarkup(name)}`),
  ];
  const rows = ingredients.map((ingredient) => {
    const { color, volumeFraction, nearestNeighbour, membraneDistance } = ingredient;
    const index = plotted.indexOf(ingredient);
    const name = escapeMarkup(ingredient.name);
    const distances = [
      nearestNeighbour.same,
      nearestNeighbour.any,
      membraneDistance,
      ...compartments.map((to) => ingredient.compartmentDistances[to]),
    ];
    const figures = [
      spreadText(volumeFraction, percentText),
      ...distances.map((values) => spreadText(values?.mean)),
    ];
    const label = index < 0 ? name : `<a href="#plots-${index}">${name}</a>`;
    return `${rowStart(color, label, placeOf(ingredient), ingredient)}<td>${figures.join('<td>')}`;
  });
  const withUnits = headings.map((text, column) => (column < FIRST_DISTANCE ? text : `${text} (${unit})`));
  return table('Ingredients', withUnits, rows);
}

function compartmentTable({ compartments }: Analysis): string {
  const rows = compartments.map((entry) =>
    rowStart(entry.color, escapeMarkup(entry.name), escapeMarkup(entry.parent), entry),
  );
  return table('Compartments', ['Compartment', 'Within', 'Placed', 'Requested'], rows);
}

function table(title: string, headings: string[], rows: string[]): string {
  if (rows.length === 0) return '';
  return `<h2>${title}</h2>
<div class="card table" tabindex="0" role="region" aria-label="${title}"><table>
<thead><tr><th>${headings.join('<th>')}</thead>
<tbody>${rows.join('\n')}</tbody>
</table></div>`;
}

function rowStart(
  color: Vec3,
  label: string,
  place: string,
  { placed, requested }: Pick<IngredientAnalysis, 'placed' | 'requested'>,
): string {
  const mark = placed.mean < requested.mean ? ' class="short"' : '';
  return `<tr style="--own:${hexColor(color)}"><th scope="row"><span class="dot"></span>${label}<td>${place}<td${mark}>${spreadText(placed)}<td>${spreadText(requested)}`;
}

function placeOf({ compartment, region }: IngredientAnalysis): string {
  return `${escapeMarkup(compartment)} <small>${region.replace('_', ' ')}</small>`;
}

async function card(
  ingredient: IngredientAnalysis,
  index: number,
  plotter: Plotter,
  isFlat: boolean,
  unit: string,
): Promise<string> {
  let figures = '';
  for (const figure of figuresOf(ingredient, isFlat).map((each) => withUnit(each, unit))) {
    const { title, note, label } = figure;
    figures += `<figure><figcaption>${escapeMarkup(title)}<small>${note}</small></figcaption>${await plotter.draw(figure)}<small>${label}</small></figure>\n`;
  }
  return `<section class="card" id="plots-${index}" style="--own:${hexColor(ingredient.color)}">
<h3><span class="dot"></span>${escapeMarkup(ingredient.name)}</h3>
<p>${placeOf(ingredient)} · ${spreadText(ingredient.placed)} placed</p>
<div class="charts">${figures}</div>
</section>`;
}
