/** The packing library's public types. They are written out, so that no change inside can alter them. */
import type { FormatOptions } from '../export/options.js';
import type { Fault } from '../input/fault.js';
import type { Count, PackProgress } from '../tasks/packing/public-types.js';
import type { components } from './recipe-schemas.js';

export type { Count, PackProgress, Validation } from '../tasks/packing/public-types.js';

/** A recipe in format 2.1, as `/recipes/schema` describes it. */
export type PackingRecipe = components['schemas']['Recipe'];

export type PackingConfig = components['schemas']['Config'];

/** What a file holds, never its path. An object stands for its JSON. */
export type Content = string | Uint8Array | object;

export interface RecipeOptions {
  /** A packing config. It overrides the recipe's `options`. */
  config?: Content;
  /** Sphere trees, meshes, included files or zips of them, by path or file name. */
  assets?: Record<string, Content>;
  /** Overrides every other seed. With no seed anywhere, one is drawn. */
  seed?: number;
}

export interface PackOptions extends RecipeOptions {
  /** Starts this many threads for the call. The result does not depend on it. */
  threads?: number;
  /** Stops the packing, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: PackProgress): void;
}

/** All copies of one ingredient or compartment. */
export interface Bodies extends Count {
  placed: number;
  /** A sphere's or a fibre's; else from the object's origin to its farthest point. */
  radius: number;
  /** Of an object with atoms: their number. */
  atoms?: number;
  /** An atom at `a` in its file lands at `position + R · (a − origin)`, in ångström. */
  origin?: [number, number, number];
  /** x, y, z of each copy. A fibre's is its start. */
  positions: Float64Array;
  /** x, y, z, w of each copy. Absent where turning changes nothing. */
  rotations?: Float64Array;
  /** Present where sizes vary. */
  radii?: Float64Array;
}

export interface Replicate {
  seed: number;
  /** Of ingredients, compartments aside. */
  requested: number;
  placed: number;
  compartments: Bodies[];
  ingredients: Bodies[];
}

export type PackFormat =
  | 'json'
  | 'csv'
  | 'simularium'
  | 'cellpack'
  | 'cif'
  | 'glb'
  | 'ome-tiff'
  | 'analysis'
  | 'report'
  | 'zip'
  | 'gro'
  | 'gromacs'
  | 'mesoscale'
  | 'png'
  | 'npz'
  | 'cryo-et'
  | 'simularium-beads'
  | 'blender'
  | 'atoms'
  | 'mvsx';

export interface PackResult {
  name: string;
  warnings: Fault[];
  replicates: Replicate[];
  /** The bytes that the service would send. `replicate` is 0 by default. */
  toBytes(format: PackFormat, options?: { replicate?: number | 'all' } & FormatOptions): Promise<Uint8Array>;
}
