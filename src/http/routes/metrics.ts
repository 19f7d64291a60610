import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox';
import { Type } from '../../bundled/typebox.js';
import { PROBLEMS } from '../schemas.js';
import type { RouteOptions } from './options.js';

const schema = {
  tags: ['service'],
  operationId: 'getMetrics',
  summary: 'Queue depth, durations and failures',
  response: {
    200: { description: "In Prometheus's text format", content: { 'text/plain': { schema: Type.String() } } },
    ...PROBLEMS,
  },
};

export const metricsRoutes: FastifyPluginAsyncTypebox<RouteOptions> = async (app, { metrics }) => {
  app.get('/metrics', { schema, logLevel: 'warn', config: { unmetered: true } }, async (_request, reply) =>
    reply.type(metrics.contentType).send(await metrics.metrics()),
  );
};
