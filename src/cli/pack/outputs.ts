/** Which files `--output` and `--format` ask for. */
import { extname, join } from 'node:path';
import { PACKING_FORMATS } from '../../export/formats.js';
import type { FormatOptions } from '../../export/options.js';
import { didYouMean } from '../../input/suggest.js';
import { STANDARD_STREAM, statOf } from '../common/files.js';

export interface OutputOptions extends FormatOptions {
  allReplicates?: boolean;
  output?: string[];
  format?: string[];
  json?: boolean;
}

export interface Output {
  path: string;
  format: string;
  /** Absent where the file covers all replicates. */
  replicate?: number;
  /** All replicates were asked for in this one file. */
  isJoined?: boolean;
  options?: FormatOptions;
}

const NAMES = Object.keys(PACKING_FORMATS);
/** Longest first, since `.cellpack.json` also ends in `.json`. */
const ENDINGS = [
  ...NAMES.map((format) => ({ format, ending: `.${PACKING_FORMATS[format].extension}` })),
  ...['.ome.tif', '.tiff', '.tif'].map((ending) => ({ format: 'ome-tiff', ending })),
].sort((a, b) => b.ending.length - a.ending.length);

export async function chooseOutputs(options: OutputOptions, stem: string): Promise<Output[]> {
  const { output = ['out/'], json } = options;
  const formats = [...new Set(options.format)];
  const unknown = formats.find((name) => !NAMES.includes(name));
  if (unknown)
    throw new Error(
      `Unknown format "${unknown}"; expected ${NAMES.join(', ')}.${didYouMean(unknown, NAMES)}`,
    );
  if (output.includes(STANDARD_STREAM) && (json || process.stdout.isTTY))
    throw new Error('--output - needs standard output to itself: redirect it, and leave out --json.');

  const folders: string[] = [];
  const files: string[] = [];
  for (const path of new Set(output)) ((await isFolder(path)) ? folders : files).push(path);
  // With a folder to fill, --format is for that, and files go by their endings.
  const ofFiles = folders.length > 0 ? [] : formats;
  if (ofFiles.length > 1 || (ofFiles.length > 0 && files.length > 1))
    throw new Error('Several formats need a folder: end --output with a /, or leave out --format.');
  return [
    ...folders.flatMap((folder) =>
      (formats.length > 0 ? formats : ['json']).map((format) => ({
        path: join(folder, `${stem}.${PACKING_FORMATS[format].extension}`),
        format,
      })),
    ),
    ...files.map((path) => ({ path, format: ofFiles[0] ?? formatOf(path) })),
  ];
}

/** A file for each replicate, numbered before its ending, unless the format holds them all. */
export function perReplicate(output: Output, replicates: number): Output[] {
  const { path, format, isJoined } = output;
  if (isJoined || PACKING_FORMATS[format].coversReplicates) return [output];
  if (replicates === 1) return [{ ...output, replicate: 0 }];
  if (path === STANDARD_STREAM) throw new Error(`One ${format} file cannot hold ${replicates} replicates.`);
  const end = path.length - (endingOf(path)?.ending ?? extname(path)).length;
  return Array.from({ length: replicates }, (_, replicate) => ({
    ...output,
    path: `${path.slice(0, end)}-${replicate}${path.slice(end)}`,
    replicate,
  }));
}

async function isFolder(path: string): Promise<boolean> {
  if (path === STANDARD_STREAM) return false;
  return /[/\\]$/.test(path) || ((await statOf(path))?.isDirectory() ?? extname(path) === '');
}

function formatOf(path: string): string {
  const format = path === STANDARD_STREAM ? 'json' : endingOf(path)?.format;
  if (format) return format;
  throw new Error(`The ending of ${path} names no format. Add --format, or a / if it is a folder.`);
}

function endingOf(path: string): (typeof ENDINGS)[number] | undefined {
  return ENDINGS.find(({ ending }) => path.toLowerCase().endsWith(ending));
}
