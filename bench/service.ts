import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import type { Job } from '../src/jobs/job.js';

export interface Run {
  /** From the start of the upload to the event that says completed. */
  seconds: number;
  job: Job;
  progressEvents: number;
}

export const CLI = fileURLToPath(new URL('../src/cli/main.js', import.meta.url));

/** The real service, as a process of its own on loopback. */
export class Service implements AsyncDisposable {
  readonly url: string;
  private readonly pid: number | undefined;
  private readonly stop: () => Promise<void>;

  private constructor(url: string, pid: number | undefined, stop: () => Promise<void>) {
    this.url = url;
    this.pid = pid;
    this.stop = stop;
  }

  static async start(threads: number): Promise<Service> {
    const data = await mkdtemp(join(tmpdir(), 'mesopack-bench-'));
    const flags = ['--port', '0', '--threads', String(threads), '--data', data];
    const child = spawn(process.execPath, [CLI, 'serve', ...flags], {
      env: { PATH: process.env.PATH },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const kill = (): boolean => child.kill();
    process.once('exit', kill);
    const exited = once(child, 'exit');
    const url = await new Promise<string>((resolve, reject) => {
      createInterface(child.stdout).on('line', (line) => {
        const address = /Server listening at ([^"]+)/.exec(line);
        if (address) resolve(address[1]);
      });
      exited.then(() => reject(new Error('The service did not start')));
    });
    return new Service(url, child.pid, async () => {
      process.off('exit', kill);
      kill();
      await exited;
      await rm(data, { recursive: true, force: true });
    });
  }

  async run(path: string, body: string | Blob | FormData): Promise<Run> {
    const start = performance.now();
    const response = await fetch(this.url + path, { method: 'POST', body });
    if (response.status !== 202) throw new Error(await response.text());
    let job = (await response.json()) as Job;
    let progressEvents = 0;
    const stream = (await fetch(this.url + job.links.events)).body ?? new ReadableStream();
    for await (const { event, data } of stream
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream())) {
      job = JSON.parse(data);
      if (event === 'progress') progressEvents++;
    }
    if (job.state !== 'completed') throw new Error(`The job is ${job.state}: ${job.error?.detail}`);
    return { seconds: (performance.now() - start) / 1000, job, progressEvents };
  }

  /** Uncompressed, and to its last byte. */
  async download(path: string): Promise<{ seconds: number; bytes: number }> {
    const start = performance.now();
    const [response] = await once(get(this.url + path), 'response');
    if (response.statusCode !== 200) throw new Error(`${path} was answered with ${response.statusCode}`);
    let bytes = 0;
    for await (const chunk of response) bytes += chunk.length;
    return { seconds: (performance.now() - start) / 1000, bytes };
  }

  /** The most it has ever held, on Linux; elsewhere NaN. */
  async peakMegabytes(): Promise<number> {
    const status = await readFile(`/proc/${this.pid}/status`, 'utf8').catch(() => '');
    return Number(/VmHWM:\s+(\d+)/.exec(status)?.[1]) / 1024;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }
}
