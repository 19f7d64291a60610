import { setTimeout as sleep } from 'node:timers/promises';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import type { Job } from '../src/jobs/job.js';

export interface Upload {
  path: string;
  body: string | FormData;
}

/** One key at one API. */
export class Client {
  retries = 0;
  private readonly url: string;
  private readonly authorization: string;

  constructor(url: string, key: string) {
    this.url = url;
    this.authorization = `Bearer ${key}`;
  }

  fetch(path: string, init: RequestInit & { headers?: Record<string, string> } = {}): Promise<Response> {
    return fetch(this.url + path, {
      ...init,
      headers: { authorization: this.authorization, ...init.headers },
    });
  }

  async status(path: string, method = 'GET'): Promise<number> {
    const response = await this.fetch(path, { method });
    await response.arrayBuffer();
    return response.status;
  }

  async submit({ path, body }: Upload): Promise<Job> {
    const response = await this.fetch(path, { method: 'POST', body });
    if (response.status === 503) {
      this.retries++;
      await Promise.all([response.text(), sleep(1000 * Number(response.headers.get('retry-after')))]);
      return this.submit({ path, body });
    }
    if (response.status !== 202) throw new Error(await response.text());
    return (await response.json()) as Job;
  }

  /** The job as its stream last showed it. */
  async follow(job: Job, isEnough = (_job: Job) => false): Promise<Job> {
    const body = (await this.fetch(job.links.events)).body ?? new ReadableStream();
    let latest = job;
    for await (const { data } of body
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream())) {
      latest = JSON.parse(data);
      if (isEnough(latest)) break;
    }
    return latest;
  }

  /** The sum of the series with this name. */
  async metric(name: string): Promise<number> {
    const text = await (await this.fetch('/metrics')).text();
    const lines = text.matchAll(new RegExp(`^mesopack_${name}(?:\\{.*\\})? (.+)$`, 'gm'));
    return Array.from(lines, (line) => Number(line[1])).reduce((sum, value) => sum + value, 0);
  }
}
