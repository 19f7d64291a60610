import { InputError } from '../input/fault.js';
import { DEEPEST_JSON, USUAL_JSON_DEPTH } from '../input/json.js';
import { setBy } from '../input/setting.js';

export interface RecipeLimits {
  /** Compartments and ingredients, once references are multiplied out. */
  members: number;
  /** Spheres, beads and other parts that could fit, in one packing. */
  parts: number;
  /** Per mesh. */
  triangles: number;
  /** Per fibre. */
  segments: number;
  replicates: number;
  /** Points that the pick modes max, min and reg rank. */
  latticePoints: number;
  /** In a structure file's model. */
  fileAtoms: number;
  /** In a biological assembly. */
  assemblyAtoms: number;
  /** Of one gzipped file. */
  gunzippedBytes: number;
  /** Points that `ordered_packing` may have to try. */
  orderedPoints: number;
  /** Failed tries before an ingredient gives up. */
  tries: number;
  /** Of a recipe, its version, an object or a composition entry. */
  nameLength: number;
  unzippedBytes: number;
  jsonDepth: number;
}

export const DEFAULT_LIMITS: RecipeLimits = {
  members: 20_000,
  parts: 50_000_000,
  triangles: 5_000_000,
  segments: 1_000_000,
  replicates: 1_000,
  latticePoints: 4_000_000,
  fileAtoms: 5_000_000,
  assemblyAtoms: 200_000_000,
  gunzippedBytes: 500 * 2 ** 20,
  orderedPoints: 1_000_000_000,
  tries: 10_000_000,
  nameLength: 1_000,
  unzippedBytes: 2 ** 30,
  jsonDepth: USUAL_JSON_DEPTH,
};

/** For reading again what has been accepted, under whatever limits. */
export const NO_LIMITS: RecipeLimits = {
  members: Infinity,
  parts: Infinity,
  triangles: Infinity,
  segments: Infinity,
  replicates: Infinity,
  latticePoints: Infinity,
  fileAtoms: Infinity,
  assemblyAtoms: Infinity,
  gunzippedBytes: Infinity,
  orderedPoints: Infinity,
  tries: Infinity,
  nameLength: Infinity,
  unzippedBytes: Infinity,
  jsonDepth: DEEPEST_JSON,
};

export const LIMIT_SETTINGS: Record<keyof RecipeLimits | 'memoryBytes', `MESOPACK_${string}`> = {
  members: 'MESOPACK_MAX_REFERENCES',
  parts: 'MESOPACK_MAX_BODIES',
  triangles: 'MESOPACK_MAX_TRIANGLES',
  segments: 'MESOPACK_MAX_FIBRE_SEGMENTS',
  replicates: 'MESOPACK_MAX_REPLICATES',
  latticePoints: 'MESOPACK_MAX_LATTICE_POINTS',
  orderedPoints: 'MESOPACK_MAX_ORDERED_POINTS',
  tries: 'MESOPACK_MAX_TRIES',
  nameLength: 'MESOPACK_MAX_NAME_LENGTH',
  fileAtoms: 'MESOPACK_MAX_FILE_ATOMS',
  assemblyAtoms: 'MESOPACK_MAX_ASSEMBLY_ATOMS',
  gunzippedBytes: 'MESOPACK_MAX_GUNZIPPED',
  unzippedBytes: 'MESOPACK_MAX_UNZIPPED',
  jsonDepth: 'MESOPACK_MAX_JSON_DEPTH',
  memoryBytes: 'MESOPACK_MAX_MEMORY',
};

/** `which` is the limit's key, or "fixed" for one that no setting moves. */
export function overLimit(
  what: string,
  limit: number,
  place: { path: string; file?: string },
  which: keyof typeof LIMIT_SETTINGS | 'fixed',
): InputError {
  const setting = which === 'fixed' ? '' : setBy(LIMIT_SETTINGS[which]);
  const message = `Too many ${what}: the limit is ${limit.toLocaleString('en')}.${setting}`;
  return new InputError('too-large', [{ ...place, message }]);
}
