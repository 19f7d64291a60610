import type { FastifyContextConfig } from 'fastify';
import type { UploadFields } from '../upload.js';
import { documentedAs, FILE } from './references.js';

/**
 * Route config that documents an upload. It is no route schema, since the body stays bytes until a
 * thread reads it. `json` names the component that describes a JSON body.
 */
export function documentUpload(
  fields: UploadFields,
  fileTypes: string[],
  json?: string,
): FastifyContextConfig {
  const entries = Object.entries(fields);
  const form = {
    type: 'object',
    required: entries.filter(([, { required }]) => required).map(([name]) => name),
    properties: Object.fromEntries(
      entries.map(([name, { description, repeats, isText }]) => [
        name,
        { ...(repeats ? { type: 'array', items: FILE } : isText ? { type: 'string' } : FILE), description },
      ]),
    ),
  };
  const content = {
    ...(json && { 'application/json': { schema: documentedAs(json) } }),
    ...Object.fromEntries(fileTypes.map((type) => [type, { schema: FILE }])),
    'multipart/form-data': { schema: form },
  };
  return { swaggerTransform: ({ schema, url }) => ({ schema: { ...schema, body: { content } }, url }) };
}
