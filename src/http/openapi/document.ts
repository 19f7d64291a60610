import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { VERSION } from '../../version.js';
import { RecipeBody, recipeComponents } from './recipes.js';
import { withReferences } from './references.js';
import { RESULT_COMPONENTS } from './results.js';

/** Serves the OpenAPI document of the routes that are registered after this, and a page that shows it. */
export async function registerDocs(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'mesopack',
        version: VERSION,
        description: 'A job service for molecular modellers.',
        license: { name: 'MIT', identifier: 'MIT' },
      },
      servers: [{ url: '/' }],
      components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
      security: [{ key: [] }, {}],
    },
    refResolver: { buildLocalReference: (schema) => String(schema.$id) },
    transformObject(made) {
      const document = 'openapiObject' in made ? made.openapiObject : {};
      const schemas = {
        ...document.components?.schemas,
        ...recipeComponents(),
        RecipeBody,
        ...RESULT_COMPONENTS,
      };
      Object.assign(document.components ?? {}, { schemas });
      return withReferences(document);
    },
  });
  await app.register(swaggerUi, { routePrefix: '/docs' });
  app.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
}
