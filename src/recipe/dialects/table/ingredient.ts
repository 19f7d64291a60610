import type { JsonObject } from '../../../input/json.js';
import type { Rewrite } from '../rewrite.js';
import type { Cells } from './cells.js';
import { AMOUNT_ROLES } from './columns.js';
import type { Role } from './headings.js';

/** A row as an ingredient of format 1.0. */
export function toIngredient(name: string, cells: Cells, rewrite: Rewrite): JsonObject {
  const put = (place: string, role: Role, value: unknown): void =>
    rewrite.put(place, value, cells.pathOf(role).slice(1));
  const radius = cells.number('radius');
  rewrite.result.Type = radius ? 'SingleSphere' : 'MultiSphere';
  put('radius', 'radius', radius || undefined);
  put('encapsulatingRadius', 'encapsulating_radius', cells.number('encapsulating_radius'));
  put('molecularweight', 'molecular_weight', cells.number('molecular_weight'));
  put('source/pdb', 'structure', cells.text('structure'));
  put('source/selection', 'chains', cells.text('chains'));
  put('source/model', 'model', cells.number('model'));
  if (cells.has('assembly'))
    put('source/bu', 'assembly', cells.text('assembly')?.replace(/[.,]0+$/, '') ?? '');
  put('source/transform/offset', 'offset', cells.triple('offset'));
  put('principalVector', 'axis', cells.triple('axis'));
  put('packingPriority', 'priority', cells.number('priority'));
  put('color', 'color', cells.text('color')?.startsWith('#') ? cells.text('color') : cells.triple('color'));

  put('nbMol', 'count', countOf(name, cells));
  put('volume_fraction', 'volume_fraction', cells.number('volume_fraction'));
  put('mass_concentration', 'mass_concentration', cells.number('mass_concentration'));
  const concentration = cells.quantity('molarity');
  if (concentration?.value && !concentration.measure && !/molar/i.test(cells.pathOf('molarity')))
    cells.refuse('molarity', 'In which unit? Put it in the heading, as in "concentration (mM)"');
  put(
    concentration?.measure === 'massConcentration' ? 'mass_concentration' : 'molarity',
    'molarity',
    concentration?.value,
  );

  const amounts = AMOUNT_ROLES.flatMap((role) => cells.text(role) ?? []);
  if (amounts.length === 0)
    cells.reporter.warn('', `"${name}" has no count, so it gets no copy.`, 'no-copies');
  const hasShape =
    radius || cells.text('structure') || rewrite.result.molecularweight || rewrite.result.encapsulatingRadius;
  if (!hasShape && amounts.some((amount) => /[1-9]/.test(amount)) && !cells.reporter.discardedUnder(''))
    cells.reporter.error('', `"${name}" needs a structure, a radius or a molecular_weight.`);
  return rewrite.result;
}

/** Proteomics gives mean numbers of copies. */
function countOf(name: string, cells: Cells): number {
  const count = cells.number('count') ?? 0;
  if (count < 0 || Number.isInteger(count)) return count;
  const message = `The count of "${name}" is rounded from ${count} to ${Math.round(count)}.`;
  cells.reporter.warn(cells.pathOf('count'), message, count < 0.5 ? 'no-copies' : 'value-assumed');
  return Math.round(count);
}
