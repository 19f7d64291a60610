/** Builds a JSON value in one pass over its text, and notes where each part of it stood. */
import { type ParseErrorCode, visit } from 'jsonc-parser';

/** Where a value starts in the text: for a member of an object, where its key does. */
export type Location = number | { offset: number; children: Location[] | Map<string, Location> };

export interface JsonListener {
  /** May throw, to keep the parser from recursing further. The outermost list or object has depth 1. */
  onNested(depth: number, offset: number): void;
  onRepeatedKey(keys: (string | number)[], offset: number, earlier: unknown, later: unknown): void;
  onError(code: ParseErrorCode, offset: number): void;
}

/** A list or an object whose end is yet to come. */
type Open = { offset: number } & (
  | { value: unknown[]; children: Location[]; key?: undefined }
  | { value: Record<string, unknown>; children: Map<string, Location>; key: string; keyOffset: number }
);

/** Comments and trailing commas are allowed. After an error, the result means nothing. */
export function parseLocated(text: string, listener: JsonListener): { value: unknown; location: Location } {
  const values: unknown[] = [];
  const locations: Location[] = [];
  const outer: Open[] = [];
  let open: Open = { offset: 0, value: values, children: locations };

  const startOf = (offset: number): number => (open.key === undefined ? offset : open.keyOffset);

  function begin(inner: Open, offset: number): void {
    listener.onNested(outer.push(open), offset);
    open = inner;
  }

  function end(): void {
    const { value, offset, children } = open;
    open = outer.pop() ?? open;
    add(value, { offset, children });
  }

  function add(value: unknown, location: Location): void {
    if (open.key === undefined) {
      open.value.push(value);
      open.children.push(location);
      return;
    }
    if (open.children.has(open.key)) {
      const keys = [...outer, open].slice(1).map((owner) => owner.key ?? owner.value.length);
      listener.onRepeatedKey(keys, open.keyOffset, open.value[open.key], value);
    }
    open.value[open.key] = value;
    open.children.set(open.key, location);
  }

  visit(
    text,
    {
      onArrayBegin: (at) => begin({ offset: startOf(at), value: [], children: [] }, at),
      // No prototype: "constructor" and "__proto__" are names like any other.
      onObjectBegin: (at) =>
        begin(
          { offset: startOf(at), value: Object.create(null), children: new Map(), key: '', keyOffset: at },
          at,
        ),
      onObjectProperty: (key, keyOffset) => void Object.assign(open, { key, keyOffset }),
      onLiteralValue: (value, at) => add(value, startOf(at)),
      onArrayEnd: end,
      onObjectEnd: end,
      onError: listener.onError,
    },
    { allowTrailingComma: true },
  );
  return { value: values[0], location: locations[0] };
}

/** Where the value at these keys starts, or its nearest ancestor if there is no such value. */
export function offsetOf(root: Location, keys: string[]): number {
  let location = root;
  for (const key of keys) {
    if (typeof location === 'number') break;
    const { children } = location;
    const child = Array.isArray(children) ? children[Number(key)] : children.get(key);
    if (child === undefined) break;
    location = child;
  }
  return typeof location === 'number' ? location : location.offset;
}
