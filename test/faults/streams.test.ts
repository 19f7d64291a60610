import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { clientOf, eventually, metric, refused } from '../support/client.js';
import { small, useSite } from './support.js';

const { site, service } = useSite({ MESOPACK_HEARTBEAT: '200ms', MESOPACK_MAX_STREAMS: 20 });

async function withHeldJob() {
  site.hold();
  const { id, links } = await service.submit('/recipes/pack', small);
  await site.untilHeld(id);
  const request = `GET ${links.events} HTTP/1.1\r\nHost: localhost\r\n\r\n`;
  async function openSocket() {
    const socket = connect(new URL(service.url).port, '127.0.0.1').on('error', () => {});
    onTestFinished(() => socket.destroy());
    await new Promise((resolve) => socket.write(request, resolve));
    return socket;
  }
  return { id, links, openSocket, streams: () => metric(service, 'mesopack_open_streams') };
}

test('streams are limited, and clients that vanish give their places back', async () => {
  const { id, links, openSocket, streams } = await withHeldJob();
  for (let count = 0; count < 50; count++) (await openSocket()).resetAndDestroy();
  await eventually(streams).toBe(0);
  const sockets = await Promise.all(Array.from({ length: 20 }, openSocket));
  await eventually(streams).toBe(20);
  expect(await refused(service.get(links.events), 429)).toContain('20 (MESOPACK_MAX_STREAMS)');
  for (const [index, socket] of sockets.entries()) index % 2 ? socket.resetAndDestroy() : socket.end();
  await eventually(streams).toBe(0);
  site.release();
  expect((await service.until(id)).state).toBe('completed');
});

test('a client that stops reading is dropped', async () => {
  const { id, openSocket, streams } = await withHeldJob();
  // An event that no socket buffer holds.
  const path = `${site.data}/jobs/${id}/job.json`;
  const warnings = [{ path: '', message: 'x'.repeat(2e7) }];
  const { checksum: _, ...record } = JSON.parse(readFileSync(path, 'utf8'));
  writeFileSync(path, JSON.stringify({ ...record, warnings }));
  await once(await openSocket(), 'readable');
  await eventually(streams).toBe(0);
  site.release();
  await service.until(id);
});

test('behind a proxy that buffers unless told not to, heartbeats and events arrive', async () => {
  const { id, links } = await withHeldJob();
  const proxy = createServer(({ url }, response) => {
    get(service.url + url, async (upstream) => {
      response.writeHead(upstream.statusCode, upstream.headers);
      if (upstream.headers['x-accel-buffering'] === 'no') upstream.pipe(response);
      else response.end(Buffer.concat(await upstream.toArray()));
    });
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  onTestFinished(() => proxy.close().closeAllConnections());
  const client = clientOf(`http://127.0.0.1:${proxy.address().port}`);

  const { headers, body } = await client.get(links.events);
  expect(headers.get('cache-control')).toBe('no-cache, no-transform');
  let text = '';
  for await (const chunk of body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    // More than a silent stream is allowed.
    if (text.split(': heartbeat\n\n').length > 5) break;
  }
  expect(text).toMatch(/^event: progress\n.*(: heartbeat\n\n.*){5}/s);
  site.release();
  expect((await client.until(id)).state).toBe('completed');
});
