import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, inject, onTestFinished } from 'vitest';
import { clientOf } from './client.js';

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

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
