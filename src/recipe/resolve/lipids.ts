/** The lipids of a membrane, as ingredients of its leaflets. */
import { Body } from '../../geometry/body.js';
import type { Shape } from '../../geometry/shape.js';
import {
  addScaled,
  cross,
  dot,
  length,
  perpendicular,
  scale,
  subtract,
  type Vector,
  vector,
} from '../../geometry/vector.js';
import { pointer } from '../../input/fault.js';
import { didYouMean } from '../../input/suggest.js';
import { presentEntries } from '../document.js';
import type { LipidMode, LipidSection } from '../plan.js';
import type { ObjectFields } from '../schema/object.js';
import type { PackingRecipe } from '../schema/recipe.js';
import { ANGSTROMS_PER } from '../units.js';
import type { Listing } from './composition.js';
import { lineageOf, Spec } from './inherit.js';

/** In Å and Å²: of a phospholipid bilayer, from head to head. */
const USUAL = { thickness: 40, areaPerLipid: 64 };
/** Of the distance between neighbours: the radii of a stand-in's beads. */
const STAND_IN = { head: 0.38, tail: 0.3 };
const LEAFLETS = { outer: 'outer_leaflet', inner: 'inner_leaflet' } as const;
const SIDES = 16;

export function thicknessOf({ thickness, lipids }: ObjectFields): number {
  return thickness ?? (lipids ? USUAL.thickness : 0);
}

/** In Å². Reading converts lengths only. */
export function areaPerLipidOf({ lipids }: ObjectFields, unit: PackingRecipe['unit'] = 'angstrom'): number {
  const written = typeof lipids === 'object' ? lipids.area_per_lipid : undefined;
  return written === undefined ? USUAL.areaPerLipid : written * ANGSTROMS_PER[unit] ** 2;
}

/** A listing for each lipid of each leaflet of a compartment. */
export function listLipids(spec: Spec, host: number, { objects = {}, unit }: PackingRecipe): Listing[] {
  const { lipids, thickness } = spec.fields;
  const { reporter } = spec;
  if (!lipids) return [];
  if (thickness === 0)
    return spec.error('thickness', 'A membrane of lipids needs a thickness above 0.') ?? [];
  const mixes = lipids === true ? {} : lipids;
  const common = { host, isCompartment: false };
  if (!mixes.outer && !mixes.inner) {
    const path = spec.pathOf('lipids');
    const standIn = standInFor(thicknessOf(spec.fields) / 2, areaPerLipidOf(spec.fields, unit));
    const own = new Spec(
      [
        { fields: {}, path },
        { fields: standIn, path },
      ],
      reporter,
    );
    return Object.values(LEAFLETS).map((region) => ({
      ...common,
      name: 'lipid',
      object: 'lipid',
      path,
      region,
      spec: own,
      share: 1,
    }));
  }
  if (!mixes.outer) return spec.error('lipids/outer', 'Name the lipids of the "outer" leaflet too.') ?? [];
  return (['outer', 'inner'] as const).flatMap((side) => {
    const written = mixes[side] ? side : 'outer';
    const shares = presentEntries(mixes[written]);
    const total = shares.reduce((sum, [, share]) => sum + share, 0);
    const where = spec.pathOf('lipids', written);
    if (total === 0 && !reporter.discardedUnder(where))
      reporter.error(where, 'A leaflet needs a lipid with a share above 0.');
    return shares.flatMap(([name, share]) => {
      const path = spec.pathOf('lipids', written, name);
      if (!objects[name] && !reporter.wasDiscarded(pointer('/objects', name)))
        reporter.error(path, `There is no object "${name}".${didYouMean(name, Object.keys(objects))}`);
      if (share === 0 || !objects[name]) return [];
      const own = new Spec([{ fields: {}, path }, ...lineageOf(name, objects)], reporter);
      return [
        { ...common, name, object: name, path, region: LEAFLETS[side], spec: own, share: share / total },
      ];
    });
  });
}

/** A head and two beads of tail, as long as the leaflet is thick. */
function standInFor(leaflet: number, area: number): ObjectFields {
  const [head, tail] = [STAND_IN.head, STAND_IN.tail].map((share) =>
    Math.min(share * Math.sqrt(area), (share * leaflet) / 2),
  );
  const heights = [leaflet - head, (leaflet - 2 * head + 2 * tail) / 2, tail];
  return {
    type: 'multi_sphere',
    color: [0.85, 0.78, 0.6],
    principal_vector: [0, 0, 1],
    representations: {
      packing: { positions: [heights.map((z) => [0, 0, z - leaflet / 2])], radii: [[head, tail, tail]] },
    },
  };
}

/** How a shape stands in a leaflet, with its head along `principal`. */
export function lipidMode(share: number, shape: Shape, principal: Vector): LipidMode {
  const body = new Body(shape);
  const first = perpendicular(vector(), principal);
  const second = cross(vector(), principal, first);
  const below = (direction: Vector): number => -body.extent(scale(vector(), direction, -1));
  const middle = (direction: Vector): number => (body.extent(direction) + below(direction)) / 2;
  const tail = scale(vector(), principal, below(principal));
  for (const across of [first, second]) addScaled(tail, tail, across, middle(across));

  const around = Array.from({ length: SIDES }, (_, side) => {
    const angle = (2 * Math.PI * side) / SIDES;
    return addScaled(vector(), scale(vector(), first, Math.cos(angle)), second, Math.sin(angle));
  });
  const sections = body.model.flatMap((part): LipidSection[] => {
    const away = subtract(vector(), part.centre, tail);
    const height = dot(away, principal);
    if (!part.form)
      return [
        { height, girth: length(addScaled(away, away, principal, -height)) + part.radius, core: part.radius },
      ];
    const girth = Math.max(...around.map((way) => part.extent(way) - dot(tail, way)));
    const core =
      'support' in part.form ? Math.min(...around.map((way) => part.extent(way) - dot(part.centre, way))) : 0;
    const ends = [-part.extent(scale(away, principal, -1)), part.extent(principal)];
    return ends.map((end) => ({ height: end - below(principal), girth, core }));
  });
  return { kind: 'lipid', share, tail, length: body.extent(principal) - below(principal), sections };
}
