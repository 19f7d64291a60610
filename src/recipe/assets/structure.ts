import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { type BallGroup, indexedBalls } from '../../geometry/balls/instancing.js';
import { type BallUnion, prepareBallUnion } from '../../geometry/balls/union.js';
import type { Vec3 } from '../../geometry/vector.js';
import { gunzipped } from '../../input/gzip.js';
import {
  type Assembly,
  buildAssembly,
  copiesOf,
  firstAssemblyDiffers,
  meanPosition,
} from '../../structure/assembly.js';
import { readStructureFile } from '../../structure/read.js';
import { type Resolution, radiiOf, resolutionOf, totalMass } from '../../structure/resolution.js';
import { hasMembranePlanes, selectChains, selectSolute } from '../../structure/select.js';
import { overLimit, type RecipeLimits } from '../limits.js';
import type { Asset } from './library.js';

export interface StructureRequest {
  model?: number;
  chains?: string[];
  assembly?: string;
  /** Water and alternate locations stay, as a topology needs. */
  keepsAll: boolean;
  limits: Pick<RecipeLimits, 'fileAtoms' | 'assemblyAtoms' | 'gunzippedBytes'>;
}

/** A ball of this radius, in ångström, tells a cavity from the outside. */
const PROBE_RADIUS = 10;
/** Each copy in an assembly is tried in turn, so they must be far fewer than its atoms may be. */
const ATOMS_PER_COPY = 2000;
const LEAST_COPIES = 10_000;
const BYTES_PER_ATOM = 250;

/** The selected atoms of a file, and what follows from them. */
export class LoadedStructure {
  readonly assembly: Assembly;
  readonly resolution: Resolution;
  /** In daltons. */
  readonly mass: number;
  /** The mean of the atoms; in a membrane's frame, level with its middle. */
  readonly centre: Vec3;
  readonly mean: Vec3;
  readonly lacksAssembly: boolean;
  private readonly checkAtoms: (count: number) => void;
  private last: { atomRadius: number | undefined; union: BallUnion } | undefined;

  constructor({ name, bytes }: Asset, { model, chains, assembly: id, keepsAll, limits }: StructureRequest) {
    const check = (
      what: string,
      which: 'fileAtoms' | 'assemblyAtoms',
      count: number,
      limit = limits[which],
    ): void => {
      if (count > limit) throw overLimit(what, limit, { path: '', file: name }, which);
    };
    const content = gunzipped(bytes, limits.gunzippedBytes);
    if (!content)
      throw overLimit(
        'bytes in a gzipped file',
        limits.gunzippedBytes,
        { path: '', file: name },
        'gunzippedBytes',
      );
    this.checkAtoms = (count) => check('atoms in a structure file', 'fileAtoms', count);
    const file = readStructureFile(content, { model, checkAtoms: this.checkAtoms });
    const chosen = chains ? selectChains(file.atoms, chains) : file.atoms;
    const atoms = keepsAll ? chosen : selectSolute(chosen);
    this.assembly =
      id === undefined || id === 'none'
        ? [{ atoms }]
        : buildAssembly(file, atoms, id, (count, copies) => {
            check('atoms in an assembly', 'assemblyAtoms', count);
            check(
              'copies in an assembly',
              'assemblyAtoms',
              copies,
              Math.max(LEAST_COPIES, limits.assemblyAtoms / ATOMS_PER_COPY),
            );
          });
    this.lacksAssembly = id === undefined && firstAssemblyDiffers(file, atoms);
    this.resolution = resolutionOf(atoms);
    this.mass = this.assembly.reduce(
      (sum, subunit) => sum + copiesOf(subunit) * totalMass(subunit.atoms, this.resolution),
      0,
    );
    this.mean = meanPosition(this.assembly);
    this.centre = [...this.mean];
    if (file.isOriented || hasMembranePlanes(file.atoms)) this.centre[2] = 0;
  }

  /** In the file's coordinates. */
  union(atomRadius: number | undefined): BallUnion {
    if (this.last && this.last.atomRadius === atomRadius) return this.last.union;
    const groups = this.assembly.map(({ atoms, transforms }): BallGroup => {
      const radii = atomRadius === undefined ? radiiOf(atoms, this.resolution) : undefined;
      const balls = new Float64Array(4 * atoms.count);
      for (let atom = 0; atom < atoms.count; atom++) {
        for (let axis = 0; axis < 3; axis++) balls[4 * atom + axis] = atoms.positions[3 * atom + axis];
        balls[4 * atom + 3] = radii?.[atom] ?? atomRadius ?? 0;
      }
      return { balls, transforms };
    });
    this.checkAtoms(indexedBalls(groups));
    this.last = { atomRadius, union: prepareBallUnion(groups, PROBE_RADIUS) };
    return this.last.union;
  }
}

const loaded = new LRUCache<string, LoadedStructure>({
  maxSize: 128 * 2 ** 20,
  sizeCalculation: ({ assembly }) =>
    assembly.reduce((bytes, { atoms }) => bytes + BYTES_PER_ATOM * atoms.count, 2 ** 16),
});

/** Structures are cached by content, in each thread. */
export function loadStructure(asset: Asset, request: StructureRequest): LoadedStructure {
  const key = createHash('sha256').update(asset.bytes).update(JSON.stringify(request)).digest('hex');
  const structure = loaded.get(key) ?? new LoadedStructure(asset, request);
  loaded.set(key, structure);
  return structure;
}
