import { type Static, type TOptional, type TSchema, type TUnsafe, Type } from '../../bundled/typebox.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { SchemaNode } from '../../input/conform.js';

/** Keeps squares and cubes of lengths far from overflow. */
const LARGEST = 1e15;

export const number = (limits: object = {}) =>
  Type.Number({ minimum: -LARGEST, maximum: LARGEST, ...limits });
export const Positive = number({ exclusiveMinimum: 0 });
export const NonNegative = number({ minimum: 0 });
export const Probability = number({ minimum: 0, maximum: 1 });
export const Count = Type.Integer({ minimum: 0, maximum: LARGEST });
export const Text = Type.String();
export const Flag = Type.Boolean();
export const Names = Type.Array(Text);

export const triple = (item: TSchema): TUnsafe<Vec3> =>
  Type.Unsafe<Vec3>(Type.Array(item, { minItems: 3, maxItems: 3 }));
export const Point = triple(number());

export function pair<Item extends TSchema>(item: Item): TUnsafe<[Static<Item>, Static<Item>]> {
  return Type.Unsafe(Type.Array(item, { minItems: 2, maxItems: 2 }));
}

export function choice<const Value extends string>(...values: Value[]): TUnsafe<Value> {
  return Type.Unsafe({ type: 'string', enum: values });
}

/** Keys are the user's own names. */
export function dictionary<Item extends TSchema>(
  item: Item,
): TUnsafe<Record<string, Static<Item> | undefined>> {
  return Type.Unsafe({ type: 'object', additionalProperties: item });
}

/** One of two schemas of different JSON types. Merged, since `anyOf` reports every branch's errors. */
export function either<A extends TSchema, B extends TSchema>(a: A, b: B): TUnsafe<Static<A> | Static<B>> {
  return Type.Unsafe({ ...a, ...b, type: [(a as SchemaNode).type, (b as SchemaNode).type].flat() });
}

export function optional<Schema extends TSchema>(
  schema: Schema,
  description: string,
): TOptional<TUnsafe<Static<Schema>>> {
  return Type.Optional(Type.Unsafe<Static<Schema>>({ ...schema, description }));
}

/** An optional value whose numbers are lengths, in the recipe's `unit`. */
export function lengths<Schema extends TSchema>(
  schema: Schema,
  description: string,
): TOptional<TUnsafe<Static<Schema>>> {
  return optional(Type.Unsafe<Static<Schema>>({ ...schema, isLength: true }), description);
}

/** Keys that are accepted with any value and change nothing. docs/recipes.md lists them. */
export function inert(keys: readonly string[]): object {
  return Object.fromEntries(
    keys.map((key) => [key, Type.Optional(Type.Unknown({ description: 'No effect' }))]),
  );
}
