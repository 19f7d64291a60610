import { readdir, realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import {
  baseName,
  entryScore,
  isOtherForceField,
  pathParts,
  remoteUrl,
} from '../../recipe/assets/location.js';
import type { FetchedAsset } from '../../recipe/submission.js';
import type { FetchAssets } from '../../tasks/packing/read.js';
import { RemoteAssets } from '../../tasks/packing/remote-assets.js';
import { readInput, statOf } from '../common/files.js';

export interface FoundAsset {
  /** The recipe's whole location, so that as an upload it matches better than any other. */
  name: string;
  /** A path or an address. */
  source: string;
  bytes: Uint8Array;
}

/** Bounds on a search by name, for a recipe that lies in a home folder. */
const DEEPEST = 3;
const MOST_FOLDERS = 2000;
const GEOMETRY = /\.(sph|obj|dae|stl|ply|pdb|cif|bcif|mmcif|ent|gro|mmtf|itp)(\.gz)?$/i;

/** Finds the files that a recipe names: by path, then by name in and below its folders, then on allowed hosts. */
export class AssetFinder {
  private readonly assets = new Map<string, FoundAsset>();
  private readonly folders: string[];
  private readonly remote: RemoteAssets;
  private nearby: Promise<string[]> | undefined;

  constructor(folders: string[], hosts: string[]) {
    this.folders = folders;
    this.remote = new RemoteAssets(hosts);
  }

  /** In an order that does not depend on timing. */
  get found(): FoundAsset[] {
    return [...this.assets.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  readonly fetch: FetchAssets = async (locations) => {
    const answers: FetchedAsset[] = [];
    const elsewhere: string[] = [];
    for (const location of locations) {
      const answer = await this.findOnDisk(location);
      if (answer) answers.push(answer);
      else if (remoteUrl(location)) elsewhere.push(location);
      else answers.push({ location, failure: 'Put it beside the recipe, or give its folder with --assets.' });
    }
    for (const answer of await this.remote.fetch(elsewhere)) {
      const { location } = answer;
      if ('bytes' in answer) answers.push(this.keep(location, location, answer.bytes));
      else answers.push({ location, failure: `${answer.failure} See --assets and --asset-hosts.` });
    }
    return answers;
  };

  private async findOnDisk(location: string): Promise<FetchedAsset | undefined> {
    const exact = await this.byPath(location);
    const paths = exact ? [exact] : await this.byName(location);
    if (paths.length === 0) return undefined;
    for (const path of paths) {
      if (await this.mayRead(path)) continue;
      return {
        location,
        failure: `${path} is hidden or lies outside the recipe's folder: give it with --assets.`,
      };
    }
    const [bytes, ...others] = await Promise.all(paths.map(readInput));
    if (others.every((other) => Buffer.compare(other, bytes) === 0))
      return this.keep(location, paths[0], bytes);
    return { location, failure: `It could be any of ${paths.join(', ')}: choose one with --assets.` };
  }

  private async byPath(location: string): Promise<string | undefined> {
    if (remoteUrl(location)) return undefined;
    const written = location.replaceAll('\\', '/');
    // cellPACK reads paths from the working folder.
    const paths = isAbsolute(written)
      ? [written]
      : [...this.folders, '.'].map((folder) => join(folder, written));
    for (const path of paths) if ((await statOf(path))?.isFile()) return path;
    return undefined;
  }

  /** Those whose paths end most like the location. */
  private async byName(location: string): Promise<string[]> {
    this.nearby ??= Promise.all(this.folders.map(filesBelow)).then((lists) => lists.flat());
    const wanted = pathParts(location.toLowerCase()).reverse();
    const isEntry = entryScore(location, baseName(location)) > 0;
    let best: { score: number; paths: string[] } = { score: 1, paths: [] };
    for (const path of await this.nearby) {
      const parts = pathParts(path.toLowerCase()).reverse();
      let shared = 0;
      while (shared < wanted.length && parts[shared] === wanted[shared]) shared++;
      const score = isEntry
        ? entryScore(location, path)
        : shared && 2 * shared + Number(baseName(path) === baseName(location));
      if (score === 0 || isOtherForceField(wanted, parts) || !(await statOf(path))?.isFile()) continue;
      if (score > best.score) best = { score, paths: [] };
      if (score === best.score) best.paths.push(path);
    }
    return best.paths;
  }

  /** What is found may be uploaded or zipped, so a stranger's recipe must not reach just any file. */
  private async mayRead(path: string): Promise<boolean> {
    const real = await realpath(path);
    if (GEOMETRY.test(real)) return true;
    const routes = await Promise.all(
      this.folders.map(async (folder) => relative(await realpath(folder), real)),
    );
    return routes.some(
      (route) => !isAbsolute(route) && !route.split(sep).some((part) => part.startsWith('.')),
    );
  }

  private keep(location: string, source: string, bytes: Uint8Array): FetchedAsset {
    const name = pathParts(location).join('/');
    this.assets.set(name, { name, source, bytes });
    return { location, bytes };
  }
}

/** Nearest first. */
async function filesBelow(root: string): Promise<string[]> {
  const files: string[] = [];
  const folders = [{ path: root, depth: 0 }];
  for (const { path, depth } of folders) {
    const entries = await readdir(path, { withFileTypes: true }).catch(() => []);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (!entry.isDirectory()) files.push(join(path, entry.name));
      else if (depth < DEEPEST && folders.length < MOST_FOLDERS)
        folders.push({ path: join(path, entry.name), depth: depth + 1 });
    }
  }
  return files;
}
