import { prepareBallUnion } from '../../geometry/balls/union.js';
import { measureShape, partsOf, type Shape, type ShapeMeasures } from '../../geometry/shape.js';
import { diagonalOf, perAxis, sidesOf, type Vec3 } from '../../geometry/vector.js';
import { unionVolume } from '../../geometry/volume.js';
import { baseName, isStructureName } from '../assets/location.js';
import { parseSphereTree } from '../assets/sph.js';
import { howToPackStructure } from '../assets/structure-hint.js';
import { overLimit } from '../limits.js';
import type { Molecule } from '../plan.js';
import type { OBJECT_TYPES } from '../schema/object.js';
import type { Listing } from './composition.js';
import { meanOf, resolveDistribution } from './distribution.js';
import type { Spec } from './inherit.js';
import { resolveMesh } from './meshes.js';
import { type MoleculeSources, resolveShownAtoms, resolveStructure } from './molecules.js';
import { locate } from './representations.js';
import { levelPoints, levelRadii } from './tree-levels.js';

export interface ShapeSources extends MoleculeSources {
  /** Ångströms per unit of a mesh or a sphere tree. */
  scale: number;
  /** The config's `mesh_transforms`. */
  appliesTransforms?: boolean;
}

/** What one copy of a listing consists of. */
export interface Matter {
  shape: Shape;
  measures: ShapeMeasures;
  molecule?: Molecule;
}

type ObjectType = (typeof OBJECT_TYPES)[number];

/** As in cellPACK. */
const DEFAULT_COMPARTMENT_RADIUS = 200;
/** A sphere tree with more is indexed once and packed as one solid, like a structure. */
const MOST_SEPARATE_BEADS = 200;

const COMPARTMENT_TYPES = [
  'single_sphere',
  'mesh',
  'single_cube',
  'single_cylinder',
  'multi_sphere',
  'plane',
];

/** Per type: how to read its shape, and which of the fields in SHAPE_FIELDS that takes. */
const READERS: Record<
  Exclude<ObjectType, 'structure'>,
  { read(listing: Listing, sources: ShapeSources): Shape | undefined; uses: string[] }
> = {
  single_sphere: { read: sphere, uses: ['radius'] },
  multi_sphere: { read: beads, uses: [] },
  single_cube: { read: box, uses: ['bounds'] },
  single_cylinder: { read: cylinder, uses: ['radius', 'bounds'] },
  multi_cylinder: { read: cylinders, uses: ['multi_bounds', 'radii'] },
  mesh: { read: resolveMesh, uses: [] },
  grow: { read: fibre, uses: ['radius', 'bounds', 'length', 'uLength', 'closed'] },
  plane: { read: plane, uses: ['normal'] },
};
const SHAPE_FIELDS = [
  'radius',
  'bounds',
  'multi_bounds',
  'radii',
  'length',
  'uLength',
  'closed',
  'atom_radius',
  'normal',
] as const;

export function typeOf({ spec: { fields }, isCompartment }: Listing): ObjectType {
  const { type, representations = {}, radius, encapsulating_radius: around, size_options: sizes } = fields;
  const hasOtherShape = isCompartment || radius || around || sizes;
  return type ?? (representations.atomic && !hasOtherShape ? 'structure' : 'single_sphere');
}

/** Nothing, once the reason has been reported. */
export function resolveMatter(listing: Listing, sources: ShapeSources): Matter | undefined {
  const matter = readMatter(listing, sources);
  return matter && { ...matter, measures: measureShape(matter.shape) };
}

function readMatter(listing: Listing, sources: ShapeSources): Omit<Matter, 'measures'> | undefined {
  const { spec, isCompartment } = listing;
  const type = typeOf(listing);
  if (!spec.isWhole || spec.reporter.wasDiscarded(spec.pathOf('type'))) return undefined;
  if (isCompartment && !COMPARTMENT_TYPES.includes(type))
    return spec.error(
      'type',
      `"${listing.name}" is a compartment, so it must be one of: ${COMPARTMENT_TYPES.join(', ')}.`,
    );
  const uses = type === 'structure' ? ['atom_radius'] : READERS[type].uses;
  for (const field of SHAPE_FIELDS) {
    if (spec.fields[field] && !uses.includes(field)) spec.warn(field, `No effect on a ${type}.`);
  }
  const tree = locate(spec, 'packing');
  if (
    tree !== undefined &&
    isStructureName(tree) &&
    (type === 'multi_sphere' || !(spec.fields.radius || locate(spec, 'atomic')))
  )
    return spec.error(
      'representations/packing/name',
      `This is a structure, not a sphere tree. ${howToPackStructure(baseName(tree))}`,
    );
  if (tree !== undefined && type !== 'multi_sphere')
    spec.warn('representations/packing', `No effect on a ${type}.`);
  if (type === 'structure') return resolveStructure(spec, sources);
  const read = READERS[type].read(listing, sources);
  const shape = isCompartment && read?.kind === 'beads' ? lobes(spec, read.beads) : read;
  return shape && { shape, molecule: resolveShownAtoms(spec, sources) };
}

/** To end a message about a missing shape with. */
function atomsHint({ fields }: Spec): string {
  return fields.representations?.atomic ? ' To pack its atoms instead, set "type" to "structure".' : '';
}

function sphere({ spec, isCompartment }: Listing): Shape | undefined {
  const sizes = resolveDistribution(spec, 'size_options');
  const radius = spec.fields.radius ?? (spec.fields.encapsulating_radius || (sizes && meanOf(sizes)));
  if (radius) return { kind: 'sphere', radius };
  if (!isCompartment) return spec.error('radius', `A single_sphere needs a "radius".${atomsHint(spec)}`);
  spec.warn(
    'radius',
    `This compartment has no "radius", so it gets ${DEFAULT_COMPARTMENT_RADIUS} Å.`,
    'compartment-assumed',
  );
  return { kind: 'sphere', radius: DEFAULT_COMPARTMENT_RADIUS };
}

function beads({ spec }: Listing, { assets, scale }: ShapeSources): Shape | undefined {
  const field = 'representations/packing';
  const { positions = [], radii = [] } = spec.fields.representations?.packing ?? {};
  const location = locate(spec, 'packing');
  if (location !== undefined && (positions.length === 0 || assets.lookUp(location))) {
    if (positions.length > 0)
      spec.warn(`${field}/positions`, 'No effect: the sphere tree is read from its file.');
    const read = assets.read(location, spec.reporter, spec.pathOf(...field.split('/'), 'name'), (asset) =>
      parseSphereTree(asset.bytes),
    );
    return read && beadShape(read.map((value) => value * scale));
  }
  const centres = levelPoints(positions.at(-1));
  const sizes = levelRadii(radii.at(-1));
  if (centres.length === 0) {
    return spec.error(
      `${field}/positions`,
      `A multi_sphere needs a .sph file, or "positions" and "radii", in "representations.packing".${atomsHint(spec)}`,
    );
  }
  if (centres.at(-1)?.length !== 3)
    return spec.error(`${field}/positions`, 'Coordinates must come in threes.');
  if (radii.length !== positions.length || sizes.length !== centres.length) {
    return spec.error(
      `${field}/radii`,
      `Needs a radius for each of the ${centres.length} spheres in level ${positions.length}, the deepest.`,
    );
  }
  const spheres = new Float64Array(4 * centres.length);
  for (let at = 0; at < spheres.length; at++)
    spheres[at] = at % 4 < 3 ? centres[at >> 2][at % 4] : sizes[at >> 2];
  return beadShape(spheres);
}

function beadShape(beads: Float64Array): Shape {
  const isLarge = beads.length / 4 > MOST_SEPARATE_BEADS;
  return { kind: 'beads', beads, ...(isLarge && { union: prepareBallUnion([{ balls: beads }]) }) };
}

function lobes(spec: Spec, beads: Float64Array): Shape | undefined {
  if (beads.length / 4 > MOST_SEPARATE_BEADS)
    return spec.error(
      'representations/packing',
      `A compartment may have at most ${MOST_SEPARATE_BEADS} spheres. Use a mesh.`,
    );
  return { kind: 'lobes', beads, volume: unionVolume(partsOf({ kind: 'beads', beads })) };
}

/** It gets its box once that is known. */
function plane({ spec }: Listing): Shape {
  return {
    kind: 'plane',
    axis: 'xyz'.indexOf(spec.fields.normal ?? 'z'),
    box: [
      [-1, -1, -1],
      [1, 1, 1],
    ],
  };
}

function box({ spec }: Listing): Shape | undefined {
  const { bounds } = spec.fields;
  if (!bounds) return spec.error('bounds', 'A single_cube needs "bounds": two opposite corners.');
  if (sidesOf(bounds).includes(0)) return spec.error('bounds', 'The corners must differ on every axis.');
  const corner = (pick: (a: number, b: number) => number): Vec3 =>
    perAxis((axis) => pick(bounds[0][axis], bounds[1][axis]));
  return { kind: 'box', bounds: [corner(Math.min), corner(Math.max)] };
}

function cylinder({ spec }: Listing): Shape | undefined {
  const { bounds: ends, radius } = spec.fields;
  if (!radius) spec.error('radius', 'A single_cylinder needs a "radius".');
  if (!ends || diagonalOf(ends) === 0)
    return spec.error('bounds', 'A single_cylinder needs "bounds": two different cap centres.');
  return radius ? { kind: 'cylinders', cylinders: [{ ends, radius }] } : undefined;
}

function cylinders({ spec }: Listing): Shape | undefined {
  const { multi_bounds: spans, radii } = spec.fields;
  if (!spans || spans.some((ends) => diagonalOf(ends) === 0)) {
    return spec.error(
      'multi_bounds',
      'A multi_cylinder needs "multi_bounds": two different cap centres per cylinder.',
    );
  }
  if (radii?.length !== spans.length)
    return spec.error('radii', `Needs a radius for each of the ${spans.length} cylinders.`);
  return { kind: 'cylinders', cylinders: spans.map((ends, index) => ({ ends, radius: radii[index] })) };
}

function fibre({ spec }: Listing, { limits }: ShapeSources): Shape | undefined {
  const { radius, bounds, uLength, length = 10, closed = false, walkingMode } = spec.fields;
  if (!radius) return spec.error('radius', 'A fibre needs a "radius".');
  const segmentLength = (bounds && diagonalOf(bounds)) || uLength || radius;
  if (uLength && Math.abs(uLength - segmentLength) > 1e-6 * uLength) {
    spec.warn('uLength', `No effect: the segment's endpoints are ${segmentLength} Å apart, and they decide.`);
  }
  let segments = Math.max(closed ? 3 : 1, Math.ceil(length / segmentLength - 1e-9));
  // A ring on a cubic lattice has an even number of steps.
  if (closed && walkingMode === 'lattice') segments += segments % 2;
  if (segments > limits.segments)
    throw overLimit(
      'segments in a fibre',
      limits.segments,
      spec.reporter.locate(spec.pathOf('length'), ''),
      'segments',
    );
  return { kind: 'fibre', radius, segmentLength, segments, closed };
}
