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
  operationId: 'followJob',
  summary: 'Follow a job as server-sent events',
  params: JobParams,
  headers: Type.Object({
    'last-event-id': Type.Optional(
      Type.String({ description: 'Of the last event received, as EventSource sends it' }),
    ),
  }),
  response: {
    200: {
      description: '`progress` events, then `completed`, `failed` or `cancelled`. Each carries the job.',
      content: { 'text/event-stream': { schema: Type.String() } },
    },
    204: Type.Null({ description: 'The client has had the ending already' }),
    ...PROBLEMS,
  },
};

const HEADERS = {
  'content-type': 'text/event-stream',
  // These two keep proxies from holding events back.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

/** Other events are numbered. */
const ENDING_ID = 'end';

/** A client that takes in nothing for this many heartbeats is dropped. */
const MOST_SILENT_BEATS = 3;

export const eventRoutes: FastifyPluginAsyncTypebox<RouteOptions> = async (
  app,
  { jobs, metrics, settings },
) => {
  const streams = new Map<ServerResponse, string | undefined>();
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
    for (const response of streams.keys()) response.destroy();
  });

  /** A key that has less than its equal part gets in all the same, so that no key can shut out another. */
  function hasRoom(owner: string | undefined): boolean {
    if (streams.size < settings.streams) return true;
    const own = [...streams.values()].filter((other) => other === owner).length;
    return own < settings.streams / Math.max(1, settings.apiKeys.length);
  }

  const options = { schema, config: { unmetered: true }, exposeHeadRoute: false };
  app.get('/jobs/:id/events', options, async ({ owner, params, headers, log }, reply) => {
    const own = jobs.of({ owner });
    const first = await own.get(params.id);
    const lastId = headers['last-event-id'];
    // Nothing else keeps an EventSource from reconnecting.
    if (lastId === ENDING_ID && hasEnded(first)) return reply.code(204).send(null);
    if (!hasRoom(owner)) {
      const limit = `the limit is ${settings.streams} (MESOPACK_MAX_STREAMS)`;
      throw new ProblemError(429, `Too many open event streams: ${limit}.`);
    }
    const response = reply.hijack().raw;
    // The client may have left while the job was read.
    if (response.closed) return;
    const gone = new AbortController();
    streams.set(response, owner);
    response.once('close', () => {
      streams.delete(response);
      gone.abort();
    });
    try {
      await stream(
        response,
        eventsOf(own.watch(first, gone.signal), lastId),
        settings.heartbeatMs,
        gone.signal,
      );
    } catch (error) {
      if (!gone.signal.aborted) log.error({ err: error }, 'An event stream failed');
      response.destroy();
    }
  });
};

async function* eventsOf(states: AsyncIterable<Job>, lastId = ''): AsyncGenerator<string> {
  let count = /^\d{1,15}$/.test(lastId) ? Number(lastId) : 0;
  for await (const job of states) {
    const [event, id] = hasEnded(job) ? [job.state, ENDING_ID] : ['progress', ++count];
    yield `event: ${event}\nid: ${id}\ndata: ${JSON.stringify(job)}\n\n`;
  }
}

/** At most one event waits in memory, however slowly the client reads. */
async function stream(
  response: ServerResponse,
  events: AsyncIterable<string>,
  heartbeatMs: number,
  signal: AbortSignal,
): Promise<void> {
  response.writeHead(200, HEADERS).setTimeout(MOST_SILENT_BEATS * heartbeatMs);
  const heartbeat = setInterval(() => {
    if (response.writableLength === 0) response.write(': heartbeat\n\n');
  }, heartbeatMs);
  try {
    for await (const event of events) {
      if (!response.write(event)) await once(response, 'drain', { signal });
    }
    response.end();
  } finally {
    clearInterval(heartbeat);
  }
}
