import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../src/cli/main.js', import.meta.url));

export const KEYS = ['busy', 'quiet'];

/** A redis-server and any number of APIs and workers, on loopback, which all end with this process. */
export class Cluster implements AsyncDisposable {
  /** How often each job was logged as ended. */
  readonly endings = new Map<string, number>();
  readonly data: string;
  private readonly redisUrl: string;
  private readonly children = new Set<ChildProcess>();

  private constructor(data: string, redisUrl: string) {
    this.data = data;
    this.redisUrl = redisUrl;
    process.once('exit', () => {
      for (const child of this.children) child.kill('SIGKILL');
    });
  }

  static async start(): Promise<Cluster> {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');
    const cluster = new Cluster(await mkdtemp(join(tmpdir(), 'mesopack-soak-')), `redis://127.0.0.1:${port}`);
    const flags = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
    await cluster.launch('redis-server', flags, /(ready) to accept/i);
    return cluster;
  }

  /** An API's `ready` is its URL. */
  add(role: 'api' | 'worker'): Promise<{ child: ChildProcess; ready: string }> {
    const flags = ['--role', role, '--port', '0', '--threads', '1', '--stall-time', '5s'];
    const shared = ['--data', this.data, '--redis-url', this.redisUrl, '--api-keys', KEYS.join()];
    const readiness = /(?:listening at|Worker) ([^",]+)/;
    return this.launch(process.execPath, [CLI, 'serve', ...flags, ...shared], readiness);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all([...this.children].map((child) => child.kill('SIGKILL') && once(child, 'exit')));
    await rm(this.data, { recursive: true, force: true });
  }

  private launch(command: string, args: string[], readiness: RegExp): ReturnType<Cluster['add']> {
    const child = spawn(command, args, {
      cwd: tmpdir(),
      env: { PATH: process.env.PATH },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    this.children.add(child);
    return new Promise((resolve, reject) => {
      child.once('error', reject).once('exit', () => {
        this.children.delete(child);
        reject(new Error(`${command} ended`));
      });
      createInterface(child.stdout).on('line', (line) => {
        const ready = readiness.exec(line)?.[1];
        if (ready) resolve({ child, ready });
        const ended = /"job":"([^"]+)".*"Job ended"/.exec(line)?.[1];
        if (ended) this.endings.set(ended, (this.endings.get(ended) ?? 0) + 1);
      });
    });
  }
}

/** On Linux. */
export function residentMegabytes({ pid }: ChildProcess): number {
  return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}
