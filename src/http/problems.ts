import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { ErrorObject } from '../bundled/ajv.js';
import { InputError } from '../input/fault.js';
import { schemaFault } from '../input/schema-fault.js';
import { DISK_FULL, type Problem, problem, toProblem } from '../jobs/problem.js';
import { MOST_FORM_PARTS, uploadTooLarge } from './upload.js';

const RETRY_SECONDS = 5;

export function handleError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const found = explain(error, request);
  if (found.status === 500 || found.detail === DISK_FULL) request.log.error({ err: error }, 'Request failed');
  sendProblem(reply, found);
}

export function handleNotFound(request: FastifyRequest, reply: FastifyReply): void {
  sendProblem(
    reply,
    problem(404, `There is no route ${request.method} ${request.url}. They are listed at /docs.`),
  );
}

function sendProblem(reply: FastifyReply, found: Problem): void {
  if (found.status === 401) reply.header('www-authenticate', 'Bearer');
  if ((found.status === 429 || found.status === 503) && !reply.hasHeader('retry-after'))
    reply.header('retry-after', RETRY_SECONDS);
  reply.code(found.status).type('application/problem+json').send(JSON.stringify(found));
}

function explain(error: FastifyError, request: FastifyRequest): Problem {
  if (error.validation) {
    return toProblem(new InputError('invalid', (error.validation as ErrorObject[]).map(schemaFault)));
  }
  if (error.code === 'FST_PARTS_LIMIT')
    return problem(413, `A form may have at most ${MOST_FORM_PARTS} parts.`);
  if (error.statusCode === 413) return toProblem(uploadTooLarge(request));
  // Fastify's own refusals, such as a malformed URL.
  if (error.statusCode !== undefined && error.statusCode < 500)
    return problem(error.statusCode, error.message);
  return toProblem(error);
}
