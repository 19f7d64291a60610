import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyPluginAsync } from 'fastify';
import { listExamples } from '../examples.js';

const PACKAGE = dirname(createRequire(import.meta.url).resolve('#package'));
const PAGE = join(PACKAGE, 'dist/src/web');
const EXAMPLES = join(PACKAGE, 'examples');

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "connect-src 'self'",
    // Plots are fetched with the key and shown as blobs. The editor's marks are inline images.
    "img-src 'self' blob: data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
};

export const webRoutes: FastifyPluginAsync = async (app) => {
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers(HEADERS);
  });
  const files = { index: false, logLevel: 'warn' } as const;
  await app.register(fastifyStatic, { ...files, prefix: '/assets/', root: join(PAGE, 'assets') });
  await app.register(fastifyStatic, { ...files, prefix: '/examples/', root: EXAMPLES, decorateReply: false });
  await app.register(fastifyStatic, {
    ...files,
    prefix: '/manual/',
    root: join(PAGE, 'manual'),
    index: 'index.html',
    decorateReply: false,
  });

  const hidden = { schema: { hide: true } };
  app.get('/', hidden, (_request, reply) => reply.sendFile('index.html', PAGE));
  // Relative, so that it holds under a proxy's prefix.
  app.get('/manual', hidden, (_request, reply) => reply.redirect('manual/'));
  app.get('/examples/index.json', hidden, () => listExamples(EXAMPLES));
};
