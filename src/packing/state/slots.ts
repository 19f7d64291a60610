import { copyRotation } from '../../geometry/rotation.js';
import type { AnyForm, Solid } from '../../geometry/solid.js';
import { copy } from '../../geometry/vector.js';
import type { BumpAllocator } from './allocator.js';

/** A slot is 40 bytes, so that a neighbour costs one cache miss: x, y, z, radius, then two ints. */
export const SLOT_LAYOUT = {
  SLOT_FLOATS: 5,
  SLOT_INTS: 10,
  RADIUS: 3,
  /** The next slot in the same grid cell, or 0. */
  NEXT: 8,
  /** 1 + its index in the table of forms, or 0 for a ball. */
  FORM: 9,
} as const;

const { SLOT_FLOATS, SLOT_INTS, RADIUS, FORM } = SLOT_LAYOUT;

/** Every placed solid, in shared memory. Slot 0 is never used. */
export class Slots {
  readonly floats: Float64Array;
  readonly ints: Int32Array;
  private readonly turns: Float64Array;
  private readonly forms: AnyForm[];
  private readonly formNumbers: Map<AnyForm, number>;

  constructor(allocator: BumpAllocator, count: number, forms: AnyForm[]) {
    this.floats = allocator.unclearedFloats(SLOT_FLOATS * count);
    this.ints = new Int32Array(this.floats.buffer, this.floats.byteOffset, 2 * this.floats.length);
    this.turns = allocator.unclearedFloats(forms.length > 0 ? 4 * count : 0);
    this.forms = forms;
    this.formNumbers = new Map(forms.map((form, index) => [form, index + 1]));
  }

  write(slot: number, centre: Float64Array, { radius, form, turn }: Solid): void {
    const { floats } = this;
    const at = SLOT_FLOATS * slot;
    floats[at] = centre[0];
    floats[at + 1] = centre[1];
    floats[at + 2] = centre[2];
    floats[at + RADIUS] = radius;
    this.ints[SLOT_INTS * slot + FORM] = (form && this.formNumbers.get(form)) ?? 0;
    if (form) this.turns.set(turn, 4 * slot);
  }

  read(out: Solid, slot: number): Solid {
    const formNumber = this.ints[SLOT_INTS * slot + FORM];
    copy(out.centre, this.floats, SLOT_FLOATS * slot);
    out.radius = this.floats[SLOT_FLOATS * slot + RADIUS];
    out.form = formNumber === 0 ? undefined : this.forms[formNumber - 1];
    if (out.form) copyRotation(out.turn, this.turns, 4 * slot);
    return out;
  }
}
