import type { Analysis, IngredientAnalysis } from '../../analysis/analyse.js';
import { escapeMarkup } from '../markup.js';
import { numberText, percentText } from './numbers.js';

/** The first few in the recipe have a figure of their own. */
const MOST_COMPARTMENTS = 3;

/** The headline figures. Each share says what it is a share of. */
export function totals({ ingredients, compartments, flat }: Analysis): string {
  const sum = (figure: (ingredient: IngredientAnalysis) => number | undefined, among = ingredients): number =>
    among.reduce((total, ingredient) => total + (figure(ingredient) ?? 0), 0);
  const measure = flat ? 'area' : 'volume';
  const interiors = [...new Set(compartments.map(({ name }) => name))].flatMap((name) => {
    const held = ingredients.filter(
      ({ compartment, volumeFraction }) => compartment === name && volumeFraction,
    );
    const share = sum(({ volumeFraction }) => volumeFraction?.mean, held);
    return held.length > 0
      ? [[`Filled, of the ${measure} inside ${escapeMarkup(name)}`, percentText(share)]]
      : [];
  });
  const figures = [
    ['Bodies placed', numberText(sum(({ placed }) => placed.mean))],
    ['Requested', numberText(sum(({ requested }) => requested.mean))],
    ...interiors.slice(0, MOST_COMPARTMENTS),
    [`Filled, of the whole box's ${measure}`, percentText(sum(({ boxFraction }) => boxFraction?.mean))],
    ['Ingredients', numberText(ingredients.length)],
    ['Compartments', numberText(compartments.reduce((total, { placed }) => total + placed.mean, 0))],
  ];
  return `<dl>${figures.map(([term, value]) => `<div><dt>${term}</dt><dd>${value}</dd></div>`).join('')}</dl>`;
}
