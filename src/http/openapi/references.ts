import { type TUnsafe, Type } from '../../bundled/typebox.js';
import { isObject } from '../../input/json.js';

const COMPONENT = 'x-component';

export const FILE = { type: 'string', format: 'binary' };

export function reference(component: string): { $ref: string } {
  return { $ref: `#/components/schemas/${component}` };
}

/** An object that Fastify passes on as it is, and that the document describes by one of its components. */
export function documentedAs(component: string, description?: string): TUnsafe<Record<string, unknown>> {
  return Type.Unsafe({ type: 'object', additionalProperties: true, description, [COMPONENT]: component });
}

/** Turns each `documentedAs` into a reference. */
export function withReferences<T>(document: T): T {
  return JSON.parse(JSON.stringify(document), (_key, node: unknown) =>
    isObject(node) && typeof node[COMPONENT] === 'string' ? reference(node[COMPONENT]) : node,
  );
}
