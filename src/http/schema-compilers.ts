/** Fastify's own compilers work through every route as the service starts, which takes a quarter of that time. */
import type { FastifySchemaCompiler, FastifyServerOptions } from 'fastify';
import { Ajv, type ValidateFunction } from '../bundled/ajv.js';

const options = { allErrors: true, verbose: true, meta: false, validateSchema: false };
const forText = new Ajv({ ...options, coerceTypes: 'array', useDefaults: true });
/** Coercion would take `true` or `null` for a number. */
const forJson = new Ajv(options);

const validateLazily: FastifySchemaCompiler<object> = ({ schema, httpPart }) => {
  let validate: ValidateFunction | undefined;
  return (data) => {
    validate ??= (httpPart === 'body' ? forJson : forText).compile(schema);
    return validate(data) || { error: validate.errors ?? [] };
  };
};

/** The types of the routes hold each response to its schema. */
export const SCHEMA_COMPILERS = {
  buildValidator: () => validateLazily,
  buildSerializer: () => () => JSON.stringify,
} as unknown as NonNullable<FastifyServerOptions['schemaController']>['compilersFactory'];
