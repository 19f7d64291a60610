/** How a step is told its atoms: by index from 0, by id from 1, or both. */
import { invalid } from '../input/fault.js';

export type Id = string | number;

/** Each atom by its index or by its id. */
export interface BondAtoms {
  atomIx1?: number;
  atomIx2?: number;
  atomId1?: Id;
  atomId2?: Id;
}

export interface Placement {
  /** In ångström. */
  newCoords: readonly number[];
  ixToPlace?: number;
  idToPlace?: Id;
}

export function indexFrom(
  ix: number | null = null,
  id: Id | null = null,
  ixName: string,
  idName: string,
): number {
  if (ix === null && id === null) throw invalid(`Give ${ixName} or ${idName}.`);
  const index = ix ?? Number(id) - 1;
  if (!Number.isSafeInteger(index) || index < 0) {
    const [name, least] = ix === null ? [idName, 1] : [ixName, 0];
    throw invalid(`${name} must be a whole number from ${least}; found ${ix ?? id}.`);
  }
  if (id !== null && Number(id) !== index + 1)
    throw invalid(`${ixName} ${ix} and ${idName} ${id} are different atoms.`);
  return index;
}
