import { Type } from '../bundled/typebox.js';
import { JOB_KINDS, JOB_STATES } from '../jobs/job.js';
import { documentedAs } from './openapi/references.js';

const place = {
  path: Type.String({ description: 'A JSON Pointer into what was sent' }),
  file: Type.Optional(Type.String({ description: 'Which file, when several were sent' })),
  line: Type.Optional(Type.Integer()),
  column: Type.Optional(Type.Integer()),
};

export const FaultSchema = Type.Object({
  ...place,
  message: Type.String(),
  code: Type.Optional(Type.String({ description: 'The kind of a warning about a recipe' })),
  severity: Type.Optional(Type.Enum(['high', 'low'], { description: 'High if it bears on the model' })),
  count: Type.Optional(Type.Integer({ description: 'How many warnings this one stands for' })),
  places: Type.Optional(Type.Array(Type.Object(place), { description: 'The first few of them' })),
});

const ProblemSchema = Type.Object(
  {
    type: Type.String(),
    title: Type.String(),
    status: Type.Integer(),
    detail: Type.String(),
    errors: Type.Array(FaultSchema),
  },
  { $id: 'Problem', description: 'RFC 9457, with every fault that was found' },
);

const Time = Type.String({ format: 'date-time' });
const TimeOrNull = Type.Union([Time, Type.Null()]);

const JobSchema = Type.Object(
  {
    id: Type.String(),
    kind: Type.Enum(JOB_KINDS),
    name: Type.String(),
    state: Type.Enum(JOB_STATES),
    createdAt: Time,
    startedAt: TimeOrNull,
    finishedAt: TimeOrNull,
    expiresAt: Type.Union([Time, Type.Null()], {
      description: 'When the job will be removed; null until it ends',
    }),
    progress: Type.Object({
      stage: Type.String(),
      fraction: Type.Number({ minimum: 0, maximum: 1 }),
      placed: Type.Optional(Type.Integer()),
      requested: Type.Optional(Type.Integer()),
    }),
    warnings: Type.Array(FaultSchema),
    error: Type.Union([Type.Null(), Type.Ref('Problem')]),
    summary: documentedAs('Summary', 'Figures that depend on the kind'),
    links: Type.Object({ self: Type.String(), events: Type.String(), result: Type.String() }),
  },
  { $id: 'Job', description: 'A job' },
);

export const SHARED_SCHEMAS = [ProblemSchema, JobSchema];

export const JobReference = Type.Ref('Job');
export const JobParams = Type.Object({ id: Type.String() });

/** The response entry for every refusal. */
export const PROBLEMS = {
  default: {
    description: 'A problem document',
    content: { 'application/problem+json': { schema: Type.Ref('Problem') } },
  },
};

export const Seed = Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER });
