import { IncludeSet } from '../../gromacs/include-set.js';
import { matchAtoms } from '../../gromacs/match-atoms.js';
import type { MoleculeBlock, SystemTopology } from '../../gromacs/system-topology.js';
import { InputError } from '../../input/fault.js';
import type { Reporter } from '../../input/reporter.js';
import type { Assembly } from '../../structure/assembly.js';
import type { AssetLibrary } from '../assets/library.js';
import { baseName } from '../assets/location.js';
import type { Located } from '../document.js';
import type { Config } from '../schema/config.js';
import type { Spec } from './inherit.js';
import { locate } from './representations.js';

/** The GROMACS topologies of a recipe's structures, and the force field that its config names. */
export class Topologies {
  private readonly assets: AssetLibrary;
  private readonly includes: IncludeSet;

  constructor(assets: AssetLibrary, { value: config, reporter }: Located<Config>) {
    this.assets = assets;
    this.includes = new IncludeSet((path) => assets.lookUp(path));
    for (const [index, path] of (config.topology_includes ?? []).entries()) {
      if (/["\p{Cc}]/u.test(path))
        reporter.error(`/topology_includes/${index}`, 'A path cannot hold a quotation mark or a line break.');
      this.includes.addForceField(path);
      this.warnOfAbsent(reporter, `/topology_includes/${index}`);
    }
  }

  /** Per subunit, the molecules that its atoms are. Nothing if the object names no topology, or a fault has been reported. */
  match(spec: Spec, assembly: Assembly): MoleculeBlock[][] | undefined {
    const location = locate(spec, 'topology');
    if (location === undefined) return undefined;
    const { includes } = this;
    const path = spec.pathOf('representations', 'topology', 'name');
    const structure = baseName(locate(spec, 'atomic') ?? '');
    return this.assets.read(location, spec.reporter, path, (asset) => {
      try {
        const types = includes.addTopology(asset, location);
        this.warnOfAbsent(spec.reporter, path);
        return assembly.map(({ atoms: { names, words } }) =>
          matchAtoms(
            Array.from(names, (name) => words[name]),
            types,
            structure,
            asset.name,
          ),
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(
          error.refusal,
          error.faults.map((fault) => ({ ...fault, file: includes.originalName(fault.file) })),
        );
      }
    });
  }

  system(): SystemTopology {
    return this.includes.system();
  }

  /** GROMACS brings its own force fields, whose folders end in ".ff". */
  private warnOfAbsent(reporter: Reporter, path: string): void {
    for (const absent of this.includes.absent) {
      if (!absent.includes('.ff/'))
        reporter.warn(
          path,
          `"${absent}" was not sent, so the gromacs format lacks it. grompp must find it elsewhere.`,
          'missing-include',
        );
    }
    this.includes.absent.clear();
  }
}
