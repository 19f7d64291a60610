/** What `positions`, `positions2` and `radii` mean for each type of ingredient. */
import { type Bounds, perAxis, sidesOf, type Vec3 } from '../../../geometry/vector.js';
import { levelPoints, levelRadii, type PointLevel } from '../../resolve/tree-levels.js';
import type { Rewrite } from '../rewrite.js';
import type { V1Ingredient } from './schema.js';

export function migrateGeometry(old: V1Ingredient, type: string, rewrite: Rewrite): void {
  const radii = levelRadii(old.radii?.at(type === 'multi_cylinder' ? -1 : 0));
  const levels = levelsOf(old, 'positions', rewrite);
  const starts = levelPoints(levels?.at(-1));
  const ends = levelPoints(levelsOf(old, 'positions2', rewrite)?.at(-1));
  const spans = starts.slice(0, ends.length).map((start, index): Bounds => [start, ends[index]]);
  const { source } = rewrite;

  if (type === 'multi_sphere') {
    const hasBeads = starts.length > 0;
    rewrite.put('representations/packing/positions', hasBeads ? levels : undefined, 'positions');
    rewrite.put('representations/packing/radii', hasBeads ? old.radii : undefined, 'radii');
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
        'value-assumed',
      );
    }
  } else if (type !== 'mesh') {
    if (rewrite.result.radius === undefined) rewrite.put('radius', radii[0], 'radii');
    if (radii.length > 1)
      source.warn('/radii', `A ${type} has one radius: the first is used.`, 'value-assumed');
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
