import multipart from '@fastify/multipart';
import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import Fastify, { type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import type { JobService } from '../jobs/service.js';
import { VERSION } from '../version.js';
import { guard } from './access.js';
import { handleError, handleNotFound } from './problems.js';
import { eventRoutes } from './routes/events.js';
import { healthRoutes } from './routes/health.js';
import { jobRoutes } from './routes/jobs.js';
import { metricsRoutes } from './routes/metrics.js';
import type { RouteOptions } from './routes/options.js';
import { reactionRoutes } from './routes/reactions.js';
import { recipeRoutes } from './routes/recipes.js';
import { webRoutes } from './routes/web.js';
import { SHARED_SCHEMAS } from './schemas.js';
import { DEFAULT_HTTP_SETTINGS } from './settings.js';

/** For a request to arrive in full. */
const UPLOAD_MS = 30 * 60_000;

export async function buildApp(
  { jobs, recipes, metrics }: JobService,
  log: FastifyBaseLogger,
  settings = DEFAULT_HTTP_SETTINGS,
): Promise<FastifyInstance> {
  const app = Fastify({
    loggerInstance: log,
    bodyLimit: settings.uploadBytes,
    requestTimeout: UPLOAD_MS,
    // Its own answer would be no problem document.
    return503OnClosing: false,
    frameworkErrors: handleError,
    ajv: { customOptions: { removeAdditional: false, allErrors: true, verbose: true } },
  });
  app.setErrorHandler(handleError);
  app.setNotFoundHandler(handleNotFound);
  for (const schema of SHARED_SCHEMAS) app.addSchema(schema);

  // Bodies stay bytes, whatever they claim to be: a pool thread decodes and parses them.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  // Fastify would refuse a type that is malformed, such as plain "json", before it looks for a parser.
  app.addHook('onRequest', async ({ headers }) => {
    if (!/^multipart\//i.test(headers['content-type'] ?? '')) delete headers['content-type'];
  });
  await app.register(multipart);
  await registerDocs(app);

  const options: RouteOptions = { jobs, recipes, metrics, settings };
  for (const routes of [healthRoutes, webRoutes]) await app.register(routes, options);
  await app.register(async (guarded) => {
    await guard(guarded, settings);
    for (const routes of [recipeRoutes, reactionRoutes, jobRoutes, eventRoutes, metricsRoutes])
      await guarded.register(routes, options);
  });
  return app;
}

async function registerDocs(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'mesopack', version: VERSION, description: 'A job service for molecular modellers.' },
      components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
      security: [{ key: [] }, {}],
    },
    refResolver: { buildLocalReference: (schema) => String(schema.$id) },
  });
  await app.register(swaggerUi, { routePrefix: '/docs' });
  app.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
}
