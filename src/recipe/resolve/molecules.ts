/** An object's atoms: its shape if it is a structure, and else only something for the exports to show. */
import type { Shape } from '../../geometry/shape.js';
import { perAxis } from '../../geometry/vector.js';
import { InputError } from '../../input/fault.js';
import { countAtoms } from '../../structure/assembly.js';
import { MARTINI, type Resolution, TRACE_RADII } from '../../structure/resolution.js';
import type { Asset, AssetLibrary } from '../assets/library.js';
import { baseName } from '../assets/location.js';
import { type LoadedStructure, loadStructure } from '../assets/structure.js';
import type { RecipeLimits } from '../limits.js';
import type { Molecule } from '../plan.js';
import type { Spec } from './inherit.js';
import { locate } from './representations.js';
import type { Topologies } from './topologies.js';

export interface MoleculeSources {
  assets: AssetLibrary;
  limits: RecipeLimits;
  topologies: Topologies;
  /** The config's. */
  atomRadius?: number;
}

const COARSE_RADII: Record<Exclude<Resolution, 'atomic'>, string> = {
  trace: `is a trace, so each Cα gets a radius of ${TRACE_RADII.protein} Å and each P one of ${TRACE_RADII.nucleic} Å`,
  martini: `seems to hold Martini beads, so each gets a radius of ${MARTINI.radius} Å`,
};

/** Nothing, once the reason has been reported. */
export function resolveStructure(
  spec: Spec,
  sources: MoleculeSources,
): { shape: Shape; molecule: Molecule } | undefined {
  const location = locate(spec, 'atomic');
  if (location === undefined)
    return spec.error(
      'representations/atomic',
      'A structure needs a file\'s "name" or a wwPDB "id", in "representations.atomic".',
    );
  const loaded = sources.assets.read(location, spec.reporter, pathOfFile(spec), (asset) =>
    load(asset, spec, sources),
  );
  if (!loaded) return undefined;
  const { atom_radius: atomRadius = sources.atomRadius } = spec.fields;
  if (atomRadius === undefined && loaded.resolution !== 'atomic')
    spec.reporter.warn(
      pathOfFile(spec),
      `"${baseName(location)}" ${COARSE_RADII[loaded.resolution]}. "atom_radius" sets another.`,
      'coarse-radius',
    );
  const molecule = moleculeOf(loaded, spec, sources);
  const union = loaded.union(atomRadius);
  const centre = perAxis((axis) => union.centre[axis] - molecule.origin[axis]);
  return { shape: { kind: 'atoms', union: { ...union, centre } }, molecule };
}

/** For an object that has another shape. Whatever is wrong with its atoms is only a warning. */
export function resolveShownAtoms(spec: Spec, sources: MoleculeSources): Molecule | undefined {
  const location = locate(spec, 'atomic');
  const hasTopology = locate(spec, 'topology') !== undefined;
  if (location === undefined) {
    if (hasTopology) spec.warn('representations/topology', 'No effect without "representations.atomic".');
    return undefined;
  }
  // Older recipes name an id on nearly every ingredient, as a note.
  const isNote = !spec.fields.representations?.atomic?.name && !hasTopology;
  if (!isNote) sources.assets.checkDisplayFile(location, spec.reporter, pathOfFile(spec));
  const asset = sources.assets.lookUp(location);
  try {
    return asset && moleculeOf(load(asset, spec, sources), spec, sources);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ message, line }] = error.faults;
    const place = `"${asset?.name}"${line ? `, line ${line}` : ''}`;
    spec.reporter.warn(
      pathOfFile(spec),
      `${place}: ${message} Its atoms are left out of the exports, but the packing is not affected.`,
      'display-file',
    );
    return undefined;
  }
}

function pathOfFile(spec: Spec): string {
  return spec.pathOf('representations', 'atomic', spec.fields.representations?.atomic?.name ? 'name' : 'id');
}

function load(
  asset: Asset,
  spec: Spec,
  { limits: { fileAtoms, assemblyAtoms, gunzippedBytes } }: MoleculeSources,
): LoadedStructure {
  const { model, chains, assembly } = spec.fields.representations?.atomic ?? {};
  const loaded = loadStructure(asset, {
    model,
    chains: typeof chains === 'string' ? chains.split(/[\s,]+/).filter(Boolean) : chains,
    assembly,
    keepsAll: locate(spec, 'topology') !== undefined,
    limits: { fileAtoms, assemblyAtoms, gunzippedBytes },
  });
  if (loaded.lacksAssembly) {
    const message = `"${baseName(asset.name)}" is taken as it stands, but its biological assembly 1 differs. To build that, add "assembly": 1, or in a table a column "assembly".`;
    spec.reporter.warn(pathOfFile(spec), message, 'assembly-differs');
  }
  return loaded;
}

function moleculeOf(
  { assembly, centre, mean, mass }: LoadedStructure,
  spec: Spec,
  { topologies }: MoleculeSources,
): Molecule {
  const { center = true, translate = [0, 0, 0] } = spec.fields.representations?.atomic?.transform ?? {};
  const middle = center === 'mean' ? mean : centre;
  const origin = perAxis((axis) => (center ? middle[axis] : 0) - translate[axis]);
  return { assembly, origin, atoms: countAtoms(assembly), mass, blocks: topologies.match(spec, assembly) };
}
