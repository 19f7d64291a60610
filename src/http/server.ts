import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { startJobs } from '../jobs/service.js';
import { DEFAULT_TIMINGS, type JobSettings } from '../jobs/settings.js';
import { waitAtMost } from '../jobs/timeouts.js';
import { DEFAULT_HTTP_SETTINGS, type HttpSettings } from './settings.js';

export interface Settings extends JobSettings, Partial<HttpSettings> {
  host: string;
  port: number;
}

export interface Server {
  /** Absent for a worker, which serves no HTTP. */
  url?: string;
  close(): Promise<void>;
}

export async function startServer(settings: Settings, log: Logger): Promise<Server> {
  const { host, port, graceMs = DEFAULT_TIMINGS.graceMs } = settings;
  const service = await startJobs(settings, log);
  if (settings.role === 'worker') {
    log.info(`Worker ready, with ${settings.threads} threads`);
    return { close: service.close };
  }
  const { buildApp } = await import('./app.js');
  const app = await buildApp(service, log, { ...DEFAULT_HTTP_SETTINGS, ...settings });
  async function close(): Promise<void> {
    // Jobs first, so that their streams still tell how they ended.
    await service.drain();
    await stopListening(app, graceMs);
    await service.close();
  }
  try {
    return { url: await app.listen({ host, port }), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Requests under way have `graceMs` to finish. */
async function stopListening(app: FastifyInstance, graceMs: number): Promise<void> {
  const hangUp = setInterval(() => app.server.closeIdleConnections(), 20);
  await waitAtMost(graceMs, app.close());
  clearInterval(hangUp);
  app.server.closeAllConnections();
}
