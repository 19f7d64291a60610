import { createHash, scrypt, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { promisify } from 'node:util';
import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import { ProblemError } from '../jobs/problem.js';
import { hostnameOf, refuseOtherSites } from './same-origin.js';
import type { HttpSettings } from './settings.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Stands for the client's key in the store. Absent on a keyless service. */
    owner?: string;
  }
  interface FastifyContextConfig {
    /** Needs no key. */
    public?: boolean;
    /** Does not count towards the request rate. */
    unmetered?: boolean;
  }
}

/** Lets only rightful clients at the routes of `app`, before any body is read. */
export async function guard(app: FastifyInstance, settings: HttpSettings): Promise<void> {
  const { apiKeys, requestsPerMinute } = settings;
  const allowedHosts = settings.allowedHosts.map((host) => hostnameOf(host) ?? host);
  const ownerOf = await openKeyring(apiKeys);
  await app.register(rateLimit, {
    global: false,
    max: requestsPerMinute,
    timeWindow: 60_000,
    keyGenerator: ({ owner, ip }) => owner ?? ip,
  });
  const meter = app.createRateLimit();

  app.decorateRequest('owner');
  app.addHook('onRequest', async (request, reply) => {
    const { config } = request.routeOptions;
    if (config.public) return;
    if (apiKeys.length === 0) refuseOtherSites(request, allowedHosts);
    request.owner = ownerOf(request.headers);
    const isUnauthorised = apiKeys.length > 0 && request.owner === undefined;
    // Requests without a valid key are metered everywhere, which slows the guessing of keys.
    const usage = isUnauthorised || !config.unmetered ? await meter(request) : undefined;
    if (usage && !usage.isAllowed && usage.isExceeded) {
      reply.header('retry-after', usage.ttlInSeconds);
      const limit = `the limit is ${requestsPerMinute} a minute (MESOPACK_MAX_REQUESTS_PER_MINUTE)`;
      throw new ProblemError(429, `Too many requests: ${limit}.`);
    }
    if (isUnauthorised)
      throw new ProblemError(401, 'Send a valid API key, as "Authorization: Bearer <key>".');
  });
}

/** Gives a function that names the owner of a request's key. */
async function openKeyring(keys: string[]): Promise<(headers: IncomingHttpHeaders) => string | undefined> {
  const digestOf = (key: string): Buffer => createHash('sha256').update(key).digest();
  const stretch = promisify<string, string, number, Buffer>(scrypt);
  const known = await Promise.all(
    keys.map(async (key) => ({
      digest: digestOf(key),
      // Part of the store's format. A slow digest, so that a backup does not give weak keys away.
      owner: (await stretch(key, 'mesopack owner', 16)).toString('hex'),
    })),
  );
  return ({ authorization = '' }) => {
    const offered = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (offered === undefined) return undefined;
    const digest = digestOf(offered);
    // Every key is compared, so the time taken says nothing about which one matched.
    return known.filter((key) => timingSafeEqual(key.digest, digest))[0]?.owner;
  };
}
