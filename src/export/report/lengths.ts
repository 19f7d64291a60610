import type { Analysis } from '../../analysis/analyse.js';
import { perAxis } from '../../geometry/vector.js';
import { isObject } from '../../input/json.js';
import { ANGSTROMS_PER, type Unit } from '../../recipe/units.js';

export const UNIT_SYMBOLS: Record<Unit, string> = { angstrom: 'Å', nm: 'nm', um: 'µm' };

/** Its box, every set of distances and the r of g(r), from ångström to a unit. */
export function analysisIn(unit: Unit, analysis: Analysis): Analysis {
  const divisor = ANGSTROMS_PER[unit];
  const copy = structuredClone(analysis);
  const divide = (owner: unknown, keys: string[]): void => {
    if (!isObject(owner)) return;
    for (const key of keys) {
      const value = owner[key];
      if (typeof value === 'number') owner[key] = value / divisor;
      if (Array.isArray(value)) owner[key] = value.map((length) => length / divisor);
    }
  };
  // Distances are known by having a least one, wherever they stand.
  const visit = (figure: unknown): void => {
    if (!isObject(figure)) return;
    if (typeof figure.min !== 'number') {
      Object.values(figure).forEach(visit);
      return;
    }
    divide(figure, ['min', 'max']);
    divide(figure.mean, ['mean', 'sd']);
    for (const curve of [figure.histogram, figure.uniform]) divide(curve, ['edges']);
  };
  for (const ingredient of copy.ingredients) {
    visit(ingredient);
    divide(ingredient.pairCorrelation, ['edges']);
  }
  const [low, high] = copy.boundingBox.map((corner) => perAxis((axis) => corner[axis] / divisor));
  return { ...copy, boundingBox: [low, high] };
}
