/** A row's shape: its type, and the few sizes or the file that a table can hold. */
import { extensionOf, isStructureName } from '../../../recipe/assets/location.js';
import { roundOff } from '../../../recipe/units.js';
import { clearField, reread, setField } from './fields.js';
import { fieldOf, fieldsOf, layerOf, type Row } from './rows.js';

export interface Dimension {
  label: string;
  keys: string[];
  /** Nothing if one number or name does not say it. */
  read(written: unknown): number | string | undefined;
  write(value: number | string): unknown;
  /** For a file: whether an asset could be it. */
  accepts?(name: string): boolean;
  /** Where a new shape starts, in radii. */
  start?: number;
}

interface ShapeType {
  label: string;
  dimensions: Dimension[];
  only?: 'ingredient' | 'compartment';
  /** It cannot be written in the table, so is not offered. */
  isJsonOnly?: true;
}

const size = (label: string, start: number): Dimension => ({
  label,
  keys: [label],
  start,
  read: (written) => (Number.isFinite(Number(written)) ? Number(written) : undefined),
  write: Number,
});

/** Of `bounds` that lie evenly about the origin, on the axes marked 1. */
function span(label: string, axes: number[], start: number): Dimension {
  const write = (value: number | string): number[][] =>
    [-0.5, 0.5].map((half) => axes.map((axis) => axis && half * Number(value)));
  function read(written: unknown): number | undefined {
    const value = Array.isArray(written) ? roundOff(2 * written[1]?.[2]) : 0;
    return value > 0 && JSON.stringify(write(value)) === JSON.stringify(written) ? value : undefined;
  }
  return { label, keys: ['bounds'], start, read, write };
}

const file = (representation: string, accepts: (name: string) => boolean): Dimension => ({
  label: 'file',
  keys: ['representations', representation, 'name'],
  accepts,
  read: String,
  write: String,
});

const endsIn =
  (...endings: string[]) =>
  (name: string): boolean =>
    endings.includes(extensionOf(name));

const RADIUS = size('radius', 1);
const WWPDB_ID: Dimension = {
  label: 'wwPDB id',
  keys: ['representations', 'atomic', 'id'],
  accepts: () => false,
  read: String,
  write: String,
};

export const SHAPES: Record<string, ShapeType> = {
  single_sphere: { label: 'sphere', dimensions: [RADIUS] },
  structure: { label: 'structure', dimensions: [file('atomic', isStructureName)], only: 'ingredient' },
  multi_sphere: { label: 'sphere tree', dimensions: [file('packing', endsIn('sph'))] },
  mesh: { label: 'mesh', dimensions: [file('mesh', endsIn('obj', 'dae', 'stl', 'ply'))] },
  single_cube: { label: 'cube', dimensions: [span('side', [1, 1, 1], 2)] },
  single_cylinder: { label: 'cylinder', dimensions: [RADIUS, span('length', [0, 0, 1], 4)] },
  grow: { label: 'fibre', dimensions: [RADIUS, size('length', 20)], only: 'ingredient' },
  plane: { label: 'plane', dimensions: [], only: 'compartment' },
  multi_cylinder: { label: 'cylinders', dimensions: [], isJsonOnly: true },
};

/** As recipe/resolve/shapes.ts infers it. */
export function typeOf(row: Row): string {
  const isSized =
    row.isCompartment || ['radius', 'encapsulating_radius', 'size_options'].some((key) => fieldOf(row, key));
  const inferred = !isSized && fieldOf(row, 'representations', 'atomic') ? 'structure' : 'single_sphere';
  return String(fieldOf(row, 'type') ?? inferred).toLowerCase();
}

/** Each with its value: '' if there is none, and nothing if it takes the JSON to say it. */
export function dimensionsOf(row: Row): (Dimension & { value?: number | string })[] {
  const type = typeOf(row);
  const isById =
    type === 'structure' &&
    !fieldOf(row, 'representations', 'atomic', 'name') &&
    fieldOf(row, ...WWPDB_ID.keys);
  return (isById ? [WWPDB_ID] : (SHAPES[type]?.dimensions ?? [])).map((dimension) => {
    const written = fieldOf(row, ...dimension.keys);
    if (type === 'single_sphere' && fieldOf(row, 'size_options')) return dimension;
    if (written !== undefined) return { ...dimension, value: dimension.read(written) };
    const { positions, vertices } = fieldsOf(
      dimension.accepts && fieldOf(row, ...dimension.keys.slice(0, -1)),
    );
    return positions || vertices ? dimension : { ...dimension, value: '' };
  });
}

export const ASSEMBLY = ['representations', 'atomic', 'assembly'];

/** Only where the row's own object names the structure, so that the switch changes no other row. */
export function hasAssemblySwitch(row: Row): boolean {
  const isOwn = row.ownsObject && layerOf(row, 'representations') === row.layers[1];
  const isInherited = row.layers.slice(2).some(({ fields }) => fields.representations);
  return (
    typeOf(row) === 'structure' && isOwn && !isInherited && String(fieldOf(row, ...ASSEMBLY) ?? 1) === '1'
  );
}

export function setDimension(text: string, row: Row, { keys, write }: Dimension, value: string): string {
  return value === '' ? clearField(text, row, keys) : setField(text, row, keys, write(value));
}

/** The sizes that the table showed give way to the new shape's. Files, and all that it did not show, stay. */
export function setShape(
  text: string,
  row: Row,
  type: string,
  usual: { radius: number; assets: string[] },
): string {
  const { dimensions } = SHAPES[type];
  const radius = Number(fieldOf(row, 'radius')) || usual.radius;
  let edited = setField(text, row, ['type'], type);
  for (const { label, keys, value, start } of dimensionsOf(row)) {
    const isKept = dimensions.some((other) => other.label === label && other.keys[0] === keys[0]);
    if (start && value && !isKept) edited = clearField(edited, row, keys);
  }
  for (const { keys, value, start, write, accepts } of dimensionsOf(reread(edited, row))) {
    const first = start ? roundOff(start * radius) : usual.assets.find((name) => accepts?.(name));
    if (value === '' && first !== undefined) edited = setField(edited, row, keys, write(first));
  }
  return edited;
}
