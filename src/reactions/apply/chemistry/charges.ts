/**
 * The charges of the product: KIMMDY's rules for each Break and Bind, then whatever it takes to keep the total and
 * to make each fragment's charge whole. Bonds break homolytically, so a hydrogen takes no net charge with it.
 */
import { type Context, chargeOf, isHydrogen, label, reactingAtoms, templateOf } from '../context.js';
import { fragmentOf, keyOf, pieceOf } from '../graph.js';
import { hydrogenFirst } from './hydrogen.js';
import { templateTerms } from './template-terms.js';
import { dischargeSites } from './water.js';

/** In e. Less than this is the rounding of a force field's own charges. */
const TOLERANCE = 1e-6;

export function assignCharges(context: Context): void {
  const { system, educt, forceField } = context;
  const reacting = reactingAtoms(context);
  const fragments: number[][] = [];
  for (const id of reacting)
    if (!fragments.some((own) => own.includes(id))) fragments.push(fragmentOf(system, id));

  const unknown = fragments.flat().find((id) => chargeOf(forceField, system.atom(id)) === undefined);
  if (unknown !== undefined) {
    if (fragments.length > 1)
      system.notes.push(
        `The charges stay as they are, since that of ${label(system, unknown)} is left to the force field.`,
      );
    return;
  }
  const isCustom = reacting.some((id) => system.atom(id).charge !== educt.atom(id).charge);
  if (!isCustom) dischargeSites(context);
  const charges = new Charges(context, fragments);
  if (!isCustom) charges.assign();
  for (const fragment of fragments.length > 1 ? fragments : []) {
    const sum = charges.sum(fragment);
    if (Math.abs(sum - Math.round(sum)) > 1e-3)
      system.notes.push(
        `The fragment with ${label(system, fragment[0])} carries ${rounded(sum)} e, which is not whole.`,
      );
  }
}

class Charges {
  private readonly context: Context;
  private readonly fragments: number[][];
  private readonly charges: Map<number, number>;
  /** For each hydrogen that left an atom, that atom. */
  private readonly donors = new Map<number, number>();

  constructor(context: Context, fragments: number[][]) {
    const { system, forceField, changes } = context;
    this.context = context;
    this.fragments = fragments;
    this.charges = new Map(fragments.flat().map((id) => [id, chargeOf(forceField, system.atom(id)) ?? 0]));
    for (const { isBind, atoms } of changes) {
      const pair = hydrogenFirst(context, atoms);
      if (pair && !isBind && !this.donors.has(pair[0])) this.donors.set(...pair);
    }
  }

  assign(): void {
    const { system, changes } = this.context;
    const before = new Map(this.charges);
    const total = this.sum([...before.keys()]);
    const transferred = [...this.donors].filter(([hydrogen, donor]) =>
      this.leaveChargeBehind(hydrogen, donor),
    );
    for (const { isBind, atoms } of changes) {
      if (isBind) this.bind(...atoms);
      else if (!transferred.some((pair) => keyOf(pair) === keyOf(atoms))) this.break(...atoms);
    }
    this.makeWhole(total);
    for (const [id, charge] of this.charges)
      if (Math.abs(charge - (before.get(id) ?? 0)) > TOLERANCE)
        system.setAtom(id, { charge: rounded(charge) });
  }

  sum(atoms: number[]): number {
    return atoms.reduce((sum, id) => sum + (this.charges.get(id) ?? 0), 0);
  }

  private add(id: number, charge: number): void {
    this.charges.set(id, this.sum([id]) + charge);
  }

  private areJoined(a: number, b: number): boolean {
    return this.fragments.some((fragment) => fragment.includes(a) && fragment.includes(b));
  }

  /** A hydrogen that goes to another residue of another fragment keeps its polarity, at its new partner's expense. */
  private leaveChargeBehind(hydrogen: number, donor: number): boolean {
    const { system } = this.context;
    const [acceptor] = system.bondedTo(hydrogen);
    if (!acceptor || this.areJoined(donor, acceptor) || system.areInOneResidue(donor, acceptor)) return false;
    this.add(donor, this.sum([hydrogen]));
    this.add(acceptor, -this.sum([hydrogen]));
    return true;
  }

  private break(a: number, b: number): void {
    const { system, forceField } = this.context;
    if (!system.areInOneResidue(a, b) || system.bondedTo(a).includes(b)) return;
    // Only a template could give a moved hydrogen a charge again.
    if (!forceField.isComplete && this.areJoined(a, b)) return;
    const pieces = [pieceOf(system, a), pieceOf(system, b)];
    const pair = hydrogenFirst(this.context, [a, b]);
    const isWhole = pieces[0].length === system.residueOf(a).length;
    if (pair && (isWhole || system.bondedTo(pair[0]).length === 0)) {
      this.add(pair[1], this.sum([pair[0]]));
      this.charges.set(pair[0], 0);
    } else if (!isWhole) {
      for (const piece of pieces) this.add(piece[0], Math.round(this.sum(piece)) - this.sum(piece));
    }
  }

  /** A bond that the templates list gives both atoms their charges. The hydrogen's former partner makes up for it. */
  private bind(a: number, b: number): void {
    const { context } = this;
    const { system } = context;
    if (
      !templateTerms(context, [a, b]).some(
        ({ kind, atoms }) => kind === 'bonds' && keyOf(atoms) === keyOf([a, b]),
      )
    )
      return;
    const own = [a, b].map(
      (id) => templateOf(context, id)?.atoms.get(system.atom(id).name)?.charge ?? this.sum([id]),
    );
    const gain = own[0] + own[1] - this.sum([a, b]);
    if (!system.areInOneResidue(a, b) && Math.abs(gain) > TOLERANCE) return;
    this.charges.set(a, own[0]).set(b, own[1]);
    this.makeUp(this.donors.get(a) ?? this.donors.get(b) ?? this.siteOf([a, b]), -gain);
  }

  /** Rounds each fragment's charge so that the sum is `total`. The largest keeps any fraction that the educt had. */
  private makeWhole(total: number): void {
    const fragments = this.fragments.toSorted((a, b) => b.length - a.length);
    const sums = fragments.map((fragment) => this.sum(fragment));
    const targets = sums.map(Math.round);
    const lacking = (): number => total - targets.reduce((sum, target) => sum + target, 0);
    while (Math.abs(lacking()) > 0.5 + TOLERANCE) {
      const step = Math.sign(lacking());
      const nearness = sums.map((sum, index) => step * (sum - targets[index]));
      targets[nearness.indexOf(Math.max(...nearness))] += step;
    }
    targets[0] += lacking();
    for (const [index, fragment] of fragments.entries())
      this.makeUp(this.siteOf(fragment), targets[index] - sums[index]);
  }

  /** Where a correction goes: to an atom that lost a hydrogen, or else to a heavy atom that reacted. */
  private siteOf(atoms: number[]): number {
    const reacting = reactingAtoms(this.context).filter((id) => atoms.includes(id));
    const donor = [...this.donors.values()].find((id) => atoms.includes(id));
    return donor ?? reacting.find((id) => !isHydrogen(this.context, id)) ?? reacting[0];
  }

  private makeUp(id: number, charge: number): void {
    if (Math.abs(charge) <= TOLERANCE) return;
    const { system } = this.context;
    this.add(id, charge);
    system.notes.push(
      `To keep the total charge and whole fragments, ${label(system, id)} takes ${rounded(charge)} e.`,
    );
  }
}

function rounded(charge: number): number {
  return Number(charge.toFixed(6)) || 0;
}
