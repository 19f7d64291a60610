/** A shape for an ingredient that its editor gave no beads. */
import { ballVolume } from '../../../geometry/shape.js';
import { roughly, VOLUME_PER_DALTON } from '../../quantities.js';
import type { Rewrite } from '../rewrite.js';
import type { V1Ingredient } from './schema.js';
import type { NamedStructure } from './source.js';

export interface Shapeless {
  name: string;
  structure: NamedStructure | undefined;
  /** Whether any copy is asked for. */
  isWanted: boolean;
}

/** Its structure, else a sphere of its weight, else one of its encapsulating radius. False if it has none of them. */
export function standIn(
  old: V1Ingredient,
  rewrite: Rewrite,
  { name, structure, isWanted }: Shapeless,
): boolean {
  const { result, source } = rewrite;
  const isFibre = result.type === 'grow';
  if (structure?.isThere && !isFibre) {
    result.type = 'structure';
    return true;
  }
  const daltons = Number(old.molecularweight);
  const isWeighed = daltons > 0 && Number.isFinite(daltons) && !isFibre;
  const radius = isWeighed
    ? Math.cbrt((VOLUME_PER_DALTON * daltons) / ballVolume(1))
    : Number(result.encapsulating_radius);
  if (!(radius > 0)) {
    // So that what is reported is the missing file.
    if (structure && !isFibre) result.type = 'structure';
    return false;
  }
  const sourceKey = isWeighed ? 'molecularweight' : 'encapsulatingRadius';
  if (!isFibre) result.type = 'single_sphere';
  rewrite.put('radius', Number(radius.toPrecision(6)), sourceKey);
  // The warning below covers the missing file.
  if (!isFibre) rewrite.dropRepresentation('atomic');
  if (!isWanted) return true;

  const origin = isWeighed
    ? 'its molecular weight'
    : 'its "encapsulatingRadius", which may be only the editor\'s default';
  const help = isFibre
    ? 'Give it "radii".'
    : structure
      ? `For its true shape, send "${structure.name}".`
      : 'For its true shape, name a structure.';
  const message = `"${name}" has no shape, so it is a ${isFibre ? 'tube' : 'sphere'} of radius ${roughly(radius)} Å, from ${origin}. ${help}`;
  source.warn(`/${sourceKey}`, message, 'shape-assumed');
  return true;
}
