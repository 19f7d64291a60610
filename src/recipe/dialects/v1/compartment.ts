/** The shapes that Mesoscope and autoPACK give a compartment. */
import { distance, type Vec3, vector } from '../../../geometry/vector.js';
import { levelPoints } from '../../resolve/tree-levels.js';
import type { Rewrite } from '../rewrite.js';
import type { RecipeFiles } from './includes.js';
import type { V1Compartment } from './schema.js';

interface Ball {
  centre: Vec3;
  radius: number;
}

/** Nesting is looked for among this many siblings, since each is compared with all. */
const MOST_COMPARED = 20;

/** False if it has no shape yet. */
export function migrateMembrane(old: V1Compartment, rewrite: Rewrite, files: RecipeFiles): boolean {
  rewrite.put('color', old.color, 'color');
  const { geom } = old;
  const inline = typeof geom === 'object' ? geom : {};
  const kind = kindOf(old);
  if (kind === 'mb') return migrateBalls(old, rewrite);
  if (kind === 'sphere') {
    const radius = inline.radius ?? old.radius;
    rewrite.put('radius', radius, inline.radius ? 'geom/radius' : 'radius');
    return radius !== undefined;
  }
  if (kind === 'raw' && inline.verts) {
    rewrite.result.type = 'mesh';
    rewrite.putMesh(inline, 'geom');
    return true;
  }
  const key = (['geom', 'filename', 'rep_file'] as const).find((name) => typeof old[name] === 'string');
  if (!key) return false;
  rewrite.result.type = 'mesh';
  rewrite.putFile('mesh', files.expand(String(old[key])), key);
  return true;
}

function kindOf({ geom_type: written, geom, mb, radius }: V1Compartment): V1Compartment['geom_type'] {
  if (written && written !== 'None') return written;
  if (typeof geom === 'object') return geom.verts ? 'raw' : 'sphere';
  if (geom === 'mb' || (mb && !geom && !written)) return 'mb';
  return radius && !geom ? 'sphere' : 'file';
}

function ballsOf(old: V1Compartment): Ball[] {
  const { positions: coords = [], radii = [] } = (kindOf(old) === 'mb' && old.mb) || {};
  if (coords.length !== 3 * radii.length) return [];
  return levelPoints({ coords }).map((centre, index) => ({ centre, radius: radii[index] }));
}

/** Metaballs become the union of their balls, at their own coordinates. */
function migrateBalls(old: V1Compartment, rewrite: Rewrite): boolean {
  const { positions = [], radii = [] } = old.mb ?? {};
  if (positions.length !== 3 * radii.length)
    rewrite.source.error('/mb/positions', `Needs three numbers for each of the ${radii.length} "radii".`);
  const balls = ballsOf(old);
  if (balls.length === 0) return false;
  if (balls.length === 1) rewrite.put('radius', balls[0].radius, 'mb/radii/0');
  else {
    rewrite.result.type = 'multi_sphere';
    rewrite.put('representations/packing/positions', [balls.map(({ centre }) => centre)], 'mb/positions');
    rewrite.put('representations/packing/radii', [radii], 'mb/radii');
  }
  rewrite.put('position', balls.length === 1 ? balls[0].centre : [0, 0, 0], 'mb/positions');
  return true;
}

/** Format 1.0 lists compartments side by side, so metaballs that lie within a sibling's are taken to be in it. */
export function innermostAround(inner: V1Compartment, siblings: V1Compartment[]): V1Compartment | undefined {
  const around = siblings.slice(0, MOST_COMPARED).filter((outer) => holds(outer, inner));
  return around.find((outer) => !around.some((other) => holds(outer, other)));
}

function holds(outer: V1Compartment, inner: V1Compartment): boolean {
  const [large, small] = [ballsOf(outer), ballsOf(inner)];
  const isInside = ({ centre, radius }: Ball): boolean =>
    large.some((ball) => distance(vector(ball.centre), vector(centre)) + radius < ball.radius);
  return small.length > 0 && small.every(isInside);
}
