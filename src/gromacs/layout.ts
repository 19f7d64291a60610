/** Finds each molecule's atoms among the coordinates: by counting, or after one of unknown size by matching names. */
import type { Fault } from '../input/fault.js';
import type { Coordinates } from './coordinates.js';
import type { MoleculeType } from './molecule.js';
import type { Entry } from './parse.js';
import { faultAt } from './source.js';

/** Copies of a molecule that is defined, and where their atoms are among the coordinates. */
export interface Block extends Entry {
  type: MoleculeType;
  /** Its position in `[ molecules ]`. */
  position: number;
  start: number;
  end: number;
}

export interface Layout {
  blocks: Block[];
  /** Where id 1 is among the coordinates: KIMMDY does not count solvent and ions that come first. */
  origin: number;
  /** For each block, the first atom whose name differs between the two files. */
  warnings: Fault[];
}

const SOLVENT_OR_ION =
  /^(SOL|WAT|HOH|TIP[345]P?|SPCE?|NA|CL|K|MG|CA|ZN|CU1?|LI|RB|CS|BR|F|I|SOD|CLA|POT|CAL)[+-]?$/i;

/** Checks the molecules that are defined against the coordinates. The others have no known size. */
export function layOut(entries: Entry[], coordinates: Coordinates): Layout {
  const blocks: Block[] = [];
  const warnings: Fault[] = [];
  const firstReactive = Math.max(
    0,
    entries.findIndex(({ name }) => !SOLVENT_OR_ION.test(name)),
  );
  let origin = 0;
  /** The earliest that the next molecule can start; exact unless one of unknown size lies before it. */
  let next = 0;
  let isExact = true;
  for (const [position, entry] of entries.entries()) {
    const { type, count, name } = entry;
    if (position === firstReactive && !type && !isExact)
      throw faultAt(entry.line, `Atom ids count from ${name}, which is not defined. Include its .itp file.`);
    const start = type && !isExact ? search(type, entry, coordinates, next) : next;
    if (position === firstReactive) origin = start;
    next = start + count * (type?.atoms.length ?? 1);
    isExact = type !== undefined;
    if (!type) continue;
    if (next > coordinates.count)
      throw coordinates.fault(
        -1,
        `The topology needs ${next} atoms up to the last ${name}; there are ${coordinates.count}.`,
      );
    const wrong = firstMismatch(type, coordinates, start, next);
    if (wrong !== undefined) {
      const { fields } = type.atoms[(wrong - start) % type.atoms.length];
      const names = `${coordinates.atomName(wrong)} here, but ${fields[4]} in the topology (atom ${fields[0]} of ${name})`;
      const message = `Atom ${wrong + 1} is ${names}. Check that both files list the atoms in one order.`;
      warnings.push(...coordinates.fault(wrong, message).faults);
    }
    blocks.push({ ...entry, type, position, start, end: next });
  }
  if (isExact && next < coordinates.count)
    throw coordinates.fault(-1, `The topology has ${next} atoms, but there are ${coordinates.count}.`);
  return { blocks, origin, warnings };
}

function search(type: MoleculeType, { line, name }: Entry, coordinates: Coordinates, from: number): number {
  const size = type.atoms.length;
  // The start with the fewest names that differ, of those at which most agree.
  let best = { start: -1, wrong: size / 2 };
  for (let start = from; start + size <= coordinates.count && best.wrong > 0; start++) {
    let wrong = 0;
    for (let atom = 0; atom < size && wrong < best.wrong; atom++)
      if (coordinates.atomName(start + atom) !== type.atoms[atom].fields[4].slice(0, 5)) wrong++;
    if (wrong < best.wrong) best = { start, wrong };
  }
  if (best.start >= 0) return best.start;
  throw faultAt(
    line,
    `The atom names of ${name} are not found in ${coordinates.name}, from atom ${from + 1} on.`,
  );
}

function firstMismatch(
  { atoms }: MoleculeType,
  coordinates: Coordinates,
  start: number,
  end: number,
): number | undefined {
  for (let atom = start; atom < end; atom++)
    if (coordinates.atomName(atom) !== atoms[(atom - start) % atoms.length].fields[4].slice(0, 5))
      return atom;
  return undefined;
}
