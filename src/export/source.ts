import type { Packing, Replicates } from '../packing/result.js';
import type { Plan } from '../recipe/plan.js';
import type { Submission } from '../recipe/submission.js';
import type { FormatOptions } from './options.js';

export const DEFAULT_MOST_VOXELS = 2 ** 30;
/** They make a .gro file of 9 GB. */
export const DEFAULT_MOST_ATOMS = 200_000_000;

/** What downloads derive from. Each part is loaded only when a format asks for it. */
export interface ExportSource extends Replicates {
  /** By default, the replicate that was asked for. */
  packing(replicate?: number): Promise<Packing>;
  submission(): Promise<Submission>;
  plan(): Promise<Plan>;
  options?: FormatOptions;
  /** One file is to hold every replicate, in a format that `joinsReplicates`. */
  allReplicates?: boolean;
  /** Of an image, over all its channels. */
  mostVoxels?: number;
  /** Of a format that writes out every atom of every copy. */
  mostAtoms?: number;
  /** Waits for memory that does not follow from the packing's size, such as an image's voxels. */
  reserve?(bytes: number): Promise<void>;
}

/** Bytes stay valid only until the next chunk is asked for. */
export type Chunks = Iterable<string | Uint8Array>;

/** Appends to the download. */
export type Emit = (chunks: Chunks) => Promise<void>;
