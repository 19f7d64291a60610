import { applyTransform, multiply, TRANSFORM_FLOATS, transform, transformAt } from '../geometry/transform.js';
import { addScaled, copy, perAxis, scale, type Vec3, vector } from '../geometry/vector.js';
import { InputError } from '../input/fault.js';
import { type Atoms, distinct, filterAtoms } from './atoms.js';
import { type Generator, listed, type StructureFile, structureError } from './structure-file.js';

/** Some atoms, and a transform for each copy of them. Without any, they stand once, as in their file. */
export interface Subunit {
  atoms: Atoms;
  transforms?: Float64Array;
}

/** An assembly is never written out, since it may have tens of millions of atoms. */
export type Assembly = Subunit[];

/** `atoms` are those selected from the file. `check` throws if that many atoms and copies are too many. */
export function buildAssembly(
  file: StructureFile,
  atoms: Atoms,
  id: string,
  check: (atoms: number, copies: number) => void,
): Assembly {
  const ids = [...file.assemblies.keys()];
  const generators = file.assemblies.get(
    ids.find((other) => other.toLowerCase() === id.toLowerCase()) ?? id,
  )?.();
  if (!generators) {
    const offer =
      ids.length > 0 ? `The file has ${listed(ids)}` : 'The file defines none, so leave "assembly" out';
    throw structureError(`There is no assembly ${id}. ${offer}.`);
  }
  const total = { atoms: 0, copies: 0 };
  const assembly = generators.flatMap((generator) => {
    const own = atomsOf(generator, atoms);
    if (own.count === 0) return [];
    const copies = generator.factors.reduce((product, { length }) => product * length, 1);
    total.atoms += copies * own.count;
    total.copies += copies;
    check(total.atoms, total.copies);
    return copies > 0 ? [{ atoms: own, transforms: productsOf(generator) }] : [];
  });
  if (assembly.length > 0) return assembly;
  const used = filterAtoms(
    file.atoms,
    membersOf(
      generators.flatMap(({ subchains }) => subchains),
      file.atoms,
    ),
  );
  throw structureError(
    `Assembly ${id} holds none of the selected atoms. It is made of the chains ${listed(distinct(used, used.chains))}.`,
  );
}

/** Whether the file has an assembly 1 that is not just these atoms, as they stand. */
export function firstAssemblyDiffers(file: StructureFile, atoms: Atoms): boolean {
  const identity = transform();
  const moves = (operator: Float64Array): boolean =>
    operator.some((value, at) => Math.abs(value - identity[at]) > 1e-4);
  try {
    const generators = file.assemblies
      .get('1')?.()
      .filter((generator) => atomsOf(generator, atoms).count > 0);
    if (!generators) return false;
    const covered = generators.reduce((sum, generator) => sum + atomsOf(generator, atoms).count, 0);
    return covered !== atoms.count || generators.some(({ factors }) => factors.flat().some(moves));
  } catch (error) {
    // An assembly that was not asked for may be broken.
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function copiesOf({ transforms }: Subunit): number {
  return transforms ? transforms.length / TRANSFORM_FLOATS : 1;
}

export function transformOf({ transforms }: Subunit, copy: number): Float64Array {
  return transforms ? transformAt(transforms, copy) : transform();
}

export function countAtoms(assembly: Assembly): number {
  return assembly.reduce((sum, subunit) => sum + copiesOf(subunit) * subunit.atoms.count, 0);
}

export function meanPosition(assembly: Assembly): Vec3 {
  const [total, point] = [vector(), vector()];
  for (const subunit of assembly) {
    const { positions, count } = subunit.atoms;
    const mean = vector();
    for (let at = 0; at < positions.length; at += 3) addScaled(mean, mean, copy(point, positions, at), 1);
    scale(mean, mean, 1 / count);
    for (let each = 0; each < copiesOf(subunit); each++)
      addScaled(total, total, applyTransform(point, transformOf(subunit, each), mean), count);
  }
  return perAxis((axis) => total[axis] / countAtoms(assembly));
}

function atomsOf({ subchains }: Generator, atoms: Atoms): Atoms {
  return filterAtoms(atoms, membersOf(subchains, atoms));
}

function membersOf(subchains: string[], atoms: Atoms): (atom: number) => boolean {
  const wanted = new Set(subchains);
  return (atom) => wanted.has(atoms.words[atoms.subchains[atom]]);
}

function productsOf({ factors }: Generator): Float64Array {
  const products = factors.reduce((outer, inner) =>
    outer.flatMap((second) => inner.map((first) => multiply(transform(), second, first))),
  );
  return Float64Array.from(products.flatMap((product) => [...product]));
}
