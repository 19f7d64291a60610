import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { describeIf } from './data.js';

/**
 * Node's arguments to run the command, tuned for a process that lives for seconds: V8 optimises only the hottest loops,
 * and collects a small young generation on one thread, so that it touches few fresh pages.
 */
export const CLI = [
  '--interrupt-budget=2000000',
  '--max-semi-space-size=1',
  '--no-parallel-scavenge',
  fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url)),
];

const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export const describeWithRedis = (name, body) => describeIf(hasRedis, 'redis-server on PATH', name, body);

export const temporaryFolder = (parent = tmpdir()) => mkdtempSync(join(parent, 'mesopack-test-'));

const MEMORY_DISK = '/dev/shm';
const hasRoomInMemory = () => {
  const { bavail, bsize } = statfsSync(MEMORY_DISK);
  return bavail * bsize > 2 ** 30;
};

/** In memory where there is room: a service flushes many small files, which is slow on a disk. */
export const dataFolder = () =>
  temporaryFolder(existsSync(MEMORY_DISK) && hasRoomInMemory() ? MEMORY_DISK : tmpdir());

/** The real command, as a process of its own on a free loopback port. `{ PATH: '' }` gives the embedded queue. */
export async function startService(env = {}, wrapper = []) {
  const data = env.MESOPACK_DATA ?? dataFolder();
  const [command, ...args] = [...wrapper, process.execPath, ...CLI, 'serve'];
  const child = spawn(command, args, {
    env: { PATH: process.env.PATH, PORT: '0', MESOPACK_THREADS: '2', MESOPACK_DATA: data, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  const log = [];
  let errors = '';
  child.stderr.on('data', (chunk) => {
    errors += chunk;
  });
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      log.push(JSON.parse(line));
      const ready = /^Server listening at (\S+)|^Worker ready/.exec(log.at(-1).msg);
      if (ready) resolve(ready[1]);
    });
    once(child, 'close').then(() => reject(new Error(`The service ended: ${errors}`)));
  });
  async function stop(signal = 'SIGTERM') {
    child.kill(signal);
    const [code] = await exited;
    if (!env.MESOPACK_DATA) rmSync(data, { recursive: true, force: true });
    return code;
  }
  return { ...clientOf(url), url, data, log, child, stop };
}

/** A service that ends with the test. */
export async function started(env, wrapper) {
  const service = await startService(env, wrapper);
  onTestFinished(() => service.stop());
  return service;
}

/** A data folder that outlives its services, but not the test. */
export function sharedFolder() {
  const folder = dataFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Waits for `read` to give what a matcher expects. The timeout only guards against hangs. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 50 });

/** One series of /metrics, such as `mesopack_queue_depth{lane="large"}`. */
export async function metric(client, series) {
  const lines = (await (await client.get('/metrics')).text()).split('\n');
  return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length));
}

/** The detail of the problem document that a request is expected to get. */
export async function refused(request, status) {
  const response = await request;
  const { detail } = await response.json();
  expect([response.status, response.headers.get('content-type')], detail).toEqual([
    status,
    expect.stringContaining('application/problem+json'),
  ]);
  return detail;
}

/** One service for a whole suite. The object is filled in before the first test. */
export function useService(env = {}) {
  const service = {};
  beforeAll(async () => {
    Object.assign(service, await startService(env));
  });
  afterAll(() => service.stop?.());
  return service;
}

/** One with the default settings, for all files that need no more. Their tests run at once, so each minds only its own jobs. */
export function sharedService() {
  const { url, data } = inject('service');
  return { ...clientOf(url), url, data };
}

export function clientOf(url, always = {}) {
  const get = (path, init) => fetch(url + path, { ...init, headers: { ...always, ...init?.headers } });
  const json = async (path) => (await get(path)).json();
  const post = (path, body, headers = {}) => {
    const isPlain = body?.constructor === Object || Array.isArray(body);
    return get(path, { method: 'POST', headers, body: isPlain ? JSON.stringify(body) : body });
  };

  async function* events(id) {
    const { body } = await get(`/jobs/${id}/events`);
    for await (const { event, data } of body
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream())) {
      yield { event, job: JSON.parse(data) };
    }
  }

  async function submit(path, body) {
    const response = await post(path, body);
    const job = await response.json();
    expect(response.status, job.detail).toBe(202);
    return job;
  }

  /** The job as it ended, or as soon as it passes `test`. */
  async function until(id, test = () => false) {
    let last = null;
    for await (const { job } of events(id)) {
      last = job;
      if (test(job)) break;
    }
    return last;
  }

  async function pack(body, seed = 1) {
    const job = await until((await submit(`/recipes/pack?seed=${seed}`, body)).id);
    expect(job.state, job.error?.detail).toBe('completed');
    return { job, result: await json(job.links.result) };
  }

  return { get, json, post, events, submit, until, pack };
}

/** `files` is a list of [field, file name, content]. */
export function form(files) {
  const body = new FormData();
  for (const [field, name, content] of files) {
    body.append(field, new Blob([content?.constructor === Object ? JSON.stringify(content) : content]), name);
  }
  return body;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A redis-server of the test's own, on loopback. */
export async function startRedis(port, ...options) {
  const child = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', '', ...options], {
    cwd: tmpdir(),
  });
  const exited = once(child, 'exit');
  await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => /ready to accept/i.test(line) && resolve());
    exited.then(() => reject(new Error('redis-server ended')));
  });
  const stop = (signal = 'SIGTERM') => child.kill(signal) && exited;
  return { url: `redis://127.0.0.1:${port}`, child, stop };
}
