import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { describeIf } from './data.js';

const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export const describeWithRedis = (name, body) => describeIf(hasRedis, 'redis-server on PATH', name, body);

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
