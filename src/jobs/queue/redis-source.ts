import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { workerPath } from '../../tasks/pool/worker-path.js';
import type { QueueServerAddress } from './private-server.js';

const RESTART_MS = 500;

export interface RedisSource {
  url: string;
  source: 'REDIS_URL' | QueueServerAddress['source'];
  close(): Promise<void>;
}

interface QueueServer {
  child: ChildProcess;
  address: Promise<QueueServerAddress>;
  exited: Promise<void>;
}

/** The given Redis, else a private one in a child process. */
export async function findRedis(url: string | undefined, log: Logger): Promise<RedisSource> {
  if (url !== undefined) {
    log.info({ redis: 'REDIS_URL' }, `Queue: Redis at ${new URL(url).host}, from REDIS_URL`);
    return { url, source: 'REDIS_URL', close: async () => {} };
  }
  let server = startQueueServer();
  const address = await server.address;
  const description =
    address.source === 'redis-server'
      ? 'redis-server from PATH, as a child process'
      : 'the embedded js-redis-server; install Redis for more throughput';
  log.info({ redis: address.source }, `Queue: ${description}`);

  let isClosed = false;
  async function keepAlive(): Promise<void> {
    for (await server.exited; !isClosed; await server.exited) {
      log.warn('The private queue server has died, and is being started again');
      await sleep(RESTART_MS);
      if (isClosed) return;
      server = startQueueServer(address.url);
      server.address.catch((error) => log.warn(error.message));
    }
  }
  const kept = keepAlive();
  return {
    ...address,
    async close() {
      isClosed = true;
      if (server.child.connected) server.child.disconnect();
      await kept;
    },
  };
}

/** At `url`, if it takes the place of an earlier one. */
function startQueueServer(url?: string): QueueServer {
  // Detached, so that Ctrl-C reaches only the service, which stops its queue last.
  const child = fork(workerPath('queue-server'), { execArgv: [], detached: true });
  child.send({ url }, () => {});
  const exited = once(child, 'exit').then(
    ([_code, signal]) => {
      if (signal && child.pid) endGroup(child.pid);
    },
    () => {},
  );
  const address = Promise.race([
    once(child, 'message').then(([message]) => message as QueueServerAddress),
    exited.then(() => Promise.reject(new Error('The private queue server failed to start.'))),
  ]);
  return { child, address, exited };
}

/** A child that was killed had no chance to stop its redis-server. */
function endGroup(leader: number): void {
  try {
    process.kill(-leader, 'SIGKILL');
  } catch {
    // It had none.
  }
}
