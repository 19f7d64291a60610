import { type Static, Type } from '../../../bundled/typebox.js';
import type { JsonObject } from '../../../input/json.js';
import { inert, Text } from '../../schema/common.js';

/** Its keys are checked later, as those of format 1.0. */
const Unchecked = Type.Unsafe<JsonObject>({ type: 'object', additionalProperties: true });

const Group = Type.Object({
  Ingredients: Type.Optional(Type.Array(Unchecked)),
  ...inert(['name', 'local_id', 'unique_id', 'groupType', 'compartmentId']),
});

/** One level of the tree. */
export const NodeSchema = Type.Partial(
  Type.Object({ name: Text, Compartments: Type.Array(Unchecked), IngredientGroups: Type.Array(Group) }),
  { additionalProperties: true },
);

export type SerializedNode = Static<typeof NodeSchema> & JsonObject;
