import { type Job, Queue, WaitingError, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { LANES, type Lane } from '../job.js';
import { allow, within } from '../timeouts.js';

/** Redis counts as unreachable when it takes longer than this. */
const ANSWER_MS = 2000;
const RETRY_MS = 500;
/** Keeps one job's replicates from holding up the connection. */
const MESSAGES_PER_BATCH = 20;

/** Asks for one part of a job. */
export interface QueueMessage {
  id: string;
  part: number;
}

/** Resolves to whether the part goes back to the head of its lane. If it throws, the message is dropped. */
export type Consumer = (message: QueueMessage) => Promise<{ handBack: boolean }>;

export interface Subscription {
  /** Takes no more messages. Unless forced, it waits for those in hand. */
  close(force: boolean): Promise<void>;
}

/** BullMQ, as far as the service uses it. Nothing here waits long for Redis. */
export class JobQueue {
  readonly connection: Redis;
  private readonly lanes: Record<Lane, Queue<QueueMessage>>;
  private readonly log: Logger;
  private readonly lastLogged = new Map<string, number>();
  private isAnswering = true;

  constructor(url: string, log: Logger) {
    this.log = log;
    this.connection = new Redis(url, {
      // BullMQ's workers demand it. Other callers go through `ask`.
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      // Replaces a connection that died silently. It must outlast a worker's blocking read of 5 s.
      socketTimeout: 30_000,
    })
      .setMaxListeners(0)
      .on('error', this.logError);
    const open = (lane: Lane): Queue<QueueMessage> =>
      new Queue<QueueMessage>(queueName(lane), { connection: this.connection }).on('error', this.logError);
    this.lanes = { small: open('small'), large: open('large') };
  }

  get isReady(): boolean {
    return this.connection.status === 'ready' && this.isAnswering;
  }

  /** Gives Redis a moment to connect. The service starts without it if need be. */
  warmUp(): Promise<void> {
    return allow(ANSWER_MS, Promise.all(LANES.map((lane) => this.lanes[lane].waitUntilReady())));
  }

  /**
   * True for one caller every `everyMs`, among all processes, and at once when Redis has been emptied.
   * Being a write, it also shows whether Redis would take a job.
   */
  async takeTurn(everyMs: number): Promise<boolean> {
    if (this.connection.status !== 'ready') return false;
    try {
      const answer = await within(ANSWER_MS, this.connection.set('mesopack:turn', '', 'PX', everyMs, 'NX'));
      this.isAnswering = true;
      return answer !== null;
    } catch (error) {
      this.isAnswering = false;
      this.logError(error as Error);
      return false;
    }
  }

  /** Adding a part that is already in the lane changes nothing. */
  async add(id: string, parts: number[], lane: Lane): Promise<void> {
    const messages = parts.map((part) => ({
      name: 'part',
      data: { id, part },
      // Lower goes first, so the replicates of different jobs take turns.
      opts: { jobId: `${id}_${part}`, priority: part, removeOnComplete: true, removeOnFail: true },
    }));
    while (messages.length > 0)
      await this.ask(() => this.lanes[lane].addBulk(messages.splice(0, MESSAGES_PER_BATCH)));
  }

  /** Drops the parts that are still waiting. A running one notices the job's ending in the store. */
  async withdraw(id: string, parts: number): Promise<void> {
    for (let part = 0; part < parts; part++)
      await this.ask(() => Promise.all(LANES.map((lane) => this.lanes[lane].remove(`${id}_${part}`))));
  }

  /** With plain commands, since a script is slow on the embedded server. */
  async countWaiting(lane: Lane): Promise<number> {
    const { wait, prioritized } = this.lanes[lane].keys;
    const counts = await this.ask(() =>
      Promise.all([this.connection.llen(wait), this.connection.zcard(prioritized)]),
    );
    return counts[0] + counts[1];
  }

  countRunning(lane: Lane): Promise<number> {
    return this.ask(() => this.connection.llen(this.lanes[lane].keys.active));
  }

  /** The jobs that have a part waiting or running. */
  async jobIds(): Promise<Set<string>> {
    const lists = LANES.map((lane) => this.lanes[lane].keys).flatMap(({ wait, prioritized, active }) => [
      this.ask(() => this.connection.lrange(wait, 0, -1)),
      this.ask(() => this.connection.zrange(prioritized, 0, -1)),
      this.ask(() => this.connection.lrange(active, 0, -1)),
    ]);
    return new Set((await Promise.all(lists)).flat().map((message) => message.split('_')[0]));
  }

  consume(
    lane: Lane,
    consumer: Consumer,
    { concurrency, stallMs }: { concurrency: number; stallMs: number },
  ): Subscription {
    const processor = async (queued: Job<QueueMessage>): Promise<void> => {
      if (!(await consumer(queued.data)).handBack) return;
      await this.ask(() => queued.moveToWait(queued.token));
      throw new WaitingError();
    };
    return new Worker(queueName(lane), processor, {
      connection: this.connection,
      concurrency,
      lockDuration: stallMs,
      stalledInterval: Math.ceil(stallMs / 3),
      // Deaths are counted in the store, which outlives Redis.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: RETRY_MS,
    })
      .on('error', this.logError)
      .on('failed', (queued, error) =>
        this.log.warn({ job: queued?.data.id }, `The job stays unfinished for now: ${error.message}`),
      );
  }

  private async ask<T>(question: () => Promise<T>): Promise<T> {
    if (!this.isReady) throw new Error('Redis is unreachable');
    return within(ANSWER_MS, question());
  }

  async close(): Promise<void> {
    await allow(RETRY_MS, Promise.all(LANES.map((lane) => this.lanes[lane].close())));
    this.connection.disconnect();
  }

  /** An outage repeats its errors many times a second. They are never logged whole: one may hold the password. */
  private readonly logError = ({ message, name }: Error): void => {
    const now = Date.now();
    for (const [text, time] of this.lastLogged) if (now - time > 60_000) this.lastLogged.delete(text);
    if (this.lastLogged.has(message)) return;
    this.lastLogged.set(message, now);
    this.log.warn(`Queue: ${message || name}`);
  };
}

function queueName(lane: Lane): string {
  return `mesopack-${lane}`;
}
