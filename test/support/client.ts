import { EventSourceParserStream } from 'eventsource-parser/stream';
import { expect } from 'vitest';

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
