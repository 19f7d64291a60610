/** Keeps other sites away from a keyless service: against cross-site requests and DNS rebinding. */
import { isIP } from 'node:net';
import type { FastifyRequest } from 'fastify';
import { ProblemError } from '../jobs/problem.js';

/** Without keys, only the browser's own headers tell a user from a page that the user happens to have open. */
export function refuseOtherSites({ headers, method }: FastifyRequest, allowedHosts: string[]): void {
  const { host = 'localhost', origin } = headers;
  const name = hostnameOf(host) ?? '';
  // Anyone can point a name of their own at this machine, and their page then has the same origin.
  const isOurs =
    /(^|\.)localhost$/.test(name) || isIP(name.replace(/^\[|\]$/g, '')) || allowedHosts.includes(name);
  if (!isOurs) {
    throw new ProblemError(
      403,
      `This service has no API keys, so it does not answer to the name "${name}". List that in MESOPACK_ALLOWED_HOSTS.`,
    );
  }
  const site = headers['sec-fetch-site'];
  if (site === 'same-origin') return;
  const isLink = method === 'GET' && headers['sec-fetch-dest'] === 'document';
  const isForeignSite = (site === 'cross-site' || site === 'same-site') && !isLink;
  if (isForeignSite || (origin !== undefined && !isSameOrigin(origin, host, allowedHosts)))
    throw new ProblemError(403, 'This service has no API keys, so pages from other origins may not use it.');
}

function isSameOrigin(origin: string, host: string, allowedHosts: string[]): boolean {
  const page = URL.parse(origin);
  // A proxy may have put its own Host in place of the page's.
  const isProxied = page?.hostname !== hostnameOf(host) && allowedHosts.includes(page?.hostname ?? '');
  return page?.host === host.toLowerCase() || isProxied;
}

export function hostnameOf(host: string): string | undefined {
  return URL.parse(`http://${host}`)?.hostname;
}
