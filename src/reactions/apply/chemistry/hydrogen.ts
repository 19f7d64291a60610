import { bondedNames } from '../../../gromacs/force-field/rtp.js';
import { type Context, isHydrogen, label, templateOf } from '../context.js';
import { pieceOf } from '../graph.js';
import type { AtomChanges } from '../topology.js';
import { isWaterOxygen } from './water.js';

/** KIMMDY's name for a hydrogen that the template has no place for. */
const SURPLUS = 'HX';

/** A hydrogen that binds joins its partner's residue, with the first name that is free there and that name's type. */
export function retypeHydrogen(context: Context, hydrogen: number, partner: number): void {
  const { system } = context;
  const places = placesOn(context, partner);
  system.joinResidue(hydrogen, partner);
  if (!places) {
    system.notes.push(
      `The force field has no template for ${label(system, partner)}, so hydrogen ${hydrogen} keeps its name and type.`,
    );
    return;
  }
  const others = pieceOf(system, partner).filter((id) => id !== hydrogen);
  const taken = new Set(others.map((id) => system.atom(id).name));
  system.setAtom(
    hydrogen,
    places.find(({ name }) => !taken.has(name)) ?? { ...places.at(-1), name: SURPLUS },
  );
}

/** The hydrogens that an atom can have. A water is its own template, since its model sets its types. */
function placesOn(context: Context, id: number): (AtomChanges & { name: string })[] | undefined {
  const { system, educt } = context;
  if (isWaterOxygen(context, id))
    return educt.bondedTo(id).map((own) => ({ name: educt.atom(own).name, type: educt.atom(own).type }));
  const template = templateOf(context, id);
  return (
    template &&
    bondedNames(template, system.atom(id).name)
      .filter((name) => /^\d*H/.test(name))
      .map((name) => ({ name, type: template.atoms.get(name)?.type }))
  );
}

/** The two atoms with the hydrogen first, if just one of them is one. */
export function hydrogenFirst(context: Context, [a, b]: number[]): [number, number] | undefined {
  const [isFirst, isSecond] = [isHydrogen(context, a), isHydrogen(context, b)];
  if (isFirst === isSecond) return undefined;
  return isFirst ? [a, b] : [b, a];
}
