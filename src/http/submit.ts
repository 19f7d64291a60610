import { createHash, subtle } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Type } from '../bundled/typebox.js';
import type { Sender } from '../jobs/api/admission.js';
import type { JobApi } from '../jobs/api/job-api.js';
import type { Job } from '../jobs/job.js';
import type { UploadPart } from './upload.js';

export const SubmissionHeaders = Type.Object({
  'idempotency-key': Type.Optional(
    Type.String({
      minLength: 1,
      maxLength: 255,
      description: 'A repeat of the request with the same key gets the same job',
    }),
  ),
});

/** Answers with the job that `submit` makes, or with the one that this request has made before. */
export async function submitOnce(
  jobs: JobApi,
  reply: FastifyReply,
  parts: UploadPart[],
  submit: (own: JobApi) => Promise<Job>,
): Promise<FastifyReply> {
  const own = jobs.of(await senderOf(reply.request, parts));
  const job = (await own.findEarlier()) ?? (await submit(own));
  return reply.code(202).header('location', job.links.self).send(job);
}

async function senderOf({ owner, headers, url }: FastifyRequest, parts: UploadPart[]): Promise<Sender> {
  const key = headers['idempotency-key'];
  if (key === undefined) return { owner };
  // Of the parts, since a form's boundary differs from one try to the next.
  const contents: unknown[] = [];
  for (const { field, fileName, bytes } of parts) {
    // Off the event loop.
    const digest = await subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>);
    contents.push([field, fileName, Buffer.from(digest).toString('hex')]);
  }
  return { owner, idempotency: { key: digestOf([owner, key]), request: digestOf([url, contents]) } };
}

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
