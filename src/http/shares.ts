import type { FastifyInstance } from 'fastify';
import type { JobApi } from '../jobs/api/job-api.js';
import type { Share } from '../jobs/budget/share.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** The request's part of the budget. It closes when the response ends or the client leaves. */
    share: Share;
  }
}

/** After the guard has named the owner, and before any body is read. */
export function provideShares(app: FastifyInstance, jobs: JobApi): void {
  app.decorateRequest('share');
  app.addHook('preParsing', async (request, reply) => {
    const share = jobs.of({ owner: request.owner }).openShare();
    request.share = share;
    const { socket } = request.raw;
    const close = (): void => {
      socket.off('close', close);
      share.close();
    };
    // A response that waits behind another on its connection is not told when that closes.
    socket.setMaxListeners(0).once('close', close);
    reply.raw.once('close', close);
    if (socket.destroyed) close();
  });
}
