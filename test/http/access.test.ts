import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bundlePieces } from '../../src/memory/bundle.js';
import { small, statusOf } from '../faults/support.js';
import { example } from '../reactions/support.js';
import { clientOf, form, refused } from '../support/client.js';
import { CLI, sharedFolder, useService } from '../support/service.js';

describe('with keys', () => {
  const KEYS = ['key-of-ada-5d1c', 'key-of-bo-77e0'];
  const service = useService({
    MESOPACK_API_KEYS: KEYS.join(', '),
    MESOPACK_LOG_LEVEL: 'debug',
    MESOPACK_THREADS: 1,
  });
  const clients = () => KEYS.map((key) => clientOf(service.url, { authorization: `Bearer ${key}` }));

  test('every route but the public ones needs one', async () => {
    const open = [];
    for (const [path, methods] of Object.entries((await service.json('/openapi.json')).paths)) {
      for (const method of Object.keys(methods)) {
        const response = await service.get(path, { method });
        if (response.status !== 401) open.push(path);
        else expect(response.headers.get('www-authenticate')).toBe('Bearer');
      }
    }
    expect(open.sort()).toEqual(['/healthz', '/readyz', '/recipes/schema']);
    expect([await statusOf(service, '/'), await statusOf(service, '/docs')]).toEqual([200, 200]);
  });

  test.each(['Bearer', 'Bearer key-of-ada', `Bearer ${KEYS}`, `Basic ${KEYS[0]}`, KEYS[0]])(
    '"%s" is not one',
    async (authorization) => {
      expect(await refused(service.get('/jobs', { headers: { authorization } }), 401)).toContain('API key');
    },
  );

  test("one key cannot see or touch another's jobs", async () => {
    const [ada, bo] = clients();
    const headers = { 'idempotency-key': 'same' };
    const submit = async (client) =>
      (await client.post('/reactions', example('ethanol.csv'), headers)).json();
    const job = await ada.until((await submit(ada)).id);
    const system = form([
      ['topology', 'a.top', example('ethanol.top')],
      ['coordinates', 'a.gro', example('ethanol.gro')],
    ]);
    for (const attempt of [
      ...Object.values(job.links).map((link) => bo.get(link)),
      bo.get(job.links.self, { method: 'DELETE' }),
      bo.post(`${job.links.self}/cancel`),
      bo.get(`/reactions/${job.id}/windows`),
      bo.post(`/reactions/${job.id}/select`),
      bo.post(`/reactions/${job.id}/apply`, system),
    ]) {
      expect(await refused(attempt, 404)).toBe('There is no such job.');
    }
    expect(await bo.json('/jobs')).toEqual({ total: 0, jobs: [] });
    expect((await submit(bo)).id).not.toBe(job.id);
    expect(await ada.json('/jobs')).toEqual({ total: 1, jobs: [job] });
    const applied = await ada.submit(`/reactions/${job.id}/apply`, system);
    expect((await ada.until(applied.id)).state).toBe('completed');
  });

  test('none reaches the log or the disk', async () => {
    const { job } = await clients()[0].pack(small);
    const record = readFileSync(join(service.data, 'jobs', job.id, 'job.json'), 'utf8');
    const written = JSON.stringify([service.log, record, readdirSync(join(service.data, 'index/owners'))]);
    expect(written).toContain('/recipes/pack');
    expect(written).not.toContain('key-of');
  });
});

describe('without keys', () => {
  const service = useService({ MESOPACK_ALLOWED_HOSTS: 'Lab.example', MESOPACK_THREADS: 1 });

  /** To our own loopback service, with headers that fetch would not let us set. */
  async function statusWith(headers, method = 'POST') {
    const path = method === 'POST' ? '/recipes/validate' : '/jobs';
    const sent = request(service.url + path, { method, headers });
    const [response] = await once(sent.end(method === 'POST' ? JSON.stringify(small) : ''), 'response');
    return response.resume().statusCode;
  }
  const host = 'localhost:3000';

  test.each([
    [200, 'curl', { 'content-type': 'application/x-www-form-urlencoded' }],
    [200, 'the page', { host, origin: `http://${host}`, 'sec-fetch-site': 'same-origin' }],
    [200, 'the page when it sends no referrer', { host, origin: 'null', 'sec-fetch-site': 'same-origin' }],
    [200, 'the page on IPv6', { host: '[::1]:3000', origin: 'http://[::1]:3000' }],
    [200, 'the page under an allowed name', { host: 'lab.example', origin: 'https://lab.example' }],
    [200, 'the page behind a proxy that replaces Host', { origin: 'https://lab.example' }],
    [403, 'another site', { host, origin: 'https://other.example', 'content-type': 'text/plain' }],
    [403, 'another port', { host, origin: 'http://localhost:8080' }],
    [403, 'another port of an allowed name', { host: 'lab.example', origin: 'http://lab.example:81' }],
    [403, 'a sandboxed page', { host, origin: 'null' }],
    [403, 'an embedding', { host, 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' }],
    [403, 'a rebound name', { host: 'other.example:3000', 'sec-fetch-site': 'same-origin' }],
    [403, 'a name that starts like ours', { host: 'localhost.other.example' }],
  ])('%i for %s', async (status, _who, headers) => {
    expect([await statusWith(headers), await statusWith(headers, 'GET')]).toEqual([status, status]);
  });

  test('a link from another site may be followed, but its form may not be sent', async () => {
    const headers = { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' };
    expect([await statusWith(headers, 'GET'), await statusWith(headers)]).toEqual([200, 403]);
  });

  test('no id or file name leaves its folder', async () => {
    for (const id of ['..%2Fstore.json', '%2e%2e%2Findex', '..%5Cindex', '%00'])
      await refused(service.get(`/jobs/${id}`, { method: 'DELETE' }), 404);
    const { job } = await service.pack(
      form([
        ['recipe', '../r.json', { ...small, name: '../../name' }],
        ['assets', '../../asset.sph', 'x'],
      ]),
    );
    const { headers } = await service.get(job.links.result);
    expect(headers.get('content-disposition')).not.toContain('/');
    expect(readdirSync(service.data).sort()).toEqual([
      'downloads',
      'index',
      'jobs',
      'scratch',
      'store.json',
      'tenants',
    ]);
  });

  test('a fault of the server shows no path or stack', async () => {
    const { job } = await service.pack(small);
    // Well formed, but no packing.
    writeFileSync(join(service.data, 'jobs', job.id, 'result-0.bin'), Buffer.concat(bundlePieces({})));
    expect(await refused(service.get(job.links.result), 500)).toBe(
      'Something went wrong in mesopack. The server log has the details.',
    );
  });
});

test.each([
  [{ HOST: '0.0.0.0' }, 'Set MESOPACK_API_KEYS'],
  [{ HOST: '::', MESOPACK_ALLOW_KEYLESS: 'false', MESOPACK_API_KEYS: ',' }, 'Set MESOPACK_API_KEYS'],
  [{ HOST: '0.0.0.0', MESOPACK_ALLOW_KEYLESS: 'true' }, 'store format 2'],
  [{ HOST: '0.0.0.0', MESOPACK_API_KEYS: 'secret' }, 'store format 2'],
  [{ MESOPACK_API_KEYS: 'two secret words' }, 'without spaces'],
  [{ REDIS_URL: 'redis://:secret/1@localhost' }, 'Expected a URL'],
  [{ MESOPACK_RETENTION: '30' }, 'with a unit'],
])('starting with %j says "%s", and no secret', (env, words) => {
  // A store from the future stops whatever passes the checks, before it listens.
  const MESOPACK_DATA = sharedFolder();
  writeFileSync(join(MESOPACK_DATA, 'store.json'), '{"version":2}');
  const { status, stderr } = spawnSync(process.execPath, [...CLI, 'serve'], {
    env: { ...env, MESOPACK_DATA },
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining(words)]);
  expect(stderr).not.toContain('secret');
});
