import { InputError } from '../../input/fault.js';
import type { Reporter } from '../../input/reporter.js';
import { suggester } from '../../input/suggest.js';
import type { FetchedAsset, InputFile } from '../submission.js';
import { baseName, entryIdOf, entryScore, isOtherForceField, pathParts } from './location.js';

export type Asset = Required<InputFile>;

/** The files that a recipe may refer to. It does no I/O: what it lacks is listed in `wanted`, for the caller to fetch. */
export class AssetLibrary {
  readonly wanted = new Set<string>();
  private readonly uploads: Asset[];
  private readonly fetched: Map<string, FetchedAsset>;
  /** Each upload's name, last part first. */
  private readonly paths: string[][];
  private readonly lowerCaseNames: string[];
  private readonly used = new Set<Asset>();
  private readonly suggest = suggester(() => this.uploads.map(({ name }) => baseName(name)));

  constructor(uploads: InputFile[], fetched: FetchedAsset[] = []) {
    // Asking for the bytes of a zipped file unpacks it.
    this.uploads = uploads.map((file) => ({
      name: file.name ?? '',
      get bytes() {
        return file.bytes;
      },
    }));
    this.paths = this.uploads.map(({ name }) => pathParts(name).reverse());
    this.lowerCaseNames = this.paths.map(([name = '']) => name.toLowerCase());
    this.fetched = new Map(fetched.map((asset) => [asset.location, asset]));
  }

  /** Reads a file that packing needs. Its absence, and any fault that `parse` throws, are reported. */
  read<T>(location: string, reporter: Reporter, path: string, parse: (asset: Asset) => T): T | undefined {
    const found = this.find(location);
    if (typeof found === 'string') {
      reporter.error(path, found, found.startsWith('The file') ? 'missing-file' : undefined);
      return undefined;
    }
    try {
      return parse(found);
    } catch (error) {
      if (!(error instanceof InputError) || error.refusal === 'too-large') throw error;
      for (const fault of error.faults)
        reporter.findings.add('errors', { ...fault, file: fault.file ?? found.name });
      return undefined;
    }
  }

  /** A file that may be absent. */
  lookUp(location: string): Asset | undefined {
    const found = this.find(location);
    return typeof found === 'string' ? undefined : found;
  }

  checkDisplayFile(location: string, reporter: Reporter, path: string): void {
    if (this.lookUp(location)) return;
    reporter.warn(
      path,
      `"${baseName(location)}" is missing. It is only for display, so the packing is not affected.`,
      'display-file',
    );
  }

  unused(): string[] {
    return this.uploads.filter((asset) => !this.used.has(asset)).map((asset) => asset.name);
  }

  /** The file, or why there is none. */
  private find(location: string): Asset | string {
    const matches = this.bestUploads(location);
    for (const match of matches) this.used.add(match);
    if (matches.some((match) => Buffer.compare(match.bytes, matches[0].bytes) !== 0)) {
      return `"${location}" could be any of ${matches.map((match) => match.name).join(', ')}. Give more of its path.`;
    }
    if (matches.length > 0) return matches[0];
    const name = baseName(location);
    const fetched = this.fetched.get(location);
    if (fetched && 'bytes' in fetched) return { name, bytes: fetched.bytes };
    if (!fetched) this.wanted.add(location);
    const hint = this.suggest(name);
    const place = name === location ? '' : ` (${location})`;
    return `The file "${name}"${place} is missing. ${fetched?.failure ?? 'Send it with the recipe.'}${hint}`;
  }

  /** Those whose paths end most like the location. Letter case and spare folders only break ties. */
  private bestUploads(location: string): Asset[] {
    const wanted = pathParts(location).reverse();
    const isEntry = entryScore(location, baseName(location)) > 0;
    // Scoring is slow for hundreds of files, and only one whose name holds this can match.
    const needed = ((isEntry ? entryIdOf(location) : wanted[0]) ?? '').toLowerCase();
    const scores = this.paths.map((parts, index) => {
      if (!this.lowerCaseNames[index].includes(needed)) return 0;
      if (isEntry) return entryScore(location, parts[0] ?? '');
      if (isOtherForceField(wanted, parts)) return 0;
      let shared = 0;
      while (shared < wanted.length && parts[shared]?.toLowerCase() === wanted[shared].toLowerCase())
        shared++;
      return shared && 4 * shared + (parts[0] === wanted[0] ? 2 : 0) + (parts.length === shared ? 1 : 0);
    });
    const best = scores.reduce((most, score) => Math.max(most, score), 1);
    return this.uploads.filter((_, index) => scores[index] === best);
  }
}
