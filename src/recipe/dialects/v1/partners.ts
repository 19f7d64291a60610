import type { Vec3 } from '../../../geometry/vector.js';
import { isObject, type JsonObject } from '../../../input/json.js';
import type { Rewrite } from '../rewrite.js';
import type { V1Ingredient } from './schema.js';

/** An ingredient in format 2.0, with what is needed to link it to others. */
export interface Listed {
  key: string;
  fields: JsonObject;
  /** The same for all ingredients of one region. */
  region: string;
  isWanted: boolean;
}

const bindsByMode = ({ packing_mode: mode }: JsonObject): boolean => /partner/i.test(String(mode));

export function migratePartners(old: V1Ingredient, rewrite: Rewrite): void {
  // In a partner mode it binds to attractors, which it need not name.
  if (!bindsByMode(rewrite.result) && !old.partners_name?.length && !old.excluded_partners_name?.length)
    return;
  rewrite.put('partners', undefined, 'partners_name');
  rewrite.put('partners/names', old.partners_name, 'partners_name');
  rewrite.put('partners/positions', sidesOf(old, rewrite), 'partners_position');
  // A lone 0 is what editors write when no weight is set.
  rewrite.put('partners/weight', old.partners_weight || undefined, 'partners_weight');
  rewrite.put('partners/excluded_names', old.excluded_partners_name, 'excluded_partners_name');
  rewrite.put('partners/probability_binding', old.proba_binding, 'proba_binding');
  rewrite.put('partners/probability_repelled', old.proba_not_binding, 'proba_not_binding');
}

/** Where a partner has 4×4 matrices in place of a point, the first one's translation gives the side. */
function sidesOf({ partners_position: positions }: V1Ingredient, { source }: Rewrite): unknown[] | undefined {
  return positions?.map((position, index) => {
    const numbers = position.flat(3);
    if (numbers.length % 16 !== 0 || !numbers.every((value) => typeof value === 'number')) return position;
    const isTurned = [0, 5, 10].some((diagonal) => Math.abs(numbers[diagonal] - 1) > 1e-6);
    if (isTurned || numbers.length > 16) {
      const message =
        "Only the first matrix's translation is used, as the side to bind on. Rotations are ignored.";
      source.warn(`/partners_position/${index}`, message, 'transform-ignored');
    }
    // Matrices are stored by rows or by columns, and the other half is then zero.
    const [x = 0, y = 0, z = 0] = [3, 7, 11].map((at, axis) => numbers[at] || numbers[12 + axis]);
    return [x, y, z] satisfies Vec3;
  });
}

/** In format 1.0 a fibre names what sits along it. From 2.0 on, those ingredients name the fibre. */
export function bindToFibres(ingredients: Listed[]): void {
  const fibresOf = new Map<Listed, string[]>();
  for (const fibre of ingredients.filter(({ fields }) => fields.type === 'grow')) {
    const { partners } = fibre.fields;
    if (!isObject(partners) || !Array.isArray(partners.names)) continue;
    const unknown = partners.names.filter((name) => {
      const named = ingredients.filter(({ key, fields }) => [key, fields.name].includes(name));
      const beside = named.filter(({ region }) => region === fibre.region);
      for (const binder of beside.length > 0 ? beside : named)
        if (fibre.isWanted && binder.fields.type !== 'grow')
          fibresOf.set(binder, [...(fibresOf.get(binder) ?? []), fibre.key]);
      return named.every(({ fields }) => fields.type === 'grow');
    });
    fibre.fields.partners = { ...partners, names: unknown, positions: [], weight: [] };
  }
  for (const [{ fields }, fibres] of fibresOf) {
    const table = isObject(fields.partners) ? fields.partners : {};
    const own = bindsByMode(fields) && Array.isArray(table.names) ? table.names : [];
    const names = [...new Set([...own, ...fibres])];
    const isSameList = JSON.stringify(names) === JSON.stringify(table.names);
    fields.partners = {
      ...table,
      names,
      probability_binding: 1,
      ...(!isSameList && { positions: [], weight: [] }),
    };
    if (!bindsByMode(fields)) fields.packing_mode = 'randomPartner';
  }
}
