/** Slow growth: a topology that is the educt in state A and the product in state B, for a run that goes from one to the other. */
import { SourceFile } from '../../../gromacs/source.js';
import { writeFields } from '../atom-line.js';
import { makeWaterFlexible } from '../chemistry/water.js';
import { type Context, chargeOf, massOf, reactingAtoms } from '../context.js';
import { constrainMergedWaters } from '../settles.js';
import { System } from '../system.js';
import { mixBondedTerms } from './bonded.js';
import { mixPairs } from './pairs.js';
import { addRestraints } from './restraints.js';

/** Gives an edited copy of the product's files. The rigid waters that react are made flexible in `context.educt`. */
export function slowGrowthSystem(context: Context): System {
  const { system, educt, forceField } = context;
  for (const id of reactingAtoms(context)) makeWaterFlexible(educt, id);
  const copy = ({ name, text, encoding, isInstalled }: SourceFile): SourceFile =>
    Object.assign(new SourceFile(name, Buffer.from(text, encoding)), { isInstalled });
  const used = system.includes.filter(({ includedAs }) => includedAs !== undefined);
  const mixed = new System(copy(system.top), used.map(copy), system.coordinates);
  // mdrun takes distance restraints from one molecule type only.
  if (context.changes.length > 0) mixed.isolate(reactingAtoms(context));

  const perturbed = new Set<number>();
  for (const id of system.editedAtoms.keys()) {
    const [a, b] = [educt.atom(id), system.atom(id)].map((atom) =>
      [atom.type, chargeOf(forceField, atom), massOf(forceField, atom)].map(String),
    );
    if (a.join() === b.join()) continue;
    const line = mixed.lineOf(id);
    const [number, , residueNumber, residue, name, group = number] = line.fields;
    writeFields(line, [number, a[0], residueNumber, residue, name, group, a[1], a[2], ...b]);
    perturbed.add(id);
  }
  const touched = [...system.added, ...system.removed].flatMap(({ atoms }) => atoms);
  mixBondedTerms(context, mixed, [...new Set([...perturbed, ...touched])], perturbed);
  mixPairs(context, mixed);
  addRestraints(context, mixed);
  constrainMergedWaters(mixed);
  return mixed;
}
