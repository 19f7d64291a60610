import { type Bounds, perAxis, sidesOf, type Vec3 } from '../../../geometry/vector.js';
import type { Reporter } from '../../../input/findings.js';
import type { JsonObject } from '../../../input/json.js';
import type { Located } from '../../document.js';
import { levelPoints, levelRadii, type PointLevel } from '../../resolve/tree-levels.js';
import { Rewrite } from '../rewrite.js';
import { convertedFields, RENAMED_INGREDIENT_KEYS, V1_TYPES, type V1Ingredient } from './schema.js';

/** `expand` applies the recipe's path aliases. */
export function migrateIngredient(
  { value: old, reporter }: Located<V1Ingredient>,
  target: Reporter,
  path: string,
  expand: (location: string) => string,
): JsonObject {
  const rewrite = new Rewrite(reporter, target, path);
  const typeKey = old.Type !== undefined || reporter.wasDiscarded('/Type') ? 'Type' : 'type';
  const written = old[typeKey] ?? 'SingleSphere';
  const type = V1_TYPES[written] ?? written;
  if (old.type !== undefined && (V1_TYPES[old.type] ?? old.type) !== type) {
    reporter.error('/Type', '"Type" and "type" are one setting, but their values differ.');
  }
  rewrite.put('type', type, typeKey);
  rewrite.carry(old, RENAMED_INGREDIENT_KEYS, Object.keys(convertedFields));

  const { color } = rewrite.result;
  const isChannel = (value: unknown): boolean => typeof value === 'number' && value <= 255;
  if (Array.isArray(color) && color.every(isChannel) && color.some((value) => value > 1)) {
    rewrite.result.color = color.map((value) => value / 255);
  }
  if (old.orientBiasRotRangeMin !== undefined || old.orientBiasRotRangeMax !== undefined) {
    const range = [old.orientBiasRotRangeMin ?? -Math.PI, old.orientBiasRotRangeMax ?? Math.PI];
    rewrite.put('orient_bias_range', range, 'orientBiasRotRangeMin');
  }
  migrateFiles(old, rewrite, expand);
  migrateGeometry(old, type, rewrite);
  migratePartners(old, rewrite);
  return rewrite.result;
}

function migrateFiles(old: V1Ingredient, rewrite: Rewrite, expand: (location: string) => string): void {
  rewrite.putFile('packing', old.sphereFile && expand(old.sphereFile), 'sphereFile');
  rewrite.putFile('mesh', old.meshFile && expand(old.meshFile), 'meshFile');
  if (old.meshFile) rewrite.put('representations/mesh/coordinate_system', old.coordsystem, 'coordsystem');
  const pdb = old.pdb ?? old.source?.pdb;
  if (pdb === undefined) return;
  const sourceKey = old.pdb === undefined ? 'source/pdb' : 'pdb';
  const structure = pdb.includes('.pdb') ? { path: 'default', name: pdb } : { id: pdb };
  rewrite.put('representations/atomic', { ...structure, format: '.pdb' }, sourceKey);
  rewrite.put('representations/atomic/name', undefined, sourceKey);
  rewrite.put('representations/atomic/transform', old.source?.transform, 'source/transform');
}

function migrateGeometry(old: V1Ingredient, type: string, rewrite: Rewrite): void {
  const radii = levelRadii(old.radii?.at(type === 'multi_cylinder' ? -1 : 0));
  const levels = levelsOf(old, 'positions', rewrite);
  const starts = levelPoints(levels?.at(-1));
  const ends = levelPoints(levelsOf(old, 'positions2', rewrite)?.at(-1));
  const spans = starts.slice(0, ends.length).map((start, index): Bounds => [start, ends[index]]);
  const { source } = rewrite;

  if (type === 'multi_sphere') {
    if (old.sphereFile !== undefined) return;
    rewrite.put('representations/packing/positions', levels, 'positions');
    rewrite.put('representations/packing/radii', old.radii, 'radii');
  } else if (type === 'multi_cylinder') {
    if (starts.length !== ends.length) source.error('/positions2', 'Needs as many points as "positions".');
    rewrite.put('multi_bounds', spans.length > 0 ? spans : undefined, 'positions');
    rewrite.put('radii', radii, 'radii');
  } else if (type === 'single_cube') {
    rewrite.put('bounds', spans[0] ?? centredBox(radii), spans[0] ? 'positions' : 'radii');
    const edges = spans[0] && radii.length === 3 ? sidesOf(spans[0]) : [];
    if (edges.some((edge, axis) => Math.abs(Math.abs(edge) - radii[axis]) > 1e-6 * radii[axis])) {
      source.warn(
        '/radii',
        'These edge lengths differ from the corners in "positions" and "positions2", which are used.',
      );
    }
  } else if (type !== 'mesh') {
    if (rewrite.result.radius === undefined) rewrite.put('radius', radii[0], 'radii');
    if (radii.length > 1) source.warn('/radii', `A ${type} has one radius: the first is used.`);
    if (type !== 'single_sphere') rewrite.put('bounds', spans[0], 'positions');
    else if (starts[0]?.some((value) => value !== 0))
      source.warn('/positions', 'No effect: a single sphere is centred on its origin.');
  }
}

/** A plain list of points is one level. */
function levelsOf(
  old: V1Ingredient,
  key: 'positions' | 'positions2',
  { source }: Rewrite,
): PointLevel[] | undefined {
  const items = old[key];
  const isNumber = (value: unknown): boolean => typeof value === 'number';
  if (!items?.some((item) => Array.isArray(item) && item.some(isNumber)))
    return items as PointLevel[] | undefined;
  if (items.every((item) => Array.isArray(item) && item.length === 3 && item.every(isNumber)))
    return [items as Vec3[]];
  source.error(`/${key}`, 'Expected points of three numbers: one list of them, or one list per level.');
  source.discard(`/${key}`);
  return undefined;
}

function centredBox(edges: number[]): [Vec3, Vec3] | undefined {
  if (edges.length !== 3) return undefined;
  return [perAxis((axis) => -edges[axis] / 2), perAxis((axis) => edges[axis] / 2)];
}

function migratePartners(old: V1Ingredient, rewrite: Rewrite): void {
  // In a partner mode it binds to attractors, which it need not name.
  const binds = /partner/i.test(String(rewrite.result.packing_mode));
  if (!binds && !old.partners_name?.length && !old.excluded_partners_name?.length) return;
  rewrite.put('partners/names', old.partners_name, 'partners_name');
  rewrite.put('partners/positions', old.partners_position, 'partners_position');
  rewrite.put('partners/weight', old.partners_weight, 'partners_weight');
  rewrite.put('partners/excluded_names', old.excluded_partners_name, 'excluded_partners_name');
  rewrite.put('partners/probability_binding', old.proba_binding, 'proba_binding');
  rewrite.put('partners/probability_repelled', old.proba_not_binding, 'proba_not_binding');
}
