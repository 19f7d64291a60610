import type { ErrorObject } from '../bundled/ajv.js';
import { type Fault, pointer } from './fault.js';
import { didYouMean } from './suggest.js';

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  object: 'an object',
  string: 'text',
};

/** Says what ajv found in a user's words. The error must come from ajv's `verbose` mode. */
export function schemaFault(error: ErrorObject): Fault {
  const { instancePath: path, keyword, params, data } = error;
  const found = describeValue(data);
  switch (keyword) {
    case 'required':
      return {
        path: pointer(path, params.missingProperty),
        message: `"${params.missingProperty}" is required.`,
      };
    case 'additionalProperties': {
      const key = params.additionalProperty;
      const hint = didYouMean(key, Object.keys(error.parentSchema?.properties ?? {}));
      return { path: pointer(path, key), message: `Unknown name "${key}".${hint}` };
    }
    case 'enum': {
      const allowed: string[] = params.allowedValues.map(String);
      const hint = didYouMean(String(data), allowed);
      return { path, message: `Expected one of ${allowed.join(', ')}; found ${found}.${hint}` };
    }
    case 'type':
      return { path, message: `Expected ${describeTypes([params.type].flat())}; found ${found}.` };
    case 'minimum':
      return { path, message: `Must be at least ${params.limit}; found ${found}.` };
    case 'maximum':
      return { path, message: `Must be at most ${params.limit}; found ${found}.` };
    case 'exclusiveMinimum':
      return { path, message: `Must be greater than ${params.limit}; found ${found}.` };
    case 'minItems':
      return { path, message: `Needs at least ${params.limit} items; found ${found}.` };
    case 'maxItems':
      return { path, message: `Takes at most ${params.limit} items; found ${found}.` };
    default:
      return { path, message: `This value ${error.message}; found ${found}.` };
  }
}

function describeTypes(types: string[]): string {
  return [...new Set(types.map((type) => TYPE_NAMES[type] ?? type))].join(' or ');
}

export function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}
