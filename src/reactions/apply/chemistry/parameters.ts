/** Looks up each new or retyped term as grompp will. */
import { functionOf, parametersOf } from '../../../gromacs/molecule.js';
import { type Context, reactingAtoms, templateOf, typesOf } from '../context.js';
import { isActive, keyOf, kindIn } from '../graph.js';
import type { Term } from '../topology.js';

/** A term for which the force field has no parameters. */
export interface MissingTerm extends Term {
  /** The atom types under which grompp looks for it. */
  types: string[];
}

/** A term with parameters on its own line. */
interface Analogue {
  types: string[];
  parameters: string;
}

/**
 * GROMOS and bead models keep parameters on each line rather than in tables. There, a term takes those of a
 * term between the same types, in the molecule or in a template. Gives the terms that are left without.
 */
export function completeParameters(context: Context): MissingTerm[] {
  const { system, educt, forceField } = context;
  const retyped = [...system.editedAtoms.keys()].filter((id) => system.atom(id).type !== educt.atom(id).type);
  const terms = [...system.added, ...retyped.flatMap((id) => system.termsOf(id).filter(isActive))];
  const distinct = new Map(
    terms.map((term) => [`${term.section} ${keyOf(term.atoms)} ${term.parameters}`, term]),
  );
  const missing: MissingTerm[] = [];
  const borrowed: string[] = [];
  for (const term of distinct.values()) {
    const types = typesOf(system, term.atoms);
    if (forceField.parametersOf(term.section, term.parameters, types)) continue;
    const analogue = term.parameters.includes(' ') ? undefined : analogueFor(context, term, types);
    if (analogue) {
      system.replaceTerm(term, analogue.parameters);
      borrowed.push(term.atoms.join('-'));
    } else if (forceField.isComplete) missing.push({ ...term, types: forceField.bondTypesOf(types) });
  }
  if (borrowed.length > 0)
    system.notes.push(
      `These terms take the parameters of others between the same atom types: ${borrowed.join(', ')}.`,
    );
  for (const id of forceField.isComplete ? retyped : [])
    if (!forceField.atomTypes.get(system.atom(id).type))
      system.notes.push(
        `The force field has no atom type ${system.atom(id).type}, which atom ${id} now has.`,
      );
  return missing;
}

export function describeMissing({ section, atoms, parameters, types }: MissingTerm): string {
  const table = section.replace(/s?$/, 'types');
  return (
    `The force field has no parameters for ${types.join('-')} (atoms ${atoms.join('-')} of [ ${section} ], function ` +
    `${parameters}), so grompp will refuse the product. Add them under [ ${table} ], or change the atom types.`
  );
}

function analogueFor(context: Context, term: Term, types: string[]): Analogue | undefined {
  const kind = kindIn(context.system, term);
  const analogues = [
    ...analoguesInMolecule(context, term, kind),
    ...analoguesInTemplates(context, term, kind),
  ];
  const among = (part: (all: string[]) => string[]): Analogue | undefined =>
    analogues.find((analogue) =>
      [types, types.toReversed()].some((own) => part(own).join() === part(analogue.types).join()),
    );
  // With one dihedral to a bond, its parameters follow the two atoms of that bond.
  const isSparse = context.forceField.residues.rules?.hasAllDihedrals === false;
  return (
    among((all) => all) ?? (kind === 'dihedrals' && isSparse ? among((all) => all.slice(1, 3)) : undefined)
  );
}

function analoguesInMolecule(context: Context, { section, parameters }: Term, kind: string): Analogue[] {
  const { educt, forceField } = context;
  const alike = educt.moleculesOf(reactingAtoms(context)).flatMap(({ type, shift }) =>
    type.terms
      .filter((line) => line.isActive && line.section === section)
      .map((line) => ({
        section,
        atoms: line.atoms.map((atom) => atom + shift),
        parameters: parametersOf(line),
      }))
      .filter((own) => functionOf(own.parameters) === functionOf(parameters)),
  );
  const explicit = alike.filter((own) => own.parameters.includes(' '));
  // A molecule that leaves some terms to tables which were not given may leave this one to them too.
  if (!forceField.isComplete && explicit.length < alike.length) return [];
  return explicit
    .filter((own) => kindIn(educt, own) === kind)
    .map((own) => ({ types: typesOf(educt, own.atoms), parameters: own.parameters }));
}

function analoguesInTemplates(context: Context, { parameters }: Term, kind: string): Analogue[] {
  const { residues } = context.forceField;
  const reacting = reactingAtoms(context).flatMap((id) => templateOf(context, id) ?? []);
  return [...reacting.flatMap((template) => residues.terminiOf(template)), ...residues.templates].flatMap(
    ({ atoms, terms, rules }) =>
      terms
        .filter(
          (own) =>
            own.kind === kind && own.parameters !== '' && rules.functions[kind] === functionOf(parameters),
        )
        .map((own) => ({
          types: own.names.map((name) => atoms.get(name.replace(/^[-+]/, ''))?.type ?? ''),
          parameters: `${parameters} ${own.parameters}`,
        })),
  );
}
