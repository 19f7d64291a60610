import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox';
import { Gauge } from 'prom-client';
import { Type } from '../../bundled/typebox.js';
import { hasEnded, type Job } from '../../jobs/job.js';
import { ProblemError } from '../../jobs/problem.js';
import { JobParams, PROBLEMS } from '../schemas.js';
import type { RouteOptions } from './options.js';

const schema = {
  tags: ['jobs'],
  summary: 'Follow a job as server-sent events',
  params: JobParams,
  response: {
    200: {
      description: '`progress` events, then `completed`, `failed` or `cancelled`. Each carries the job.',
      content: { 'text/event-stream': { schema: Type.String() } },
    },
    ...PROBLEMS,
  },
};

const HEADERS = {
  'content-type': 'text/event-stream',
  // These two keep proxies from holding events back.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

/** A client that takes in nothing for this many heartbeats is dropped. */
const MOST_SILENT_BEATS = 3;

export const eventRoutes: FastifyPluginAsyncTypebox<RouteOptions> = async (
  app,
  { jobs, metrics, settings },
) => {
  const streams = new Set<ServerResponse>();
  new Gauge({
    name: 'mesopack_open_streams',
    help: 'Event streams that this process serves',
    registers: [metrics],
    collect() {
      this.set(streams.size);
    },
  });
  // Cut, not ended, so that no client takes it for the job's ending.
  app.addHook('preClose', async () => {
    for (const response of streams) response.destroy();
  });

  const options = { schema, config: { unmetered: true }, exposeHeadRoute: false };
  app.get('/jobs/:id/events', options, async ({ owner, params, log }, reply) => {
    const own = jobs.of({ owner });
    const first = await own.get(params.id);
    if (streams.size >= settings.streams) {
      const limit = `the limit is ${settings.streams} (MESOPACK_MAX_STREAMS)`;
      throw new ProblemError(429, `Too many open event streams: ${limit}.`);
    }
    const response = reply.hijack().raw;
    // The client may have left while the job was read.
    if (response.closed) return;
    const gone = new AbortController();
    streams.add(response);
    response.once('close', () => {
      streams.delete(response);
      gone.abort();
    });
    try {
      await stream(response, own.watch(first, gone.signal), settings.heartbeatMs, gone.signal);
    } catch (error) {
      if (!gone.signal.aborted) log.error({ err: error }, 'An event stream failed');
      response.destroy();
    }
  });
};

/** At most one event waits in memory, however slowly the client reads. */
async function stream(
  response: ServerResponse,
  states: AsyncIterable<Job>,
  heartbeatMs: number,
  signal: AbortSignal,
): Promise<void> {
  response.writeHead(200, HEADERS).setTimeout(MOST_SILENT_BEATS * heartbeatMs);
  const heartbeat = setInterval(() => {
    if (response.writableLength === 0) response.write(': heartbeat\n\n');
  }, heartbeatMs);
  try {
    for await (const job of states) {
      const event = `event: ${hasEnded(job) ? job.state : 'progress'}\ndata: ${JSON.stringify(job)}\n\n`;
      if (!response.write(event)) await once(response, 'drain', { signal });
    }
    response.end();
  } finally {
    clearInterval(heartbeat);
  }
}
