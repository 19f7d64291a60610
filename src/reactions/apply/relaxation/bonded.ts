/** The bonds, angles and dihedrals of a slow growth: each line holds the educt's parameters, then the product's. */
import { functionOf } from '../../../gromacs/molecule.js';
import { type Context, typesOf } from '../context.js';
import { isActive, isBond, keyOf } from '../graph.js';
import type { System } from '../system.js';
import type { Term } from '../topology.js';
import { contactDistance } from './pairs.js';

/** A function's parameters, and which of them are force constants. The others cannot change during a run. */
const FORMS: Record<string, { size: number; constants: number[] } | undefined> = {
  'bonds 1': { size: 2, constants: [1] },
  'bonds 2': { size: 2, constants: [1] },
  'bonds 3': { size: 3, constants: [1] },
  'bonds 6': { size: 2, constants: [1] },
  'constraints 1': { size: 1, constants: [] },
  'angles 1': { size: 2, constants: [1] },
  'angles 2': { size: 2, constants: [1] },
  'angles 5': { size: 4, constants: [1, 3] },
  'dihedrals 1': { size: 3, constants: [1] },
  'dihedrals 2': { size: 2, constants: [1] },
  'dihedrals 3': { size: 6, constants: [0, 1, 2, 3, 4, 5] },
  'dihedrals 4': { size: 3, constants: [1] },
  'dihedrals 5': { size: 4, constants: [0, 1, 2, 3] },
  'dihedrals 9': { size: 3, constants: [1] },
};

/** KIMMDY's Morse potentials: depths in kJ/mol, and the steepness of a broken bond in 1/nm. */
const MORSE = { depth: 300, amideDepth: 500, lastSteepness: 19 };
/** In kJ/mol/nm², for a constraint that breaks. */
const CONSTRAINT_STIFFNESS = 250_000;

/** One set of numbers of a term, in one state. */
interface Potential {
  term: Term;
  values: number[];
}

/** Rewrites the terms of `atoms` in `mixed`, a copy of the product. One without parameters stays as it is. */
export function mixBondedTerms(
  context: Context,
  mixed: System,
  atoms: number[],
  perturbed: Set<number>,
): void {
  const [before, after] = [context.educt, context.system].map((state) => groupTerms(state, atoms));
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    const [termsA = [], termsB = []] = [before.get(key), after.get(key)];
    const a = potentialsOf(context, context.educt, termsA);
    const b = potentialsOf(context, context.system, termsB);
    if (!a || !b) continue;
    const isSame = a.map(({ values }) => values).join(';') === b.map(({ values }) => values).join(';');
    if (isSame && !termsB.some((term) => needsBothStates(context, term, perturbed))) continue;
    for (const term of termsB) mixed.removeTerm(term);
    for (const term of matchUp(a, b).map(([one, other]) => mixedTerm(context, one, other)))
      mixed.addTerm(term);
  }
}

/** grompp warns of a line with the parameters of one state and an atom that changes, and may not follow a new type. */
function needsBothStates(
  { educt, system }: Context,
  { atoms, parameters }: Term,
  perturbed: Set<number>,
): boolean {
  if (parameters.includes(' ')) return atoms.some((id) => perturbed.has(id));
  return typesOf(educt, atoms).join() !== typesOf(system, atoms).join();
}

function formOf({ section, parameters }: Term): (typeof FORMS)[string] {
  return FORMS[`${section} ${functionOf(parameters)}`];
}

/** By section, function and atoms. */
function groupTerms(system: System, atoms: number[]): Map<string, Term[]> {
  const groups = new Map<string, Term[]>();
  for (const id of atoms) {
    const isFirstVisit = (term: Term): boolean => atoms.find((atom) => term.atoms.includes(atom)) === id;
    for (const term of system
      .termsOf(id)
      .filter((own) => isActive(own) && formOf(own) && isFirstVisit(own))) {
      const key = `${term.section} ${functionOf(term.parameters)} ${keyOf(term.atoms)}`;
      groups.set(key, [...(groups.get(key) ?? []), term]);
    }
  }
  return groups;
}

function potentialsOf({ forceField }: Context, state: System, terms: Term[]): Potential[] | undefined {
  const potentials: Potential[] = [];
  for (const term of terms) {
    const lists = forceField.parametersOf(term.section, term.parameters, typesOf(state, term.atoms));
    if (!lists) return undefined;
    potentials.push(...lists.map((values) => ({ term, values: values.slice(0, formOf(term)?.size) })));
  }
  return potentials;
}

/** Periodic dihedrals go together by multiplicity, which cannot change. */
function matchUp(a: Potential[], b: Potential[]): [Potential | undefined, Potential | undefined][] {
  const multiplicityOf = ({ term, values }: Potential): number =>
    term.section === 'dihedrals' && values.length === 3 ? values[2] : 0;
  const left = [...b];
  const matched = a.map((one): [Potential, Potential | undefined] => {
    const index = left.findIndex((other) => multiplicityOf(other) === multiplicityOf(one));
    return [one, index < 0 ? undefined : left.splice(index, 1)[0]];
  });
  return [...matched, ...left.map((other): [undefined, Potential] => [undefined, other])];
}

function mixedTerm(context: Context, a: Potential | undefined, b: Potential | undefined): Term {
  const [known] = [b, a].filter((potential) => potential !== undefined);
  const { term, values } = known;
  if (isBond(term) && !(a && b)) return morseBond(context, known, known === a);
  const off = values.map((value, column) => (formOf(term)?.constants.includes(column) ? 0 : value));
  return {
    ...term,
    parameters: [functionOf(term.parameters), ...(a?.values ?? off), ...(b?.values ?? off)].join(' '),
  };
}

/** Unlike a spring, a Morse potential lets go of atoms that are far apart. */
function morseBond(context: Context, { term, values }: Potential, isLost: boolean): Term {
  const { educt, system, forceField } = context;
  const [length, constant = CONSTRAINT_STIFFNESS] = values;
  const functionNumber = term.section === 'bonds' ? functionOf(term.parameters) : 1;
  const types = forceField.bondTypesOf(typesOf(isLost ? educt : system, term.atoms));
  const depth = types.toSorted().join() === 'C,N' ? MORSE.amideDepth : MORSE.depth;
  // The quartic bond of GROMOS has this curvature at its minimum.
  const stiffness = functionNumber === 2 ? 2 * constant * length ** 2 : constant;
  const bound = functionNumber === 3 ? values : [length, depth, Math.sqrt(stiffness / (2 * depth))];
  const states = isLost
    ? [...bound, length, 0, MORSE.lastSteepness]
    : [contactDistance(context, term.atoms), 0, 0, ...bound];
  return {
    section: 'bonds',
    atoms: term.atoms,
    parameters: `3 ${states.map((value) => value.toFixed(5)).join(' ')}`,
  };
}
