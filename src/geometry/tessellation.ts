/** A compartment's surface as triangles, to spread things over it by area. */
import { BoxForm } from './forms/box.js';
import { CylinderForm } from './forms/cylinder.js';
import { HalfSpaceForm } from './forms/half-space.js';
import { type Lobe, LobesForm } from './forms/lobes.js';
import { MeshForm } from './forms/mesh.js';
import { buildBvh } from './mesh/bvh.js';
import { mitresOf } from './mesh/mitres.js';
import type { AnyForm, Solid } from './solid.js';
import { triangleArea } from './triangle.js';
import { AXES, addScaled, normalize, perAxis, scale, unitAlong, type Vector, vector } from './vector.js';

/** In a solid's own frame, wound outwards, with neighbours kept together. */
export interface Facets {
  /** Nine numbers per triangle. */
  corners: Float64Array;
  areaTotals: Float64Array;
  /** How far a triangle may lie from the true surface. */
  sag: number;
  /** Per corner: how far it moves as the surface is lifted by 1. */
  mitres(): Float64Array;
}

interface Corner {
  at: Vector;
  mitre: Vector;
}

/** How often an octahedron's triangles are quartered for a sphere, and for a lobe: all over, and along a crease. */
const QUARTERINGS = { sphere: 5, lobe: 3, crease: 6 };
const CYLINDER_SIDES = 128;

const known = new WeakMap<AnyForm, Facets>();
let unitSphere: Facets | undefined;

export function facetsOf({ form, radius }: Solid): Facets {
  if (form) return known.get(form) ?? (known.set(form, tessellate(form)).get(form) as Facets);
  unitSphere ??= gather(
    ballTriangles({ centre: vector(), radius: 1 }, QUARTERINGS.sphere),
    sagOfBall(QUARTERINGS.sphere),
  );
  const { corners, areaTotals, sag, mitres } = unitSphere;
  return {
    corners: corners.map((value) => value * radius),
    areaTotals: areaTotals.map((area) => area * radius ** 2),
    sag: sag * radius,
    mitres,
  };
}

function tessellate(form: AnyForm): Facets {
  if (form instanceof MeshForm) {
    const { corners, areaTotals } = form.data;
    return { corners, areaTotals, sag: 0, mitres: () => mitresOf(corners) };
  }
  if (form instanceof BoxForm) return gather(boxTriangles(form), 0);
  if (form instanceof HalfSpaceForm) return gather(planeTriangles(form), 0);
  if (form instanceof CylinderForm)
    return gather(cylinderTriangles(form), form.capRadius * (1 - Math.cos(Math.PI / CYLINDER_SIDES)));
  if (!(form instanceof LobesForm)) throw new TypeError('This form cannot be a compartment');
  return gather(
    form.lobes.flatMap((lobe, index) => {
      const isTwin = (other: Lobe): boolean =>
        String([other.centre, other.radius]) === String([lobe.centre, lobe.radius]);
      return form.lobes.findIndex(isTwin) < index
        ? []
        : ballTriangles(lobe, QUARTERINGS.lobe, (point) => form.isExposed(point));
    }),
    // A triangle that a crease cuts may be this far from what is left of it.
    4 * sagOfBall(QUARTERINGS.lobe) * Math.max(...form.lobes.map(({ radius }) => radius)),
  );
}

function gather(triangles: Corner[][], sag: number): Facets {
  const flat = (list: Corner[][], field: keyof Corner): Float64Array => {
    const values = new Float64Array(9 * list.length);
    for (const [index, corner] of list.flat().entries()) values.set(corner[field], 3 * index);
    return values;
  };
  const { corners, order } = buildBvh(flat(triangles, 'at'));
  const mitres = flat(
    Array.from(order, (index) => triangles[index]),
    'mitre',
  );
  let total = 0;
  const areaTotals = Float64Array.from(order, (_, index) => {
    total += triangleArea(corners, 9 * index);
    return total;
  });
  return { corners, areaTotals, sag, mitres: () => mitres };
}

function sagOfBall(quarterings: number): number {
  return 1.5 / 4 ** quarterings;
}

function ballTriangles(
  { centre, radius }: Lobe,
  quarterings: number,
  isExposed?: (point: Vector) => boolean,
): Corner[][] {
  const cornerAt = (way: Vector): Corner => ({
    at: addScaled(vector(), centre, normalize(way, way), radius),
    mitre: way,
  });
  const between = (a: Corner, b: Corner): Corner => cornerAt(addScaled(vector(), a.mitre, b.mitre, 1));
  const quarter = ([a, b, c]: Corner[], level: number): Corner[][] => {
    const exposed = [a, b, c].filter(({ at }) => isExposed?.(at) ?? true).length;
    if (level >= (exposed % 3 === 0 ? quarterings : QUARTERINGS.crease))
      return exposed >= 2 ? [[a, b, c]] : [];
    const [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
    return [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [ab, bc, ca],
    ].flatMap((part) => quarter(part, level + 1));
  };
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((octant) => {
    const signs = perAxis((axis) => ((octant >> axis) & 1 ? -1 : 1));
    const corners = AXES.map((axis) => cornerAt(unitAlong(axis, signs[axis])));
    return quarter(signs[0] * signs[1] * signs[2] > 0 ? corners : corners.reverse(), 0);
  });
}

/** The signs of the corners of a square around an axis, anticlockwise as seen from the side of `sign`. */
function squareAround(axis: number, sign: number): Vector[] {
  return [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([first, second]) => {
    const signs = unitAlong(axis, sign);
    signs[(axis + 1) % 3] = first * sign;
    signs[(axis + 2) % 3] = second;
    return signs;
  });
}

function halves([a, b, c, d]: Corner[]): Corner[][] {
  return [
    [a, b, c],
    [a, c, d],
  ];
}

function boxTriangles({ half }: BoxForm): Corner[][] {
  return AXES.flatMap((axis) => [squareAround(axis, 1), squareAround(axis, -1)]).flatMap((square) =>
    halves(square.map((mitre) => ({ at: mitre.map((sign, axis) => sign * half[axis]), mitre }))),
  );
}

function planeTriangles({ axis, box }: HalfSpaceForm): Corner[][] {
  return halves(
    squareAround(axis, 1).map((signs) => ({
      at: signs.map((sign, along) => (along === axis ? 0 : box[Number(sign > 0)][along])),
      mitre: unitAlong(axis),
    })),
  );
}

function cylinderTriangles({ capRadius, halfLength }: CylinderForm): Corner[][] {
  const rim = (side: number, end: number): Corner => {
    const angle = (2 * Math.PI * side) / CYLINDER_SIDES;
    const mitre = vector([Math.cos(angle), Math.sin(angle), end]);
    return { at: vector([capRadius * mitre[0], capRadius * mitre[1], halfLength * end]), mitre };
  };
  const pole = (end: number): Corner => ({
    at: scale(vector(), unitAlong(2, end), halfLength),
    mitre: unitAlong(2, end),
  });
  return Array.from({ length: CYLINDER_SIDES }, (_, side) => [
    ...halves([rim(side, -1), rim(side + 1, -1), rim(side + 1, 1), rim(side, 1)]),
    [pole(1), rim(side, 1), rim(side + 1, 1)],
    [pole(-1), rim(side + 1, -1), rim(side, -1)],
  ]).flat();
}
