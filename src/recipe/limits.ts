import { InputError } from '../input/fault.js';
import { DEEPEST_JSON, USUAL_JSON_DEPTH } from '../input/json.js';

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
  unzippedBytes: Infinity,
  jsonDepth: DEEPEST_JSON,
};

export function overLimit(what: string, limit: number, place: { path: string; file?: string }): InputError {
  const message = `Too many ${what}: the limit is ${limit.toLocaleString('en')}.`;
  return new InputError('too-large', [{ ...place, message }]);
}
