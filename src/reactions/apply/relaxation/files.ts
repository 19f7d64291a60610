import { posix } from 'node:path';
import { atomFrom } from '../atom-line.js';
import { type Context, chargeOf, label, massOf, reactingAtoms } from '../context.js';
import { type Files, folderOf, pathsOf } from '../folder.js';
import { idsOf } from '../molecules.js';
import { type Relaxation, relaxScript, SLOW_GROWTH_TOPOLOGY } from './commands.js';
import { minimiseMdp, relaxMdp } from './settings.js';
import { slowGrowthSystem } from './slow-growth.js';

/** Lengths of a new bond, in nm: beyond which its exclusions can outreach the cut-off, and other atoms may be in its way. */
const LONGEST_CONTACT = 0.5;
const LONGEST_GROWTH = 0.8;
/** In u: heavier than any atom or united atom of a biomolecule's backbone. */
const LIGHTEST_BEAD = 35;

/** A minimisation and a short MD run from `time` (ps), with the script that starts them. */
export function relaxationOf(context: Context, time: number): { relaxation: Relaxation; files: Files } {
  const { system, forceField } = context;
  const molecules = system.moleculesOf(reactingAtoms(context));
  const conditions = {
    time,
    boxEdge: Math.min(...system.coordinates.box.slice(0, 3)),
    isSlowGrowth: forceField.isComplete,
    isBeadModel: molecules.length > 0 && isBeadModel(context, molecules.flatMap(idsOf)),
  };
  const bonds = context.changes
    .filter(({ isBind }) => isBind)
    .map(({ atoms }) => ({ atoms, length: lengthOf(context, atoms) }));
  for (const { atoms, length } of bonds) if (length > LONGEST_GROWTH) warnOfLongBond(context, atoms, length);
  const warnings = [
    bonds.some(({ length }) => length > LONGEST_CONTACT) &&
      'excluded atoms are far apart, until the minimisation draws them in.',
    system.layout.warnings.length > 0 && 'atom names differ between the topology and the coordinates.',
    forceField.isGromos && 'GROMOS was parametrised with another integrator.',
    !conditions.isBeadModel && isCharged(context) && 'the system has a net charge.',
  ];
  const relaxation = {
    slowGrowth: conditions.isSlowGrowth,
    toleratedWarnings: warnings.filter((one) => one !== false),
  };
  const texts = {
    'minimise.mdp': minimiseMdp(conditions),
    'relax.mdp': relaxMdp(conditions),
    'relax.sh': relaxScript(relaxation),
  };
  const files = Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, Buffer.from(text)]));
  return { relaxation, files: { ...files, ...(relaxation.slowGrowth && slowGrowthFiles(context)) } };
}

/** `relax.top`, and a copy of each include that differs from the product's or leads to one that does. */
function slowGrowthFiles(context: Context): Files {
  const { top, includes } = slowGrowthSystem(context);
  const paths = pathsOf(top, includes).set(top, SLOW_GROWTH_TOPOLOGY);
  const copies = new Set([top, ...includes.filter(({ isChanged }) => isChanged)]);
  for (const file of copies) for (const parent of file.includedBy) copies.add(parent);
  for (const [file, path] of paths)
    if (file !== top && copies.has(file))
      paths.set(file, posix.join(posix.dirname(path), `relax_${posix.basename(path)}`));
  return folderOf([...copies], includes, paths);
}

function isBeadModel(context: Context, ids: number[]): boolean {
  const masses = ids.map((id) => massOf(context.forceField, context.system.atom(id)) ?? 0);
  return (
    Math.max(...new Set(masses)) > LIGHTEST_BEAD && masses.every((mass) => mass === 0 || mass > LIGHTEST_BEAD)
  );
}

function isCharged({ system, forceField }: Context): boolean {
  const charges = system.layout.blocks.flatMap(({ type, count }) =>
    type.atoms.map((line) => count * (chargeOf(forceField, atomFrom(0, line)) ?? 0)),
  );
  return Math.abs(charges.reduce((sum, charge) => sum + charge, 0)) > 1e-4;
}

/** In nm, to the nearest periodic image. */
function lengthOf({ system }: Context, atoms: number[]): number {
  const { coordinates } = system;
  const [a, b] = atoms.map((id) => coordinates.position(system.indexOf(id)));
  const nearest = (step: number, edge: number): number => step - (edge && edge * Math.round(step / edge));
  return Math.hypot(...a.map((value, axis) => nearest(value - b[axis], coordinates.box[axis])));
}

function warnOfLongBond({ system }: Context, atoms: number[], length: number): void {
  system.notes.push(
    `The relaxation may not close the bond of ${atoms.map((id) => label(system, id)).join(' and ')}, ` +
      `which are ${length.toFixed(2)} nm apart. Is this the frame of the reaction?`,
  );
}
