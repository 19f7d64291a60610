/** The TypeScript that openapi-typescript writes for an OpenAPI document. */
export function typesOf(document: object, options?: object): Promise<string>;
