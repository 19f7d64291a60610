import type { ZippedFile } from '../input/zip.js';

export interface InputFile {
  /** With any folders. It is only ever compared, never opened. */
  name?: string;
  bytes: Uint8Array;
}

/** Everything a packing is made from. */
export interface Submission {
  /** A recipe, or `{"recipe": ..., "config": ...}`. */
  recipe: InputFile;
  config?: InputFile;
  assets: InputFile[];
  /** Further assets, which came in zips and stay packed until they are read. */
  zipped?: ZippedFile[];
  /** Assets that were looked for elsewhere, by the location the recipe gives: the file, or why there is none. */
  fetched?: FetchedAsset[];
  /** Overrides every other seed. */
  seed?: number;
}

export type FetchedAsset = { location: string } & ({ bytes: Uint8Array } | { failure: string });
