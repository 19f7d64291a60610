import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox';
import type { FastifyRequest } from 'fastify';
import { Type } from '../../bundled/typebox.js';
import { invalid } from '../../input/fault.js';
import { packJobOf } from '../../jobs/kinds/pack.js';
import { publishedSchema } from '../../recipe/schema/recipe.js';
import type { InputFile, Submission } from '../../recipe/submission.js';
import { documentedAs } from '../openapi/references.js';
import { documentUpload } from '../openapi/uploads.js';
import { FaultSchema, JobReference, PROBLEMS, Seed } from '../schemas.js';
import { SubmissionHeaders, submitOnce } from '../submit.js';
import { readUpload, type UploadFields, type UploadPart } from '../upload.js';
import type { RouteOptions } from './options.js';

const FIELDS: UploadFields = {
  recipe: { description: 'A recipe as JSON, XML or a table, or a zip of its folder', required: true },
  config: { description: 'A packing config' },
  assets: { description: 'Structures, sphere trees, meshes and included files', repeats: true },
};

const config = documentUpload(
  FIELDS,
  ['application/zip', 'application/xml', 'text/csv', 'application/octet-stream'],
  'RecipeBody',
);
const common = {
  tags: ['recipes'],
  description:
    'The body is the recipe file, `{"recipe": ..., "config": ...}`, a zip of a recipe folder, or a form.',
  querystring: Type.Object({ seed: Type.Optional(Seed) }, { additionalProperties: false }),
};

const Counts = Type.Array(
  Type.Object({
    name: Type.String(),
    object: Type.String(),
    type: Type.String(),
    compartment: Type.String(),
    region: Type.String(),
    requested: Type.Integer(),
  }),
);

const ValidationSchema = Type.Object(
  {
    valid: Type.Boolean(),
    errors: Type.Array(FaultSchema),
    warnings: Type.Array(FaultSchema),
    compartments: Counts,
    ingredients: Counts,
  },
  { description: 'Every fault, or the resolved counts' },
);

export const recipeRoutes: FastifyPluginAsyncTypebox<RouteOptions> = async (app, { jobs, recipes }) => {
  app.post(
    '/recipes/pack',
    {
      config,
      schema: {
        ...common,
        operationId: 'packRecipe',
        summary: 'Queue a packing',
        headers: SubmissionHeaders,
        response: { 202: JobReference, ...PROBLEMS },
      },
    },
    async (request, reply) => {
      const parts = await readUpload(request, FIELDS);
      return submitOnce(jobs, reply, parts, async (own) => {
        const { details, input } = packJobOf(
          await recipes.accept(submissionOf(request, parts), request.share),
        );
        return own.submit(details, input);
      });
    },
  );

  app.post(
    '/recipes/validate',
    {
      config,
      schema: {
        ...common,
        operationId: 'validateRecipe',
        summary: 'Check a recipe without packing it',
        response: { 200: ValidationSchema, ...PROBLEMS },
      },
    },
    async (request) =>
      recipes.validate(submissionOf(request, await readUpload(request, FIELDS)), request.share),
  );

  app.post(
    '/recipes/migrate',
    {
      config,
      schema: {
        ...common,
        operationId: 'migrateRecipe',
        summary: 'Rewrite a recipe in format 2.1',
        response: { 200: documentedAs('Recipe', 'The recipe'), ...PROBLEMS },
      },
    },
    async (request) =>
      recipes.migrate(submissionOf(request, await readUpload(request, FIELDS)), request.share),
  );

  const recipeSchema = publishedSchema();
  app.get(
    '/recipes/schema',
    {
      // Editors fetch it, and cannot send a key.
      config: { public: true },
      schema: {
        tags: common.tags,
        security: [],
        operationId: 'getRecipeSchema',
        summary: 'The JSON Schema of format 2.1',
        response: {
          200: Type.Object({}, { additionalProperties: true, description: 'A JSON Schema' }),
          ...PROBLEMS,
        },
      },
    },
    () => recipeSchema,
  );
};

function submissionOf(
  request: FastifyRequest<{ Querystring: { seed?: number } }>,
  parts: UploadPart[],
): Submission {
  const { seed } = request.query;
  if (parts.some(({ field, fileName }) => field === 'assets' && !fileName))
    throw invalid('Each of the "assets" needs a file name, by which the recipe finds it.');
  const files = (name: string): InputFile[] =>
    parts
      .filter(({ field }) => field === name)
      .map(({ fileName, bytes }) => ({
        name: fileName ?? (request.isMultipart() ? name : undefined),
        bytes,
      }));
  return { recipe: files('recipe')[0], config: files('config')[0], assets: files('assets'), seed };
}
