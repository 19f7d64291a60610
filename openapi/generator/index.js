import openapiTS, { astToString } from 'openapi-typescript';

export async function typesOf(document, options) {
  return astToString(await openapiTS(document, options));
}
