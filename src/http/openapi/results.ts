/** Describes what jobs give. These schemas check and filter nothing: a test holds them to real answers. */
import { type TSchema, Type } from '../../bundled/typebox.js';
import { RESULT_TYPES } from '../../jobs/kinds/registry.js';
import { documentedAs, FILE, reference } from './references.js';

const { Array: List, Integer, Object: Fields, Optional, String: Text } = Type;

const Numbers = List(Type.Number());
const Integers = List(Integer());
const Rows = List(Numbers);
const orNull = (schema: TSchema): TSchema => Type.Union([schema, Type.Null()]);
const Step = Type.Object({ type: Text() }, { additionalProperties: true });
const Term = Type.Object({ atoms: Integers }, { additionalProperties: true });

const Summary = Type.Partial(
  Fields({
    seed: Integer({ description: 'pack: of the first replicate' }),
    requested: Integer({ description: 'pack' }),
    placed: Integer({ description: 'pack' }),
    overlaps: Integer({ description: 'pack' }),
    seconds: Type.Unsafe({
      type: 'object',
      additionalProperties: Type.Number(),
      description: 'pack: by stage',
    }),
    replicates: List(Fields({ seed: Integer(), requested: Integer(), placed: Integer() }), {
      description: 'pack: if there are several',
    }),
    rows: Integer({ description: 'reactions' }),
    reactions: Integer({ description: 'reactions' }),
    spans: Integer({ description: 'reactions' }),
    windows: Integer({ description: 'reactions' }),
    picked: Type.Union([Integer(), Type.Null()], { description: 'reactions: an aggregated index' }),
    source: Text({ description: 'apply: the job of the analysis' }),
    reaction: Integer({ description: 'apply: an aggregated index' }),
    added: Integer({ description: 'apply: terms' }),
    removed: Integer({ description: 'apply: terms' }),
    moved: Integer({ description: 'apply: atoms' }),
    radicals: List(Integer(), { description: 'apply: atom ids' }),
  }),
);

const copies = {
  name: Text(),
  object: Text(),
  type: Text(),
  requested: Integer(),
  placed: Integer(),
  radius: Type.Number(),
  color: Numbers,
  positions: List(Numbers, { description: 'x, y, z of each copy' }),
  rotations: Optional(List(Numbers, { description: 'x, y, z, w of each copy' })),
  radii: Optional(Numbers),
  paths: Optional(List(Rows, { description: 'The joints of each fibre' })),
};

const PackResult = Fields({
  formatVersion: Type.Literal(1),
  name: Text(),
  seed: Integer(),
  boundingBox: Rows,
  periodic: Type.Boolean(),
  compartments: List(Fields({ ...copies, parent: Text() })),
  ingredients: List(Fields({ ...copies, compartment: Text(), region: Text() })),
});

const ReactionsResult = Fields({
  formatVersion: Type.Literal(1),
  rows: Integer(),
  pickedRow: orNull(Integer()),
  reactions: List(
    Fields({
      rows: Integers,
      name: Text(),
      picked: Type.Boolean(),
      steps: Type.Union([List(Step), Fields({ deferred: Fields({ key: Text(), callback: Text() }) })]),
      lostPlace: Optional(Type.Literal(true)),
      vmdSelection: Text(),
      probability: orNull(Type.Number()),
    }),
  ),
  borders: Numbers,
  rateSums: Numbers,
});

const ApplyResult = Fields({
  formatVersion: Type.Literal(1),
  reaction: Integer(),
  name: Text(),
  steps: List(Step),
  time: Type.Number({ description: 'In ps' }),
  added: List(Term),
  removed: List(Term),
  moved: List(Fields({ id: Integer(), from: Numbers, to: Numbers }), { description: 'In nm' }),
  radicals: Integers,
  changedFiles: List(Text()),
});

export const RESULT_COMPONENTS = {
  Summary,
  PackResult,
  ReactionsResult,
  ApplyResult,
  Result: {
    description:
      "The format `json`, by the job's kind. The manual describes the other formats that are JSON.",
    anyOf: ['PackResult', 'ReactionsResult', 'ApplyResult'].map(reference),
  },
};

const content = Object.fromEntries(
  RESULT_TYPES.map((type) => [type, { schema: type === 'application/json' ? documentedAs('Result') : FILE }]),
);

export const RESULT_RESPONSES = {
  200: { description: 'The result, in the format asked for', content },
  206: { description: 'The bytes that `Range` asks for', content: { '*/*': { schema: FILE } } },
  304: Type.Null({ description: '`If-None-Match` has the tag of this download' }),
};
