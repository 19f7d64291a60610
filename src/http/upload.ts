import type { Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { plainBytes } from '../input/bytes.js';
import { InputError } from '../input/fault.js';
import { setBy } from '../input/setting.js';
import { didYouMean } from '../input/suggest.js';
import { ProblemError } from '../jobs/problem.js';

export interface UploadPart {
  field: string;
  /** As the client gave it, with any folders. Never used as a path on the server. */
  fileName?: string;
  bytes: Uint8Array;
}

/** The multipart fields that a route takes. A plain body counts as the first. */
export type UploadFields = Record<
  string,
  { description: string; required?: boolean; repeats?: boolean; isText?: boolean }
>;

export const MOST_FORM_PARTS = 10_000;

export function uploadTooLarge({ routeOptions: { bodyLimit }, server }: FastifyRequest): ProblemError {
  // A route may have a fixed limit of its own.
  const setting = bodyLimit === server.initialConfig.bodyLimit ? setBy('MESOPACK_MAX_UPLOAD') : '';
  return new ProblemError(413, `An upload may be at most ${bodyLimit} bytes.${setting}`);
}

/** The parser of every body that is not a form. */
export async function readBody(request: FastifyRequest, body: Readable): Promise<Buffer> {
  // No route would look at it, and it has passed no guard.
  if (request.is404) return Buffer.alloc(0);
  return streamReader(request)(body).catch((error) => {
    throw error instanceof ProblemError ? error : new ProblemError(400, 'The body was cut short.');
  });
}

/** What `readBody` has read. A request without a body has no bytes. */
export function bodyOf({ body }: FastifyRequest): Uint8Array {
  return body instanceof Uint8Array ? plainBytes(body) : new Uint8Array();
}

export async function readUpload(request: FastifyRequest, fields: UploadFields): Promise<UploadPart[]> {
  const names = Object.keys(fields);
  if (!request.isMultipart()) return [{ field: names[0], bytes: bodyOf(request) }];
  const parts = await readParts(request);
  const faults = parts
    .filter(({ field }) => !names.includes(field))
    .map(
      ({ field }) =>
        `Unknown form field "${field}"; expected ${names.join(', ')}.${didYouMean(field, names)}`,
    );
  for (const [name, { required, repeats }] of Object.entries(fields)) {
    const count = parts.filter(({ field }) => field === name).length;
    if (required && count === 0) faults.push(`The form field "${name}" is required.`);
    if (!repeats && count > 1)
      faults.push(`The form field "${name}" was sent ${count} times; it takes one file.`);
  }
  if (faults.length === 0) return parts;
  throw new InputError(
    'invalid',
    faults.map((message) => ({ path: '', message })),
  );
}

async function readParts(request: FastifyRequest): Promise<UploadPart[]> {
  const { bodyLimit } = request.routeOptions;
  const parts: UploadPart[] = [];
  const read = streamReader(request);
  try {
    // Text fields count as files too, so that their bytes arrive undecoded.
    const options = {
      isPartAFile: () => true,
      preservePath: true,
      limits: { fileSize: bodyLimit + 1, parts: MOST_FORM_PARTS },
    };
    for await (const part of request.files(options)) {
      const bytes = plainBytes(await read(part.file));
      // An empty file input of a browser form.
      if (bytes.length === 0 && !part.filename) continue;
      parts.push({ field: part.fieldname, fileName: part.filename || undefined, bytes });
    }
  } catch (error) {
    if (error instanceof ProblemError || 'statusCode' in (error as object)) throw error;
    throw new ProblemError(400, `The multipart body is malformed: ${(error as Error).message}`);
  }
  return parts;
}

/** Reads the streams of one request within one limit. Memory is reserved as bytes arrive, so a slow client holds only what it has sent. */
function streamReader(request: FastifyRequest): (stream: Readable) => Promise<Buffer> {
  const { bodyLimit } = request.routeOptions;
  if (Number(request.headers['content-length']) > bodyLimit) throw uploadTooLarge(request);
  let total = 0;
  return async (stream) => {
    const chunks: Buffer[] = [];
    // Destroying it would take the connection along, and the refusal with it.
    for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
      total += chunk.length;
      if (total > bodyLimit) throw uploadTooLarge(request);
      await request.share.reserve(chunk.length);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  };
}
