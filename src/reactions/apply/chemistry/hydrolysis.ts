/**
 * No force field has parameters for a water that is bound to a heavy atom. So a chain that a water cuts takes the
 * types of the force field's own termini, and any other bound water those of a hydroxyl group.
 */
import { bondedNames } from '../../../gromacs/force-field/rtp.js';
import { type Context, isHydrogen, reactingAtoms, templateOf, typesOf } from '../context.js';
import { isBond } from '../graph.js';
import { isWaterOxygen } from './water.js';

export function retypeBoundWater(context: Context): void {
  const { system, educt } = context;
  const isUntouched = (id: number): boolean => system.atom(id).type === educt.atom(id).type;
  for (const oxygen of reactingAtoms(context).filter((id) => isWaterOxygen(context, id) && isUntouched(id))) {
    const hydrogens = system.bondedTo(oxygen).filter((id) => isHydrogen(context, id));
    const carriers = system.bondedTo(oxygen).filter((id) => !hydrogens.includes(id));
    if (carriers.length !== 1) continue;
    const acceptors = educt
      .bondedTo(oxygen)
      .flatMap(system.bondedTo)
      .filter((id) => id !== oxygen);
    for (const end of [...carriers, ...acceptors].filter(isUntouched)) retypeAsTerminus(context, end);
    const hydroxyl = isUntouched(oxygen) && hydroxylFor(context, carriers[0]);
    if (hydroxyl) {
      system.setAtom(oxygen, { type: hydroxyl.oxygen });
      for (const id of hydrogens) system.setAtom(id, { type: hydroxyl.hydrogen });
    }
    if (isUntouched(oxygen)) continue;
    // The water model's own parameters no longer apply.
    const bonds = system.termsOf(oxygen).filter(isBond);
    const [usual] = bonds
      .filter(({ atoms }) => atoms.includes(carriers[0]))
      .map(({ parameters }) => parameters.split(' ')[0]);
    for (const bond of bonds) if (!bond.atoms.includes(carriers[0])) system.replaceTerm(bond, usual);
  }
}

/** Gives an atom, and the hydrogens and oxygens that hang on it, the types of a terminus with the same groups. */
function retypeAsTerminus(context: Context, end: number): void {
  const { system, forceField } = context;
  const template = templateOf(context, end);
  const { name } = system.atom(end);
  const groups = groupsOn(end, system.bondedTo, (id) =>
    isHydrogen(context, id) ? 'H' : system.atom(id).name[0],
  );
  const formulaOf = (all: Group<unknown>[]): string => all.map(({ formula }) => formula).join();
  for (const terminus of template ? forceField.residues.terminiOf(template) : []) {
    if (terminus.atoms.get(name) === template?.atoms.get(name)) continue;
    const within = (own: string): string[] =>
      bondedNames(terminus, own).filter((other) => terminus.atoms.has(other));
    const wanted = groupsOn(name, within, (own) => own[0]);
    if (formulaOf(wanted) !== formulaOf(groups)) continue;
    const names = [name, ...wanted.flatMap(({ atoms }) => atoms)];
    for (const [index, id] of [end, ...groups.flatMap(({ atoms }) => atoms)].entries())
      system.setAtom(id, { type: terminus.atoms.get(names[index])?.type });
    return;
  }
}

/** H, O or OH; any other neighbour counts by its element alone, and has no `atoms`. */
interface Group<Atom> {
  formula: string;
  atoms: Atom[];
}

function groupsOn<Atom>(
  centre: Atom,
  bonded: (atom: Atom) => Atom[],
  elementOf: (atom: Atom) => string,
): Group<Atom>[] {
  const groups = bonded(centre).map((atom) => {
    const atoms = [atom, ...bonded(atom).filter((other) => other !== centre)];
    const formula = atoms.map(elementOf).join('');
    return ['H', 'O', 'OH'].includes(formula)
      ? { formula, atoms }
      : { formula: elementOf(atom).toLowerCase(), atoms: [] };
  });
  return groups.sort((a, b) => (a.formula < b.formula ? -1 : 1));
}

/** The types of the templates' first hydroxyl group on an atom of this kind, or else of any. */
function hydroxylFor(
  { system, forceField }: Context,
  carrier: number,
): { oxygen: string; hydrogen: string } | undefined {
  const groups = forceField.residues.templates.flatMap((template) =>
    [...template.atoms.keys()].flatMap((name) => {
      const bonded = name.startsWith('O') ? bondedNames(template, name) : [];
      const [hydrogen, heavy] = bonded[0]?.startsWith('H') ? bonded : bonded.toReversed();
      if (bonded.length !== 2 || !hydrogen.startsWith('H') || heavy.startsWith('H')) return [];
      const types = [name, hydrogen, heavy].map((own) => template.atoms.get(own)?.type ?? '');
      return [{ oxygen: types[0], hydrogen: types[1], carrier: types[2] }];
    }),
  );
  const [wanted] = forceField.bondTypesOf(typesOf(system, [carrier]));
  return groups.find((group) => forceField.bondTypesOf([group.carrier])[0] === wanted) ?? groups.at(0);
}
