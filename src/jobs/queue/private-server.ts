/**
 * A Redis that is private to one service: on loopback, behind a random password, with nothing on
 * disk. It runs in a process that watches its parent, so it ends even when that is killed.
 */
import { spawn } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { errorCode } from '../../input/error-code.js';

export interface QueueServerAddress {
  url: string;
  source: 'redis-server' | 'embedded';
}

const HOST = '127.0.0.1';

export async function hostQueueServer(): Promise<void> {
  process.on('disconnect', () => process.exit(0));
  process.on('SIGTERM', () => process.exit(0));
  if (!process.connected) return;
  const [{ url }] = await once(process, 'message');
  const earlier = url === undefined ? undefined : new URL(url);
  const password = earlier?.password ?? randomBytes(24).toString('hex');
  const wantedPort = Number(earlier?.port ?? 0);
  const nativePort = await startNative(password, wantedPort);
  const port = nativePort ?? (await startEmbedded(password, wantedPort));
  const address: QueueServerAddress = {
    url: `redis://:${password}@${HOST}:${port}`,
    source: nativePort === undefined ? 'embedded' : 'redis-server',
  };
  process.send?.(address);
}

/** The port, or nothing when there is no redis-server on PATH. */
async function startNative(password: string, wantedPort: number): Promise<number | undefined> {
  const probe = createServer();
  const port = await listen(probe, wantedPort);
  await once(probe.close(), 'close');

  const redis = spawn('redis-server', ['-'], { cwd: tmpdir(), stdio: ['pipe', 'pipe', 'inherit'] });
  try {
    await once(redis, 'spawn');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
  process.on('exit', () => redis.kill('SIGKILL'));
  // On standard input, where other users cannot read the password. The file name keeps a stray dump unread.
  const settings = [
    `bind ${HOST}`,
    `port ${port}`,
    `requirepass ${password}`,
    'save ""',
    `dbfilename ${randomUUID()}.rdb`,
  ];
  redis.stdin.end(settings.join('\n'));

  const output: string[] = [];
  for await (const line of createInterface(redis.stdout)) {
    output.push(line);
    if (!/ready to accept connections/i.test(line)) continue;
    redis.on('exit', () => process.exit(1));
    setImmediate(() => redis.stdout.resume());
    return port;
  }
  throw new Error(`redis-server did not start:\n${output.join('\n')}`);
}

async function startEmbedded(password: string, port: number): Promise<number> {
  const { createRedisCommandExecutor, RedisServerState, Resp2Server } = await import('js-redis-server/core');
  const redis = new Resp2Server({
    server: new RedisServerState({ requirepass: password }),
    executor: createRedisCommandExecutor(),
  });
  // Its own `listen` would open every interface.
  return listen(redis.server, port);
}

async function listen(server: Server, port: number): Promise<number> {
  await once(server.listen(port, HOST), 'listening');
  return (server.address() as AddressInfo).port;
}
