import multipart from '@fastify/multipart';
import Fastify, { type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import type { JobService } from '../jobs/service.js';
import { guard } from './access.js';
import { registerDocs } from './openapi/document.js';
import { handleClientError, handleError, handleNotFound, refuseExpectation } from './problems.js';
import { eventRoutes } from './routes/events.js';
import { healthRoutes } from './routes/health.js';
import { jobRoutes } from './routes/jobs.js';
import { metricsRoutes } from './routes/metrics.js';
import type { RouteOptions } from './routes/options.js';
import { reactionRoutes } from './routes/reactions.js';
import { recipeRoutes } from './routes/recipes.js';
import { webRoutes } from './routes/web.js';
import { SCHEMA_CONTROLLER } from './schema-compilers.js';
import { SHARED_SCHEMAS } from './schemas.js';
import { DEFAULT_HTTP_SETTINGS } from './settings.js';
import { provideShares } from './shares.js';
import { readBody } from './upload.js';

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
    clientErrorHandler: handleClientError,
    schemaController: SCHEMA_CONTROLLER,
  });
  app.server.on('checkExpectation', refuseExpectation);
  app.setErrorHandler(handleError);
  app.setNotFoundHandler(handleNotFound);
  for (const schema of SHARED_SCHEMAS) app.addSchema(schema);

  // Bodies stay bytes, whatever they claim to be: a pool thread decodes and parses them.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', readBody);
  provideShares(app, jobs);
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
