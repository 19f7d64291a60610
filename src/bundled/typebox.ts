import * as All from 'typebox';

export type { Static, TOptional, TSchema, TUnsafe } from 'typebox';

/** Only the builders in use: every thread would load the rest for nothing. */
export const Type = {
  Array: All.Array,
  Boolean: All.Boolean,
  Enum: All.Enum,
  Integer: All.Integer,
  Literal: All.Literal,
  Null: All.Null,
  Number: All.Number,
  Object: All.Object,
  Optional: All.Optional,
  Partial: All.Partial,
  Ref: All.Ref,
  String: All.String,
  Union: All.Union,
  Unknown: All.Unknown,
  Unsafe: All.Unsafe,
};
