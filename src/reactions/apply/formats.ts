import { zipSync } from 'fflate';
import { decode } from '../../gromacs/source.js';
import type { Format } from '../formats.js';
import type { Changes, Product } from './apply.js';
import { PRODUCT } from './paths.js';

export interface ChangesJson extends Changes {
  formatVersion: 1;
  /** The aggregated index. */
  reaction: number;
}

/** The stored result of applying a reaction. */
export interface Applied {
  version: 1;
  files: [path: string, bytes: Uint8Array][];
  /** The .top on its own, if that in `files` has includes that lead to the copies beside it. */
  topology?: Uint8Array;
}

export function appliedFrom(reaction: number, { changes, files, topology }: Product): Applied {
  const json: ChangesJson = { formatVersion: 1, reaction, ...changes };
  const all = { ...files, [CHANGES_FILE]: Buffer.from(`${JSON.stringify(json, null, 2)}\n`) };
  // A bundle cannot hold a Buffer.
  return {
    version: 1,
    files: Object.entries(all).map(([path, bytes]) => [path, new Uint8Array(bytes)]),
    ...(decode(files[PRODUCT.topology]).text !== topology && {
      topology: new TextEncoder().encode(topology),
    }),
  };
}

const CHANGES_FILE = 'changes.json';
/** A fixed time, so that the same product gives the same bytes. */
const ZIP_TIME = new Date(2000, 0, 1);

function oneFile(wanted: string, contentType: string): Format<Applied> {
  const extension = wanted.split('.')[1];
  return {
    contentType,
    extension,
    write: ({ files, topology }) =>
      topology && wanted === PRODUCT.topology
        ? [topology]
        : files.flatMap(([path, bytes]) => (path === wanted ? [bytes] : [])),
  };
}

export const APPLY_FORMATS: Record<string, Format<Applied>> = {
  json: oneFile(CHANGES_FILE, 'application/json; charset=utf-8'),
  top: oneFile(PRODUCT.topology, 'text/plain; charset=utf-8'),
  gro: oneFile(PRODUCT.coordinates, 'text/plain; charset=utf-8'),
  zip: {
    contentType: 'application/zip',
    extension: 'zip',
    write: ({ files }) => [zipSync(Object.fromEntries(files), { level: 3, mtime: ZIP_TIME })],
  },
};
