import { type Job, Queue, WaitingError, Worker } from 'bullmq';
import type { Logger } from 'pino';
import { type JobRecord, KEYLESS, LANES, type Lane } from '../job.js';
import { waitAtMost } from '../timeouts.js';
import { ANSWER_MS, RETRY_MS, type RedisConnection } from './redis-connection.js';
import { type Front, WaitingLines } from './waiting-lines.js';

/** The pauses between these tries come to about a minute. */
const TRIES = { attempts: 8, backoff: { type: 'exponential', delay: RETRY_MS } };

/** Asks for one part of a job. One that an earlier release queued has no owner. */
interface Message {
  id: string;
  part: number;
  owner?: string;
}

export interface Delivery extends Message {
  isLastTry: boolean;
}

/** Resolves to whether the part goes back to the head of its lane. If it throws, it is tried again after a pause. */
export type Consumer = (delivery: Delivery) => Promise<{ handBack: boolean }>;

export interface Subscription {
  /** Takes no more messages. Unless forced, it waits for those in hand. */
  close(force: boolean): Promise<void>;
}

/** BullMQ, as far as the service uses it, fed from the keys' waiting lines. Nothing here waits long for Redis. */
export class JobQueue {
  readonly redis: RedisConnection;
  private readonly lanes: Record<Lane, { lines: WaitingLines; queue: Queue<Message> }>;
  private readonly log: Logger;

  constructor(redis: RedisConnection, log: Logger) {
    this.redis = redis;
    this.log = log;
    const open = (lane: Lane): JobQueue['lanes'][Lane] => ({
      lines: new WaitingLines(redis.client, lane),
      queue: new Queue<Message>(`mesopack-${lane}`, { connection: redis.client }).on('error', redis.logError),
    });
    this.lanes = { small: open('small'), large: open('large') };
  }

  get isReady(): boolean {
    return this.redis.isReady;
  }

  /** Gives Redis a moment to connect. The service starts without it if need be. */
  warmUp(): Promise<void> {
    return waitAtMost(ANSWER_MS, Promise.all(LANES.map((lane) => this.lanes[lane].queue.waitUntilReady())));
  }

  /** Adding a part that is waiting already changes nothing. */
  add({ id, owner = KEYLESS }: JobRecord, parts: number[], lane: Lane): Promise<void> {
    const names = parts.map((part) => nameOf({ id, part }));
    return this.redis.ask(async () =>
      this.offer(lane, owner, arrivals(await this.lanes[lane].lines.join(owner, names))),
    );
  }

  /** Drops the parts that are still waiting. A running one notices the job's ending in the store. */
  async withdraw({ id, owner = KEYLESS, parts }: JobRecord): Promise<void> {
    const names = Array.from({ length: parts }, (_, part) => nameOf({ id, part }));
    const withdrawFrom = async (lane: Lane): Promise<void> => {
      const { lines, queue } = this.lanes[lane];
      const front = await lines.leave(owner, names);
      await this.offer(lane, owner, arrivals(front));
      for (const name of front.before) if (names.includes(name)) await queue.remove(name);
    };
    await this.redis.ask(() => Promise.all(LANES.map(withdrawFrom)));
  }

  /** Hands the first parts of every line to BullMQ, in case a process died before it had done so. */
  async offerFirstParts(): Promise<void> {
    for (const lane of LANES) {
      for (const [owner, names] of await this.redis.ask(() => this.lanes[lane].lines.parts('first')))
        await this.redis.ask(() => this.offer(lane, owner, names));
    }
  }

  /** By owner. */
  countWaiting(lane: Lane): Promise<Map<string, number>> {
    return this.redis.ask(() => this.lanes[lane].lines.lengths());
  }

  countRunning(lane: Lane): Promise<number> {
    return this.redis.ask(() => this.lanes[lane].queue.getActiveCount());
  }

  /** The jobs that have a part waiting or running. */
  async jobIds(): Promise<Set<string>> {
    const names: string[][] = [];
    // In the order in which a part moves, so that none slips between two looks.
    for (const { lines, queue } of Object.values(this.lanes)) {
      names.push(...(await this.redis.ask(() => lines.parts('all'))).values());
      names.push(
        await this.redis.ask(() => queue.getRanges(['waiting', 'prioritized', 'active', 'delayed'], 0, -1)),
      );
    }
    return new Set(names.flat().map((name) => messageOf(name).id));
  }

  consume(
    lane: Lane,
    consumer: Consumer,
    { concurrency, stallMs }: { concurrency: number; stallMs: number },
  ): Subscription {
    const { lines, queue } = this.lanes[lane];
    const processor = async (queued: Job<Message>): Promise<void> => {
      const { owner = KEYLESS } = queued.data;
      const name = nameOf(queued.data);
      // Not awaited, so that the part runs even if Redis has just gone. After a stall, any of the first may be unoffered.
      lines
        .leave(owner, [name])
        .then((front) => this.offer(lane, owner, front.before.includes(name) ? arrivals(front) : front.after))
        .catch(this.redis.logError);
      const isLastTry = queued.attemptsMade + 1 >= (queued.opts.attempts ?? 1);
      if (!(await consumer({ ...queued.data, isLastTry })).handBack) return;
      await this.redis.ask(() => lines.putFirst(owner, name).then(() => queued.moveToWait(queued.token)));
      throw new WaitingError();
    };
    return new Worker(queue.name, processor, {
      connection: this.redis.client,
      concurrency,
      lockDuration: stallMs,
      stalledInterval: Math.ceil(stallMs / 3),
      // Deaths are counted in the store, which outlives Redis.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: RETRY_MS,
    })
      .on('error', this.redis.logError)
      .on('failed', (queued, error) =>
        this.log.warn({ job: queued?.data.id }, `The job stays unfinished for now: ${error.message}`),
      );
  }

  async close(): Promise<void> {
    await waitAtMost(RETRY_MS, Promise.all(LANES.map((lane) => this.lanes[lane].queue.close())));
    this.redis.client.disconnect();
  }

  /** Offering a part that BullMQ has already changes nothing. */
  private async offer(lane: Lane, owner: string, names: string[]): Promise<void> {
    const options = { ...TRIES, removeOnComplete: true, removeOnFail: true };
    const { queue } = this.lanes[lane];
    await Promise.all(
      names.map((jobId) => queue.add('part', { ...messageOf(jobId), owner }, { ...options, jobId })),
    );
  }
}

function arrivals({ before, after }: Front): string[] {
  return after.filter((name) => !before.includes(name));
}

function nameOf({ id, part }: Message): string {
  return `${id}_${part}`;
}

function messageOf(name: string): Message {
  const [id, part] = name.split('_');
  return { id, part: Number(part) };
}
