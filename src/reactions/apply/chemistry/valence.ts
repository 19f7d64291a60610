/** Finds the atoms that have fewer or more bonds than they should. */
import { bondedNames, type Template } from '../../../gromacs/force-field/rtp.js';
import { type Context, isHydrogen, label, massOf, reactingAtoms, templateOf } from '../context.js';
import { idsOf } from '../molecules.js';

/** The bonds of the common types of AMBER, GAFF, CHARMM and GROMOS, and of the bond types of OPLS. */
const BONDS_OF_TYPE = new Map(
  [
    'O O2 OM OC o',
    'OH OS OW OH1 OA S SH SM NB NC oh os sh ss',
    'C CA CB CC CK CM CN CQ CR CV CW C* N NA N2 N* NH1 NH2 c c2 ca n',
    'CT CX CI 2C 3C CT1 CT2 CT3 CT_2 CT_3 N3 NH3 P c3 n4',
  ].flatMap((types, index) => types.split(' ').map((type) => [type, index + 1] as const)),
);

/** By rounded mass: carbon, nitrogen and oxygen. */
const MOST_BONDS: Record<number, number | undefined> = { 12: 4, 14: 4, 16: 2 };
/** The atoms that bind to the next or the previous residue, of which a template lists only one side. */
const LINKS = ['N', 'C', 'P', "O3'"];

/** In the whole system, so those of earlier reactions too. Where nothing says how many bonds are due, the educt does. */
export function radicalsOf(context: Context): number[] {
  const { system, educt } = context;
  const reacting = reactingAtoms(context);
  return system.layout.blocks.flatMap((block) => {
    const first = block.start - system.layout.origin + 1;
    const size = block.type.atoms.length;
    if (first < 1) return [];
    const ids = idsOf(system.copyOf(first));
    // The names of a bead model's types mean something else.
    const isAtomistic = size > 1 && ids.some((id) => isHydrogen(context, id));
    const own = ids.filter((id) => {
      const due = isAtomistic ? bondsDue(context, id) : undefined;
      return system.bondedTo(id).length < (due ?? (reacting.includes(id) ? educt.bondedTo(id).length : 0));
    });
    return own.length === 0
      ? []
      : Array.from({ length: block.count }, (_, copy) => own.map((id) => id + copy * size)).flat();
  });
}

export function warnOfValences(context: Context): void {
  const { system, educt } = context;
  for (const id of reactingAtoms(context)) {
    const bonds = system.bondedTo(id).length;
    const isAtomistic = idsOf(system.copyOf(id)).some((other) => isHydrogen(context, other));
    if (!isAtomistic || bonds <= educt.bondedTo(id).length) continue;
    const atom = system.atom(id);
    const most = bondsDue(context, id) ?? mostBonds(context, id);
    if (most !== undefined && bonds > most)
      system.notes.push(
        `Impossible valence: ${label(system, id)} has ${bonds} bonds, and its type ${atom.type} takes ${most}.`,
      );
  }
}

/** By the atom's template, or else by its type. */
export function bondsDue(context: Context, id: number): number | undefined {
  const { name, type } = context.system.atom(id);
  if (isHydrogen(context, id)) return 1;
  const ofType = BONDS_OF_TYPE.get(context.forceField.bondTypesOf([type])[0]);
  const template = templateOf(context, id);
  // A ligand may use a type's name for another kind of atom, and then its educt shows more bonds.
  const inEduct = Math.min(context.educt.bondedTo(id).length, mostBonds(context, id) ?? Infinity);
  if (!template) return ofType && Math.max(ofType, context.educt.atom(id).type === type ? inEduct : 0);
  if (template.atoms.get(name)?.type !== type) return ofType;
  const bonded = bondedNames(template, name);
  if (!isLink(template, name)) return bonded.length;
  return ofType && Math.max(ofType, bonded.filter((other) => !/^[-+]/.test(other)).length);
}

function mostBonds({ system, forceField }: Context, id: number): number | undefined {
  return MOST_BONDS[Math.round(massOf(forceField, system.atom(id)) ?? 0)];
}

function isLink(template: Template, name: string): boolean {
  return LINKS.includes(name) || (name === 'SG' && /CYX|CYS2/.test(template.name));
}
