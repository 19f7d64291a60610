import { EventSourceParserStream } from 'eventsource-parser/stream';
import type { Fault } from '../../input/fault.js';
import { hasEnded, type Job } from '../../jobs/job.js';
import type { Problem } from '../../jobs/problem.js';
import { apiKey, askForKey } from './key.js';

export type ResultQuery = Record<string, string | number | boolean | undefined>;

const RECONNECT_MS = 1000;

/** The service said no, or something in front of it did. */
export class Refusal extends Error {
  readonly status: number;
  readonly faults: Fault[];

  constructor(status: number, { detail, errors }: Partial<Problem>) {
    super(detail ?? `The service answered with status ${status}.`);
    this.status = status;
    this.faults = errors ?? [{ path: '', message: this.message }];
  }
}

/** Paths are relative to the page, so that a proxy may serve both under any prefix. */
export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  for (;;) {
    const key = apiKey.peek();
    const headers: HeadersInit = key === null ? {} : { authorization: `Bearer ${key}` };
    const response = await fetch(path, { ...init, headers }).catch((error) => {
      throw init.signal?.aborted ? error : new Error('The service cannot be reached.');
    });
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    const hasOtherKey = response.status === 401 && (key !== apiKey.peek() || (await askForKey()));
    if (!hasOtherKey) throw new Refusal(response.status, problem);
  }
}

export async function getJson<T>(path: string, signal?: AbortSignal): Promise<T> {
  return (await request(path, { signal })).json();
}

export async function post<T>(path: string, body?: BodyInit, signal?: AbortSignal): Promise<T> {
  return (await request(path, { method: 'POST', body, signal })).json();
}

export function resultPath(id: string, query: ResultQuery): string {
  const given = Object.entries(query).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, `${value}`]],
  );
  return `jobs/${id}/result?${new URLSearchParams(given)}`;
}

/** Reports the job as it changes, and `undefined` while the connection is lost. EventSource cannot send a key. */
export async function followJob(id: string, signal: AbortSignal, report: (job?: Job) => void): Promise<void> {
  while (!signal.aborted) {
    try {
      const { body } = await request(`jobs/${id}/events`, { signal });
      const events = body
        ?.pipeThrough(new TextDecoderStream())
        .pipeThrough(new EventSourceParserStream())
        .getReader();
      for (let event = await events?.read(); event?.value; event = await events?.read()) {
        const job: Job = JSON.parse(event.value.data);
        report(job);
        if (hasEnded(job)) return;
      }
    } catch (error) {
      const isFinal = error instanceof Refusal && error.status < 500 && error.status !== 429;
      if (signal.aborted || isFinal) throw error;
    }
    report();
    await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
  }
}

/** A link cannot send a key either, so the file is fetched and then saved. */
export async function download(path: string): Promise<void> {
  const response = await request(path);
  const disposition = response.headers.get('content-disposition') ?? '';
  const encoded = /filename\*=UTF-8''([^;]+)/.exec(disposition)?.[1];
  const plain = /filename="?([^";]+)/.exec(disposition)?.[1];
  save(await response.blob(), encoded ? decodeURIComponent(encoded) : (plain ?? 'result'));
}

export function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
