/** Serves a download as RFC 9110 has it: with a tag, conditionally, in a range or compressed. */
import type { IncomingHttpHeaders } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGzip } from 'node:zlib';
import { negotiate } from '@fastify/accept-negotiator';
import contentDisposition from 'content-disposition';
import type { FastifyReply } from 'fastify';
import parseRange from 'range-parser';
import type { Download } from '../jobs/api/job-api.js';
import { ProblemError } from '../jobs/problem.js';

/** A client that reads nothing for this long is dropped, since it holds a file open. */
const STALLED_MS = 300_000;
const COMPRESSED_ALREADY = /zip|^image\/(?!svg)/;
/** A smaller file gains nothing by compression. */
const LEAST_GZIP_BYTES = 1024;
/** Up to this size a file is compressed before it is sent, so that its length is known. */
const BUFFERED_BYTES = 2 ** 20;
/** Digits hardly shrink further at the slower levels. */
const GZIP = { level: 1, chunkSize: 2 ** 17 };

export async function sendDownload(
  reply: FastifyReply,
  { fileName, contentType, file }: Download,
): Promise<FastifyReply> {
  const { headers, method } = reply.request;
  const isGzipped =
    file.bytes >= LEAST_GZIP_BYTES && !COMPRESSED_ALREADY.test(contentType) && wantsGzip(headers);
  const etag = `"${file.tag}${isGzipped ? '-gzip' : ''}"`;
  reply.headers({
    etag,
    vary: 'Accept-Encoding',
    'accept-ranges': 'bytes',
    'cache-control': 'private, no-cache',
  });
  if (headers['if-match'] && !namesTag(headers['if-match'], file.tag))
    throw new ProblemError(412, 'The download does not have the tag in If-Match.');
  if (namesTag(headers['if-none-match'], file.tag)) return reply.code(304).send();

  const range = method === 'GET' ? rangeOf(reply, etag, file.bytes) : undefined;
  const [start, end] = range ? [range.start, range.end + 1] : [0, file.bytes];
  const isBuffered = isGzipped && file.bytes <= BUFFERED_BYTES;
  const plain = Readable.from(method === 'GET' || isBuffered ? file.read(start, end) : [], {
    objectMode: false,
  });
  const stream = isGzipped ? pipeline(plain, createGzip(GZIP), () => {}) : plain;
  // Once the headers are set, only a broken connection can tell the client.
  const body = isBuffered ? await buffer(stream) : stream.once('error', () => reply.raw.destroy());

  if (range) reply.code(206).header('content-range', `bytes ${start}-${end - 1}/${file.bytes}`);
  reply.headers(isGzipped ? { 'content-encoding': 'gzip' } : { 'content-length': end - start });
  reply.raw.setTimeout(STALLED_MS);
  const disposition = contentDisposition(fileName, { fallback: inAscii(fileName) });
  return reply.type(contentType).header('content-disposition', disposition).send(body);
}

/** Ranges count the bytes of the file itself. */
function wantsGzip({ range, 'accept-encoding': accepted = '' }: IncomingHttpHeaders): boolean {
  return range === undefined && negotiate(accepted, ['gzip', 'identity']) === 'gzip';
}

/** In either encoding, and weak or not, since a proxy may have changed both. */
function namesTag(list: string | undefined, tag: string): boolean {
  return list === '*' || Boolean(list?.includes(`"${tag}`));
}

/** Nothing where the whole file is to be sent: for several ranges, a malformed one, or one of another version. */
function rangeOf(reply: FastifyReply, etag: string, bytes: number): parseRange.Range | undefined {
  const { range = '', 'if-range': version = etag } = reply.request.headers;
  if (version !== etag || !/^bytes=[\d\s,-]*\d[\s,-]*$/.test(range)) return undefined;
  const last = /^bytes=-(\d+)$/.exec(range)?.[1];
  // The parser would refuse to give the last bytes of a file that has fewer.
  const ranges = parseRange(bytes, Number(last) > bytes ? 'bytes=0-' : range, { combine: true });
  if (ranges !== -1) return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
  reply.header('content-range', `bytes */${bytes}`);
  throw new ProblemError(416, `The range lies outside the download, which has ${bytes} bytes.`);
}

/** For clients that do not read `filename*`, such as curl. */
function inAscii(name: string): string {
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replaceAll('ß', 'ss')
    .replace(/[^\w.-]+/g, '_');
}
