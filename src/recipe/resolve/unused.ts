/** Fields that change nothing where their object is listed. */
import { length, unit, vector } from '../../geometry/vector.js';
import type { Member } from '../plan.js';
import type { ObjectFields } from '../schema/object.js';
import { AMOUNTS } from './amount-fields.js';
import type { Listing } from './composition.js';
import type { Spec } from './inherit.js';
import { setsCountAside } from './members.js';

type Field = keyof ObjectFields;

/** Real files spell out their defaults, which ask for nothing. */
const IS_DEFAULT: { [Key in Field]?: (value: NonNullable<ObjectFields[Key]>) => boolean } = {
  max_jitter: (shares) => shares.every((share) => share >= 1),
  offset: (shift) => length(vector(shift)) === 0,
  rotation_axis: (axis) => !unit(axis),
  // Files round it to 6.2831, or 6.28.
  rotation_range: (range) => Math.abs(range - 2 * Math.PI) < 0.01,
  orientation: (direction) => !unit(direction),
  marge: (degrees) => degrees === 20,
  walkingMode: (mode) => mode === 'sphere',
  packing_mode: (mode) => mode === 'random',
  compMask: (mask) => mask.length === 0,
};

const TURNING: Field[] = ['use_rotation_axis', 'rotation_axis', 'rotation_range', 'use_orient_bias'];

const RULES: {
  fields: Field[];
  reason: string;
  applies(member: Member, spec: Spec, field: Field): boolean;
}[] = [
  {
    fields: ['gradient', 'cutoff_boundary', 'cutoff_surface', 'max_jitter', ...TURNING],
    reason: 'this compartment has a given place, and is not packed as a body',
    applies: ({ membrane }) => membrane?.offset !== undefined,
  },
  {
    fields: [
      'gradient',
      'cutoff_boundary',
      'cutoff_surface',
      'max_jitter',
      'priority',
      'partners',
      'excluded_partners',
      'count_options',
      ...AMOUNTS,
      ...TURNING,
    ],
    reason: 'this body has a "position"',
    applies: ({ fixed }) => fixed !== undefined,
  },
  {
    fields: [
      'count',
      'count_options',
      ...AMOUNTS,
      'position',
      'priority',
      'packing_mode',
      'gradient',
      'partners',
      'excluded_partners',
      'is_attractor',
    ],
    reason: 'a lipid fills its share of a leaflet, after all other bodies',
    applies: ({ mode }) => mode.kind === 'lipid',
  },
  {
    fields: ['thickness', 'lipids'],
    reason: 'this is not a compartment. Give it "regions"',
    applies: ({ membrane }) => membrane === undefined,
  },
  {
    fields: ['rotation'],
    reason: 'there is no "position"',
    applies: ({ fixed }) => fixed === undefined,
  },
  {
    fields: ['max_jitter'],
    reason: 'a body on a membrane keeps to no lattice',
    applies: ({ region }) => region !== 'interior',
  },
  {
    fields: TURNING,
    reason: 'on a membrane, "principal_vector" follows the normal, with a random spin',
    applies: ({ region }) => region !== 'interior',
  },
  {
    fields: ['offset'],
    reason: 'only a body on a membrane is shifted',
    applies: ({ region }) => region === 'interior',
  },
  {
    fields: ['rotation_range'],
    reason: 'there is no "rotation_axis" to turn about',
    applies: (_member, { fields }) => !unit(fields.rotation_axis),
  },
  {
    fields: ['marge', 'constraintMarge', 'walkingMode', 'orientation', 'compMask'],
    reason: 'this is not a fibre',
    applies: ({ shape }) => shape.kind !== 'fibre',
  },
  {
    fields: ['count', ...AMOUNTS],
    reason: '"count_options" decides the count',
    applies: ({ countOptions }) => countOptions !== undefined,
  },
  {
    fields: ['count'],
    reason: 'its entry gives a "molarity". To add the two, give the entry a "count" too',
    applies: (_member, spec) => setsCountAside(spec) && Boolean(spec.entry.molarity),
  },
  {
    fields: ['count', ...AMOUNTS],
    reason: 'its entry asks for an amount of its own',
    applies: (_member, spec, field) =>
      field === 'count'
        ? setsCountAside(spec)
        : spec.entry[field] === undefined && AMOUNTS.some((amount) => spec.entry[amount] !== undefined),
  },
];

/** Many listings may share one written value. It is reported only if none of them uses it. */
export function warnOfUnusedFields(members: Member[], listings: Listing[]): void {
  for (const field of new Set(RULES.flatMap(({ fields }) => fields))) {
    const rules = RULES.filter(({ fields }) => fields.includes(field));
    const uses = listings.flatMap(({ spec }, index) => {
      if (!asksForSomething(spec.fields, field)) return [];
      const reason = rules.find(({ applies }) => applies(members[index], spec, field))?.reason;
      return [{ spec, path: spec.pathOf(field), reason }];
    });
    const settled = new Set(uses.filter(({ reason }) => !reason).map(({ path }) => path));
    for (const { spec, path, reason } of uses) {
      if (!settled.has(path)) spec.warn(field, `No effect: ${reason}.`);
      settled.add(path);
    }
  }
}

function asksForSomething<Key extends Field>(fields: ObjectFields, field: Key): boolean {
  const value = fields[field];
  return value ? !IS_DEFAULT[field]?.(value) : false;
}
