import type { Distances, IngredientAnalysis } from '../../analysis/analyse.js';
import type { Chart } from './chart.js';
import { numberText, spreadText } from './numbers.js';

export interface Figure extends Chart {
  title: string;
  note: string;
  /** Of the x axis. */
  label: string;
  /** The x axis is a length. */
  isLength?: boolean;
}

export function withUnit(figure: Figure, unit: string): Figure {
  return figure.isLength ? { ...figure, label: `${figure.label} (${unit})` } : figure;
}

const REFERENCES = { normal: 'the normal', gradient: 'the gradient', x: 'x', y: 'y', z: 'z' };

/** The plots that apply to an ingredient. */
export function figuresOf(ingredient: IngredientAnalysis, isFlat: boolean): Figure[] {
  const { nearestNeighbour, pairCorrelation, membraneDistance, gradientProfile, orientation, region } =
    ingredient;
  const { same, any } = nearestNeighbour;
  const toCompartments = Object.entries(ingredient.compartmentDistances);
  const figures: (Figure | null)[] = [
    distances(same, 'Nearest of its own kind', 'centre to centre'),
    any?.mean?.mean === same?.mean?.mean ? null : distances(any, 'Nearest of any kind', 'centre to centre'),
    pairCorrelation?.mean.some((value) => value !== null)
      ? {
          title: 'Pair correlation g(r)',
          note: 'dashed: uniform',
          label: 'r',
          isLength: true,
          mark: 'line',
          curve: pairCorrelation,
          baseline: 1,
        }
      : null,
    region === 'interior'
      ? distances(membraneDistance, 'Distance to a membrane', 'centre to membrane')
      : distances(membraneDistance, 'Height above its membrane', 'outwards'),
    ...(toCompartments.length > 1 ? toCompartments : []).map(([name, values]) =>
      distances(values, `Distance to ${name}`, 'centre to membrane'),
    ),
    gradientProfile && {
      title: 'Density along the gradient',
      note: 'relative; dashed: as asked for',
      label: 'gradient weight',
      mark: 'line',
      curve: gradientProfile.density,
      baseline: gradientProfile.expected.mean,
    },
    orientation && {
      title: 'Orientation',
      note: `order ${spreadText(orientation.order, (order) => order.toFixed(2))}${isFlat ? '' : '; dashed: isotropic'}`,
      label: `cos of angle to ${REFERENCES[orientation.reference]}`,
      mark: 'bars',
      curve: orientation.histogram,
      baseline: isFlat ? undefined : 1 / orientation.histogram.mean.length,
    },
  ];
  return figures.filter((figure) => figure !== null);
}

/** Nothing when all are the same: the table says that better. */
function distances(values: Distances | null, title: string, label: string): Figure | null {
  if (!values || values.histogram.mean.length === 1) return null;
  const { mean, min, histogram, uniform } = values;
  const note = `mean ${spreadText(mean)}; ${uniform ? 'dashed: uniform' : `least ${numberText(min)}`}`;
  return { title, note, label, isLength: true, mark: 'bars', curve: histogram, baseline: uniform?.mean };
}
