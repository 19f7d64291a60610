import { type InputError, refusal } from '../input/fault.js';
import type { Atoms } from './atoms.js';

/** Some chains, and where their copies go. */
export interface Generator {
  subchains: string[];
  /** Lists of transforms. Each copy takes one from every list, and applies the last first. */
  factors: Float64Array[][];
}

/** What a reader finds in a file. */
export interface StructureFile {
  /** Of the model that was asked for. There are none if the file lacks it. */
  atoms: Atoms;
  models: number[];
  /** Each is worked out on demand, so that a fault in one does not spoil the rest. */
  assemblies: Map<string, () => Generator[]>;
  /** It says that OPM has oriented it in a membrane. */
  isOriented?: boolean;
}

export interface ReadingOptions {
  /** By default the first. */
  model?: number;
  /** Throws if that many atoms are too many. */
  checkAtoms(count: number): void;
}

export function structureError(message: string, line?: number): InputError {
  return refusal('invalid', message, { line });
}

/** Beyond any molecule, and far from overflow. In ångström. */
const FARTHEST = 1e7;

/** NaN for text that is no usable coordinate. */
export function coordinateOf(text: string): number {
  const value = Number(text);
  return Math.abs(value) < FARTHEST && (value !== 0 || text.includes('0')) ? value : Number.NaN;
}

const MOST_LISTED = 20;

/** What a file offers, for a message. */
export function listed(items: (string | number)[]): string {
  const shown = items.slice(0, MOST_LISTED).map((item) => (item === '' ? '(blank)' : item));
  return shown.join(', ') + (items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : '');
}
