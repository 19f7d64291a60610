// The code of src/bundled/validators.ts. Compiling it at run time would cost every thread and command 0.1 s.
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import type * as validators from '../src/bundled/validators.js';
import type { SchemaNode } from '../src/input/conform.js';
import { NodeSchema } from '../src/recipe/dialects/serialized/schema.js';
import {
  V1IngredientSchema,
  V1NestedSchema,
  V1OptionsSchema,
  V1RecipeSchema,
} from '../src/recipe/dialects/v1/schema.js';
import { ConfigSchema } from '../src/recipe/schema/config.js';
import { RecipeSchema } from '../src/recipe/schema/recipe.js';

const SCHEMAS: Record<keyof typeof validators, object> = {
  validateRecipe: RecipeSchema,
  validateConfig: ConfigSchema,
  validateV1Recipe: V1RecipeSchema,
  validateV1Nested: V1NestedSchema,
  validateV1Options: V1OptionsSchema,
  validateV1Ingredient: V1IngredientSchema,
  validateNode: NodeSchema,
};

export function compileValidators(): string {
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    strict: false,
    inlineRefs: false,
    code: { source: true, esm: true },
  });
  const { properties, definitions } = withSharedParts(SCHEMAS);
  ajv.addSchema({ properties, definitions }, 'all');
  const names = Object.keys(SCHEMAS).map((name) => [name, `all#/properties/${name}`]);
  return standalone.default(ajv, Object.fromEntries(names));
}

/** The schemas as properties of one, with each distinct part written once and referred to, so that it is compiled once. */
function withSharedParts(schemas: Record<string, SchemaNode>): { properties: object; definitions: object } {
  const definitions: object[] = [];
  const references = new Map<string, object>();
  const shareEach = (nodes: Record<string, SchemaNode>): object =>
    Object.fromEntries(Object.entries(nodes).map(([key, node]) => [key, share(node)]));
  function share({ description: _, isLength: __, ...node }: SchemaNode): object {
    const { items, properties, additionalProperties: others } = node;
    const part = {
      ...node,
      ...(items && { items: share(items) }),
      ...(typeof others === 'object' && { additionalProperties: share(others) }),
      ...(properties && { properties: shareEach(properties) }),
    };
    const key = JSON.stringify(part);
    if (key === '{}') return part;
    const reference = references.get(key) ?? { $ref: `#/definitions/${definitions.push(part) - 1}` };
    references.set(key, reference);
    return reference;
  }
  return { properties: shareEach(schemas), definitions: { ...definitions } };
}
