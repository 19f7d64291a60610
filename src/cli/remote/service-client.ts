import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, type Refusal } from '../../input/fault.js';
import { hasEnded, type Job } from '../../jobs/job.js';
import type { Problem } from '../../jobs/problem.js';
import type { InputFile, Submission } from '../../recipe/submission.js';
import { Failure } from '../common/failure.js';
import type { ShowProgress } from '../common/progress-bar.js';
import { printFaults } from '../common/terminal.js';

type Query = Record<string, string | number | boolean | undefined>;

export interface ServiceRequest {
  method?: 'POST';
  query?: Query;
  body?: FormData | string;
  signal?: AbortSignal;
}

const REFUSALS: Record<number, Refusal> = { 400: 'unreadable', 413: 'too-large', 422: 'invalid' };
const SLOWEST_POLL_MS = 250;
/** How long a busy service, or one that restarts during a job, is waited for. */
const PATIENCE_MS = 60_000;
/** How long a request may still take after Ctrl-C. */
const GRACE_MS = 30_000;

/** No answer, or only that of a proxy. */
class Unreachable extends Failure {}

/** Speaks to a mesopack service. Refused input comes back as the InputError that a local run would throw. */
export class ServiceClient {
  private readonly url: URL;
  private readonly headers: Record<string, string>;
  private readonly signal: AbortSignal;
  /** Follows `signal` late: a submission that is cut off may leave a job that nobody can cancel. */
  private readonly lateSignal: AbortSignal;

  constructor(url: URL, apiKey: string | undefined, signal: AbortSignal) {
    const key = apiKey?.trim();
    // Said here, since fetch would quote the key.
    if (key && /[^ -~]/.test(key)) throw new Error('The API key may hold only printable ASCII.');
    this.url = url;
    this.headers = key ? { authorization: `Bearer ${key}` } : {};
    // Within one machine, compressing a download takes longer than sending it.
    if (/^(localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname)) this.headers['accept-encoding'] = 'identity';
    this.signal = signal;
    const late = new AbortController();
    signal.addEventListener('abort', () => setTimeout(() => late.abort(), GRACE_MS).unref());
    this.lateSignal = late.signal;
  }

  async json<T>(route: string, request: ServiceRequest = {}): Promise<T> {
    const text = await (await this.send(route, request)).text().catch((error) => this.lost(error));
    try {
      return JSON.parse(text);
    } catch {
      throw new Failure(`${this.url} does not answer as a mesopack service does.`);
    }
  }

  /** Submits a job and waits for it to complete. If the wait is interrupted, the job is cancelled. */
  async run(route: string, request: ServiceRequest, show: ShowProgress): Promise<Job> {
    show({ stage: 'upload', fraction: 0 });
    const submitted = await this.submit(route, request);
    const job = await this.follow(submitted, show).catch(async (error) => {
      if (this.signal.aborted) await this.cancel(submitted);
      throw error;
    });
    if (job.error) throw errorOf(job.error, 'The job failed');
    if (job.state !== 'completed') throw new Failure(`Job ${job.id} was ${job.state} on the service.`);
    return job;
  }

  async *download({ id }: Job, query: Query): AsyncGenerator<Uint8Array> {
    const { body } = await this.send(`jobs/${id}/result`, { query });
    try {
      yield* body ?? [];
    } catch (error) {
      this.lost(error as Error);
    }
  }

  addressOf({ id }: Job): string {
    return new URL(`jobs/${id}`, this.url).href;
  }

  private async submit(route: string, request: ServiceRequest): Promise<Job> {
    try {
      return await this.json<Job>(route, { ...request, method: 'POST', signal: this.lateSignal });
    } catch (error) {
      const message = `${this.url} did not answer in time. A job may be left running there.`;
      if (this.lateSignal.aborted) printFaults('warning', [{ path: '', message }]);
      throw error;
    }
  }

  /** By polling, which outlasts a restart and passes proxies that hold streams back. */
  private async follow(submitted: Job, show: ShowProgress): Promise<Job> {
    let job = submitted;
    let heard = performance.now();
    for (let pause = 10; !hasEnded(job); pause = Math.min(1.5 * pause, SLOWEST_POLL_MS)) {
      show(job.progress);
      await sleep(pause, undefined, { signal: this.signal });
      try {
        job = await this.json<Job>(`jobs/${job.id}`);
        heard = performance.now();
      } catch (error) {
        if (!(error instanceof Unreachable)) throw error;
        if (performance.now() - heard > PATIENCE_MS)
          throw new Failure(`${error.message} The job may still finish, at ${this.addressOf(job)}.`);
        job = { ...job, progress: { ...job.progress, stage: 'offline' } };
      }
    }
    return job;
  }

  private async cancel(job: Job): Promise<void> {
    try {
      await this.send(`jobs/${job.id}/cancel`, { method: 'POST', signal: this.lateSignal });
    } catch (error) {
      const message = `${this.addressOf(job)} was not cancelled. ${(error as Error).message}`;
      printFaults('warning', [{ path: '', message }]);
    }
  }

  private async send(
    route: string,
    { query = {}, signal = this.signal, ...rest }: ServiceRequest,
  ): Promise<Response> {
    const url = new URL(route, this.url);
    for (const [key, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(key, String(value));
    for (let waited = 0; ; ) {
      // A redirect is not followed: it would take the user's files to an address that they did not give.
      const response = await fetch(url, { ...rest, signal, headers: this.headers, redirect: 'manual' }).catch(
        (error) => this.lost(error),
      );
      if (response.ok) return response;
      const pause = 1000 * Math.max(1, Number(response.headers.get('retry-after')));
      waited += pause;
      if (response.status !== 429 || !(waited <= PATIENCE_MS)) throw await this.refusalOf(response);
      await response.body?.cancel();
      await sleep(pause, undefined, { signal: this.signal });
    }
  }

  private async refusalOf(response: Response): Promise<Error> {
    const { status, headers } = response;
    const problem = (await response.json().catch(() => undefined)) as Problem | undefined;
    const lead = `${this.url} answered ${status}`;
    if (status === 401) return new Failure(`${lead}: give a valid key with --api-key or MESOPACK_API_KEY.`);
    if (headers.has('location')) return new Failure(`${lead}: it has moved to ${headers.get('location')}.`);
    if (status >= 502) return new Unreachable(`${lead}: ${problem?.detail ?? 'it is not available.'}`);
    return problem?.errors?.length ? errorOf(problem, lead) : new Failure(`${lead}.`);
  }

  private lost({ message, cause }: Error): never {
    const reason = cause as NodeJS.ErrnoException | undefined;
    throw new Unreachable(`${this.url} cannot be reached (${reason?.code ?? reason?.message ?? message}).`);
  }
}

/** A form with the files of each field. */
export function formOf(fields: Record<string, (InputFile | undefined)[]>): FormData {
  const form = new FormData();
  for (const [field, files] of Object.entries(fields))
    for (const file of files) if (file) form.append(field, new Blob([file.bytes]), file.name ?? field);
  return form;
}

export function requestOf({ recipe, config, assets, seed }: Submission): ServiceRequest {
  return { method: 'POST', query: { seed }, body: formOf({ recipe: [recipe], config: [config], assets }) };
}

function errorOf({ status, detail, errors }: Problem, lead: string): Error {
  return status in REFUSALS ? new InputError(REFUSALS[status], errors) : new Failure(`${lead}: ${detail}`);
}
