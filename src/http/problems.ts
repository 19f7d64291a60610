import { type IncomingMessage, maxHeaderSize, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { ConnectionError, FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { ErrorObject } from '../bundled/ajv.js';
import { InputError } from '../input/fault.js';
import { schemaFault } from '../input/schema-fault.js';
import { DISK_FULL, type Problem, problem, toProblem } from '../jobs/problem.js';
import { MOST_FORM_PARTS, uploadTooLarge } from './upload.js';

const RETRY_SECONDS = 5;
const PROBLEM_TYPE = 'application/problem+json';

/** By the code of Node's error. */
const CLIENT_ERRORS: Record<string, Problem> = {
  HPE_HEADER_OVERFLOW: problem(
    431,
    `The address and the headers may be at most ${maxHeaderSize} bytes together (--max-http-header-size in NODE_OPTIONS).`,
  ),
  HPE_CHUNK_EXTENSIONS_OVERFLOW: problem(413, 'The extensions of a chunk are too long.'),
  ERR_HTTP_REQUEST_TIMEOUT: problem(408, 'The request took too long to arrive.'),
};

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

/** For what Node refuses before there is a request. */
export function handleClientError({ code }: ConnectionError, socket: Socket): void {
  const found = CLIENT_ERRORS[code] ?? problem(400, 'This is not a valid HTTP request.');
  const body = JSON.stringify(found);
  const head = [
    `HTTP/1.1 ${found.status} ${found.title}`,
    `Content-Type: ${PROBLEM_TYPE}`,
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}

export function refuseExpectation(_request: IncomingMessage, response: ServerResponse): void {
  const found = problem(417, 'The only "Expect" that is understood is "100-continue".');
  response.writeHead(found.status, { 'content-type': PROBLEM_TYPE }).end(JSON.stringify(found));
}

function sendProblem(reply: FastifyReply, found: Problem): void {
  if (found.status === 401) reply.header('www-authenticate', 'Bearer');
  if ((found.status === 429 || found.status === 503) && !reply.hasHeader('retry-after'))
    reply.header('retry-after', RETRY_SECONDS);
  // A client that is still sending may not look at the answer until it has finished.
  reply.request.raw.unpipe().resume();
  reply.code(found.status).type(PROBLEM_TYPE).send(JSON.stringify(found));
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
