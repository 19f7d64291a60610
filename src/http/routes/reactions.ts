import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox';
import type { FastifyRequest } from 'fastify';
import { Type } from '../../bundled/typebox.js';
import type { NamedFile } from '../../input/bytes.js';
import { invalid } from '../../input/fault.js';
import { JsonDocument } from '../../input/json.js';
import { describeValue } from '../../input/schema-fault.js';
import { decodeText } from '../../input/text.js';
import { ReactionApi, type UploadedEduct } from '../../jobs/api/reaction-api.js';
import { ProblemError } from '../../jobs/problem.js';
import { KMC_ALGORITHMS } from '../../reactions/kmc.js';
import { documentUpload } from '../openapi/uploads.js';
import { FaultSchema, JobParams, JobReference, PROBLEMS, Seed } from '../schemas.js';
import { SubmissionHeaders, submitOnce } from '../submit.js';
import { bodyOf, readUpload, type UploadFields, type UploadPart } from '../upload.js';
import type { RouteOptions } from './options.js';

const CSV_FIELDS: UploadFields = {
  file: { description: 'A reaction CSV from any KIMMDY release, plain or gzipped', required: true },
};

const APPLY_FIELDS: UploadFields = {
  topology: { description: 'A GROMACS .top file', required: true },
  coordinates: { description: 'A .gro file, at the time of the reaction', required: true },
  reaction: { description: 'An aggregated index; the picked reaction by default', isText: true },
  includes: { description: ".itp files and the force field's folder, or a zip of them", repeats: true },
  installed: {
    description: 'Files that GROMACS finds by itself: read, but left out of the product',
    repeats: true,
  },
  time: { description: 'When the reaction starts, in ps', isText: true },
  relax: { description: '`true` writes the relaxation even if no step asks for one', isText: true },
};

const closed = { additionalProperties: false };
const common = { tags: ['reactions'], querystring: Type.Object({}, closed) };
const queued = { 202: JobReference, ...PROBLEMS };
const Time = Type.Union([Type.Number(), Type.Null()], { description: 'In ps; null when nothing fires' });

const windowsSchema = {
  ...common,
  operationId: 'listWindows',
  summary: 'List the rates in each time window',
  params: JobParams,
  querystring: Type.Object(
    {
      offset: Type.Optional(Type.Integer({ minimum: 0, default: 0 })),
      limit: Type.Optional(
        Type.Integer({ minimum: 1, maximum: 100_000, description: 'Up to 100 by default' }),
      ),
    },
    closed,
  ),
  response: {
    200: Type.Unsafe<Buffer>(
      Type.Object(
        {
          total: Type.Integer(),
          borders: Type.Array(Type.Number()),
          rateWindows: Type.Array(Type.Array(Type.Number())),
          recipeWindows: Type.Array(Type.Array(Type.Integer())),
        },
        { description: 'A page of windows, with its own borders' },
      ),
    ),
    ...PROBLEMS,
  },
};

const selectSchema = {
  ...common,
  operationId: 'selectReactions',
  summary: 'Draw one kinetic Monte Carlo step',
  params: JobParams,
  body: Type.Object(
    {
      algorithm: Type.Optional(Type.Enum(KMC_ALGORITHMS, { default: 'rfkmc' })),
      seed: Type.Optional(Seed),
      tauScale: Type.Optional(Type.Number({ exclusiveMinimum: 0, default: 1 })),
      count: Type.Optional(Type.Integer({ minimum: 1, maximum: 1000, default: 1 })),
    },
    closed,
  ),
  response: {
    200: Type.Object(
      {
        accepted: Type.Boolean(),
        reactions: Type.Array(Type.Integer(), { description: 'Aggregated indices' }),
        timeStart: Time,
        timeDelta: Time,
        seed: Seed,
        warnings: Type.Optional(Type.Array(FaultSchema)),
      },
      { description: 'What fires, and when' },
    ),
    ...PROBLEMS,
  },
};

export const reactionRoutes: FastifyPluginAsyncTypebox<RouteOptions> = async (app, { jobs }) => {
  app.post(
    '/reactions',
    {
      config: documentUpload(CSV_FIELDS, ['text/csv']),
      schema: {
        ...common,
        operationId: 'analyseReactions',
        summary: 'Queue the analysis of a reaction CSV',
        headers: SubmissionHeaders,
        response: queued,
      },
    },
    async (request, reply) => {
      const parts = await readUpload(request, CSV_FIELDS);
      const [{ bytes, fileName }] = parts;
      return submitOnce(jobs, reply, parts, (own) =>
        new ReactionApi(own, request.share).analyse(bytes, fileName),
      );
    },
  );

  app.get(
    '/reactions/:id/windows',
    { schema: windowsSchema },
    async ({ owner, share, params, query }, reply) => {
      const reactions = new ReactionApi(jobs.of({ owner }), share);
      const { buffer, byteOffset, length } = await reactions.windows(params.id, query);
      return reply.type('application/json; charset=utf-8').send(Buffer.from(buffer, byteOffset, length));
    },
  );

  app.post(
    '/reactions/:id/select',
    {
      schema: selectSchema,
      bodyLimit: 4096,
      preValidation: readJsonBody,
    },
    ({ owner, share, params, body }) => new ReactionApi(jobs.of({ owner }), share).select(params.id, body),
  );

  app.post(
    '/reactions/:id/apply',
    {
      config: documentUpload(APPLY_FIELDS, []),
      schema: {
        ...common,
        operationId: 'applyReaction',
        summary: 'Queue a reaction on a GROMACS system',
        params: JobParams,
        headers: SubmissionHeaders,
        response: queued,
      },
    },
    async (request, reply) => {
      if (!request.isMultipart())
        throw invalid('Send a multipart form with the files "topology" and "coordinates".');
      const parts = await readUpload(request, APPLY_FIELDS);
      const { educt, wanted } = eductOf(parts);
      return submitOnce(jobs, reply, parts, (own) =>
        new ReactionApi(own, request.share).apply(request.params.id, educt, wanted),
      );
    },
  );
};

async function readJsonBody(request: FastifyRequest): Promise<void> {
  if (request.isMultipart()) throw new ProblemError(400, 'The body must be JSON, not a form.');
  const bytes = bodyOf(request);
  request.body = bytes.length > 0 ? new JsonDocument(bytes).value : {};
}

function eductOf(parts: UploadPart[]): { educt: UploadedEduct; wanted?: number } {
  const [[topology], [coordinates], [reaction], includes, installed, [time], [relax]] = Object.keys(
    APPLY_FIELDS,
  ).map((name) => parts.filter(({ field }) => field === name));
  const named = ({ field, fileName, bytes }: UploadPart): NamedFile => {
    if (!fileName) throw invalid('Each file needs a name, by which the topology finds it.', `/${field}`);
    return { name: fileName, bytes };
  };
  const number = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d\d?)?$/i;
  return {
    educt: {
      topology: topology.bytes,
      coordinates: coordinates.bytes,
      includes: includes.map(named),
      installed: installed.map(named),
      time: time && Number(textOf(time, number, 'a time in ps')),
      relax: relax && textOf(relax, /^(true|false)$/, 'true or false') === 'true',
    },
    wanted: reaction && Number(textOf(reaction, /^\d{1,15}$/, 'a whole number from 0')),
  };
}

function textOf({ field, bytes }: UploadPart, form: RegExp, expected: string): string {
  const text = decodeText(bytes.subarray(0, 100)).trim();
  if (!form.test(text)) throw invalid(`Expected ${expected}; found ${describeValue(text)}.`, `/${field}`);
  return text;
}
