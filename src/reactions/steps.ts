import { invalid, refusal } from '../input/fault.js';
import type { Topology } from './apply/topology.js';
import { CellError } from './csv/cursor.js';
import { type Spelling, spellTuple } from './csv/spelling.js';
import { type ParsedStep, readSteps, type Warn } from './csv/step-text.js';
import { type BondAtoms, type Id, indexFrom, type Placement } from './step-arguments.js';

export type StepJson =
  | { type: 'Break' | 'Bind'; atom_ix_1: number; atom_ix_2: number }
  | { type: 'Place'; ix_to_place: number; new_coords: number[] }
  | { type: 'CustomTopMod'; f: string }
  | { type: 'Relax' | 'LostPlace' };

/** One change on the way from educt to product. An atom's `ix` counts from 0 and its `id` from 1. */
export abstract class RecipeStep {
  /** Reads one step as any KIMMDY release prints it, such as `Break(atom_ix_1=0, atom_ix_2=1)`. */
  static fromString(text: string): RecipeStep {
    try {
      const steps = readSteps(text);
      if (Array.isArray(steps) && steps.length === 1) return stepOf(steps[0]);
      throw new CellError('Expected exactly one step.', 0);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      throw refusal('invalid', error.message, { line: 1, column: error.offset + 1 });
    }
  }

  /** As KIMMDY 8.3 prints it. */
  abstract toString(): string;
  abstract toJSON(): StepJson;

  /** The same for equal steps and for no others. */
  get identity(): string {
    return this.toString();
  }

  equals(other: RecipeStep): boolean {
    return this.identity === other.identity;
  }
}

export abstract class BondOperation extends RecipeStep {
  abstract readonly type: 'Break' | 'Bind';
  atomIx1: number;
  atomIx2: number;

  constructor(atoms?: BondAtoms);
  constructor(atomIx1?: number | null, atomIx2?: number | null, atomId1?: Id | null, atomId2?: Id | null);
  constructor(
    first?: BondAtoms | number | null,
    atomIx2?: number | null,
    atomId1?: Id | null,
    atomId2?: Id | null,
  ) {
    super();
    const atoms =
      typeof first === 'object' && first !== null ? first : { atomIx1: first, atomIx2, atomId1, atomId2 };
    this.atomIx1 = indexFrom(atoms.atomIx1, atoms.atomId1, 'atomIx1', 'atomId1');
    this.atomIx2 = indexFrom(atoms.atomIx2, atoms.atomId2, 'atomIx2', 'atomId2');
  }

  get atomId1(): string {
    return String(this.atomIx1 + 1);
  }

  set atomId1(id: Id) {
    this.atomIx1 = indexFrom(null, id, 'atomIx1', 'atomId1');
  }

  get atomId2(): string {
    return String(this.atomIx2 + 1);
  }

  set atomId2(id: Id) {
    this.atomIx2 = indexFrom(null, id, 'atomIx2', 'atomId2');
  }

  toString(): string {
    return `${this.type}(atom_ix_1=${this.atomIx1}, atom_ix_2=${this.atomIx2})`;
  }

  toJSON(): StepJson {
    return { type: this.type, atom_ix_1: this.atomIx1, atom_ix_2: this.atomIx2 };
  }
}

export class Break extends BondOperation {
  readonly type = 'Break';
}

export class Bind extends BondOperation {
  readonly type = 'Bind';
}

export class Place extends RecipeStep {
  ixToPlace: number;
  /** In ångström. */
  newCoords: readonly number[];
  readonly #spelling: Spelling;

  constructor(placement: Placement, spelling?: Spelling);
  constructor(newCoords: readonly number[], ixToPlace?: number | null, idToPlace?: Id | null);
  constructor(first: Placement | readonly number[], second?: number | null, id?: Id | null) {
    super();
    const isNamed = typeof first === 'object' && first !== null && !(Symbol.iterator in first);
    const { newCoords, ixToPlace, idToPlace } = isNamed
      ? first
      : { newCoords: first, ixToPlace: second, idToPlace: id };
    if (newCoords?.length !== 3 || ![...newCoords].every(Number.isFinite))
      throw invalid('newCoords must be three finite numbers.');
    this.ixToPlace = indexFrom(ixToPlace, idToPlace, 'ixToPlace', 'idToPlace');
    this.newCoords = [...newCoords];
    this.#spelling = isNamed ? (second ?? 0) : 0;
  }

  get idToPlace(): string {
    return String(this.ixToPlace + 1);
  }

  set idToPlace(id: Id) {
    this.ixToPlace = indexFrom(null, id, 'ixToPlace', 'idToPlace');
  }

  override get identity(): string {
    return `Place(${this.ixToPlace},${this.newCoords})`;
  }

  toString(): string {
    return `Place(ix_to_place=${this.ixToPlace}, new_coords=${spellTuple(this.newCoords, this.#spelling)})`;
  }

  toJSON(): StepJson {
    return { type: 'Place', ix_to_place: this.ixToPlace, new_coords: [...this.newCoords] };
  }
}

/** A Place that KIMMDY 8.0 to 8.2 wrote as a memory address. It stays in its recipe so that nobody applies the rest. */
export class LostPlace extends RecipeStep {
  private readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override get identity(): string {
    return 'LostPlace';
  }

  toString(): string {
    return this.text;
  }

  toJSON(): StepJson {
    return { type: 'LostPlace' };
  }
}

export class Relax extends RecipeStep {
  toString(): string {
    return 'Relax()';
  }

  toJSON(): StepJson {
    return { type: 'Relax' };
  }
}

/** Changes the topology in place. */
export type TopologyEdit = (topology: Topology) => unknown;

const editNumbers = new WeakMap<TopologyEdit, number>();
let editCount = 0;

export class CustomTopMod extends RecipeStep {
  readonly name: string;
  /** Absent in a step read from text, which holds only the name. */
  readonly f?: TopologyEdit;

  constructor(f: TopologyEdit | string) {
    super();
    this.name = nameOf(f);
    if (typeof f === 'string') return;
    this.f = f;
    if (!editNumbers.has(f)) editNumbers.set(f, editCount++);
  }

  /** Two functions may share a name and do different things. */
  override get identity(): string {
    return this.f ? `${this}#${editNumbers.get(this.f)}` : this.toString();
  }

  toString(): string {
    return `CustomTopMod(f=${this.name})`;
  }

  toJSON(): StepJson {
    return { type: 'CustomTopMod', f: this.name };
  }
}

/** Steps that are worked out only once their recipe is chosen. */
export class DeferredSteps<Key = unknown> {
  readonly key: Key;
  readonly callbackName: string;
  /** Gives the steps for a start time in ps. Absent when read from text, which holds only the name. */
  readonly resolve?: (time: number) => RecipeStep[];

  constructor(key: Key, callback: ((key: Key, time: number) => RecipeStep[]) | string) {
    this.key = key;
    this.callbackName = nameOf(callback);
    if (typeof callback !== 'string') this.resolve = (time) => callback(key, time);
  }

  toString(): string {
    const { key } = this;
    return `<${typeof key === 'object' ? JSON.stringify(key) : String(key)},${this.callbackName}>`;
  }
}

export type Steps = readonly RecipeStep[] | DeferredSteps;

/** Reads a steps cell, or throws a CellError. */
export function parseSteps(text: string, warn?: Warn): Steps {
  const parsed = readSteps(text, warn);
  return Array.isArray(parsed) ? parsed.map(stepOf) : new DeferredSteps(parsed.key, parsed.callback);
}

export function printSteps(steps: Steps): string {
  return steps instanceof DeferredSteps ? steps.toString() : steps.join('<>');
}

export function identityOf(steps: Steps): string {
  return steps instanceof DeferredSteps ? steps.toString() : steps.map((step) => step.identity).join('<>');
}

function stepOf(parsed: ParsedStep): RecipeStep {
  switch (parsed.type) {
    case 'Break':
      return new Break(parsed);
    case 'Bind':
      return new Bind(parsed);
    case 'Place':
      return new Place(parsed, parsed.spelling);
    case 'LostPlace':
      return new LostPlace(parsed.text);
    case 'CustomTopMod':
      return new CustomTopMod(parsed.name);
    case 'Relax':
      return new Relax();
  }
}

/** Python's word for a function without a name keeps the file readable by KIMMDY. */
function nameOf(f: string | { name: string }): string {
  return typeof f === 'string' ? f : f.name.replace(/^bound /, '') || '<lambda>';
}
