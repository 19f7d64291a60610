/** Fastify's own compilers work through every route as the service starts, which takes a quarter of that time. */

import type { AnySchema } from 'ajv';
import type { FastifyServerOptions } from 'fastify';
import { Ajv, type ErrorObject, type ValidateFunction } from '../bundled/ajv.js';

const options = { allErrors: true, verbose: true, meta: false, validateSchema: false };
const forText = new Ajv({ ...options, coerceTypes: 'array', useDefaults: true });
/** Coercion would take `true` or `null` for a number. */
const forJson = new Ajv(options);

function validateLazily({ schema, httpPart }: { schema: AnySchema; httpPart?: string }): ValidateFunction {
  let validate: ValidateFunction | undefined;
  const check = (data: unknown): boolean | { error: ErrorObject[] } => {
    validate ??= (httpPart === 'body' ? forJson : forText).compile(schema);
    return validate(data) || { error: validate.errors ?? [] };
  };
  // Fastify takes any such function, but its type for a factory asks for one that ajv has compiled.
  return check as ValidateFunction;
}

/** The types of the routes hold each response to its schema. */
export const SCHEMA_CONTROLLER: FastifyServerOptions['schemaController'] = {
  compilersFactory: { buildValidator: () => validateLazily, buildSerializer: () => () => JSON.stringify },
};
