import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox';
import { Type } from '../../bundled/typebox.js';
import { ProblemError } from '../../jobs/problem.js';
import { PROBLEMS } from '../schemas.js';
import type { RouteOptions } from './options.js';

const response = {
  200: Type.Object({ status: Type.Literal('ok') }, { description: 'All is well' }),
  ...PROBLEMS,
};

export const healthRoutes: FastifyPluginAsyncTypebox<RouteOptions> = async (app, { jobs }) => {
  const common = { tags: ['service'], security: [], response };

  app.get(
    '/healthz',
    { logLevel: 'warn', schema: { ...common, operationId: 'getHealth', summary: 'Is the process alive?' } },
    () => ({
      status: 'ok' as const,
    }),
  );

  app.get(
    '/readyz',
    {
      logLevel: 'warn',
      schema: { ...common, operationId: 'getReadiness', summary: 'Would a job be accepted?' },
    },
    async () => {
      await jobs.checkCapacity().catch((cause) => {
        throw new ProblemError(
          503,
          cause instanceof ProblemError ? cause.message : 'The store is unreachable.',
        );
      });
      return { status: 'ok' as const };
    },
  );
};
