import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox';
import { Type } from '../../bundled/typebox.js';
import { RESULT_FORMATS } from '../../jobs/kinds/registry.js';
import { ProblemError } from '../../jobs/problem.js';
import { sendDownload } from '../download.js';
import { RESULT_RESPONSES } from '../openapi/results.js';
import { JobParams, JobReference, PROBLEMS } from '../schemas.js';
import type { RouteOptions } from './options.js';

const tags = ['jobs'];

const listSchema = {
  tags,
  operationId: 'listJobs',
  summary: 'List jobs, newest first',
  querystring: Type.Object(
    {
      offset: Type.Optional(Type.Integer({ minimum: 0, default: 0 })),
      limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 500, default: 50 })),
    },
    { additionalProperties: false },
  ),
  response: {
    200: Type.Object(
      { total: Type.Integer(), jobs: Type.Array(JobReference) },
      { description: 'A page of jobs' },
    ),
    ...PROBLEMS,
  },
};

const resultSchema = {
  tags,
  operationId: 'getResult',
  summary: 'Download the result of a completed job',
  params: JobParams,
  querystring: Type.Object(
    {
      format: Type.Optional(Type.Enum(RESULT_FORMATS, { default: 'json' })),
      replicate: Type.Optional(
        Type.Union([Type.Integer({ minimum: 0 }), Type.Literal('all')], {
          default: 0,
          description: 'Counted from 0, or "all" for csv and npz',
        }),
      ),
      width: Type.Optional(Type.Integer({ description: "Of a packing's png: pixels, by default 2000" })),
      cut: Type.Optional(
        Type.Number({ description: "Of a packing's png: the share of the depth to cut away" }),
      ),
      view: Type.Optional(
        Type.String({ description: "Of a packing's png: x, y, z, -x, -y, -z or such as 1,1,2" }),
      ),
      voxelSize: Type.Optional(Type.Number({ description: 'Of cryo-et: ångström, by default 10' })),
      channels: Type.Optional(Type.Enum(['ingredients', 'regions'], { description: 'Of ome-tiff' })),
      highlightReaction: Type.Optional(
        Type.Integer({ minimum: 0, description: 'In a plot of reactions: an aggregated index' }),
      ),
      highlightTime: Type.Optional(Type.Number({ description: 'In a plot of reactions: a time in ps' })),
      narrow: Type.Optional(
        Type.Boolean({ description: 'Lays a plot of reactions out for a phone or one column' }),
      ),
    },
    { additionalProperties: false },
  ),
  response: { ...RESULT_RESPONSES, ...PROBLEMS },
};

export const jobRoutes: FastifyPluginAsyncTypebox<RouteOptions> = async (app, { jobs }) => {
  const oneJob = { tags, params: JobParams, response: { 200: JobReference, ...PROBLEMS } };

  app.get('/jobs', { schema: listSchema }, ({ owner, query: { offset = 0, limit = 50 } }) =>
    jobs.of({ owner }).list(offset, limit),
  );

  app.get(
    '/jobs/:id',
    {
      logLevel: 'warn',
      config: { unmetered: true },
      schema: { ...oneJob, operationId: 'getJob', summary: 'Read a job' },
    },
    ({ owner, params }) => jobs.of({ owner }).get(params.id),
  );

  app.get('/jobs/:id/result', { schema: resultSchema }, async ({ owner, share, params, query }, reply) => {
    const { format = 'json', replicate = 0 } = query;
    const request = { ...query, format, replicate };
    return sendDownload(reply, await jobs.of({ owner }).download(params.id, request, share.signal));
  });

  app.post(
    '/jobs/:id/cancel',
    { schema: { ...oneJob, operationId: 'cancelJob', summary: 'Stop a job' } },
    async ({ owner, params }) => {
      const job = await jobs.of({ owner }).cancel(params.id);
      if (job.state !== 'cancelled') throw new ProblemError(409, `This job has already ${job.state}.`);
      return job;
    },
  );

  const removed = { 204: Type.Null({ description: 'The job is gone' }), ...PROBLEMS };
  app.delete(
    '/jobs/:id',
    {
      schema: {
        ...oneJob,
        operationId: 'deleteJob',
        summary: 'Stop a job and remove its files',
        response: removed,
      },
    },
    async ({ owner, params }, reply) => {
      await jobs.of({ owner }).remove(params.id);
      return reply.code(204).send(null);
    },
  );
};
