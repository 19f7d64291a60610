/** What a water needs in order to react. Atoms are ids. */
import { type Context, isHydrogen, label, massOf, reactingAtoms } from '../context.js';
import { isActive, termsOn } from '../graph.js';
import type { System } from '../system.js';
import { dropExclusions } from './exclusions.js';

/** For a model without flexible terms: TIP3P's constants, in kJ/mol/nm² and kJ/mol/rad². */
const STIFFNESS = { bond: 502_416, angle: 628.02 };

/** Gives the rigid water that holds an atom bonds and an angle, in place of `[ settles ]` or three constraints. */
export function makeWaterFlexible(system: System, atom: number): void {
  const oxygen = [atom, ...system.bondedTo(atom)].find((id) => system.isRigidWater(id));
  if (oxygen === undefined) return;
  const [first, second] = [oxygen + 1, oxygen + 2];
  system.isolate([oxygen]);
  const rigid = [oxygen, first]
    .flatMap((id) => system.termsOf(id).filter(({ atoms }) => Math.min(...atoms) === id))
    .filter((term) => isActive(term) && ['settles', 'constraints'].includes(term.section));
  const lengths = rigid.flatMap(({ parameters }) => parameters.split(' ').slice(1).map(Number));
  const [bond, span] = [Math.min(...lengths), Math.max(...lengths)];
  const angle = ((2 * Math.asin(span / 2 / bond) * 180) / Math.PI).toFixed(2);
  for (const term of rigid) system.removeTerm(term);

  const flexible = [
    { section: 'bonds', atoms: [oxygen, first], parameters: `1 ${bond} ${STIFFNESS.bond}` },
    { section: 'bonds', atoms: [oxygen, second], parameters: `1 ${bond} ${STIFFNESS.bond}` },
    { section: 'angles', atoms: [first, oxygen, second], parameters: `1 ${angle} ${STIFFNESS.angle}` },
  ];
  for (const term of flexible) {
    const own = termsOn(system, term.section, term.atoms);
    for (const branch of own) system.removeTerm(branch);
    system.addTerm(own.at(-1) ?? term);
  }
  for (const member of [oxygen, first, second]) dropExclusions(system, member);
}

export function isWaterOxygen(context: Context, id: number): boolean {
  const { educt, forceField } = context;
  const atom = educt.atom(id);
  const bonded = educt.bondedTo(id);
  const isOxygen = atom.name.startsWith('O') || Math.round(massOf(forceField, atom) ?? 0) === 16;
  return isOxygen && bonded.length === 2 && bonded.every((other) => isHydrogen(context, other));
}

/** TIP4P and TIP5P keep the oxygen's charge on sites that are built from both hydrogens, and so lose their meaning. */
export function dischargeSites(context: Context): void {
  const { system } = context;
  for (const oxygen of reactingAtoms(context).filter((id) => isWaterOxygen(context, id))) {
    for (const site of system.sitesOn(oxygen)) {
      const { charge } = system.atom(site);
      if (!charge) continue;
      system.setAtom(oxygen, { charge: (system.atom(oxygen).charge ?? 0) + charge });
      system.setAtom(site, { charge: 0 });
      system.notes.push(`The charge of the virtual site ${site} is now on ${label(system, oxygen)}.`);
    }
  }
}
