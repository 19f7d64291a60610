import { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { withTimeout } from '../timeouts.js';

/** Redis counts as unreachable when it takes longer than this. */
export const ANSWER_MS = 2000;
export const RETRY_MS = 500;

/** A client that keeps reconnecting, and the way to ask it without waiting long. */
export class RedisConnection {
  readonly client: Redis;
  /** Why the server will not give the database that the URL names. */
  refusal: Error | undefined;
  private readonly log: Logger;
  private readonly lastLogged = new Map<string, number>();
  private isAnswering = true;

  constructor(url: string, log: Logger) {
    this.log = log;
    this.client = new Redis(url, {
      // BullMQ's workers demand it. Other callers go through `ask`.
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      // Replaces a connection that died silently. It must outlast a worker's blocking read of 5 s.
      socketTimeout: 30_000,
      reconnectOnError: (error) => this.isWrongServer(error),
    })
      .setMaxListeners(0)
      .on('error', this.logError);
  }

  get isReady(): boolean {
    return this.client.status === 'ready' && this.isAnswering;
  }

  async ask<T>(question: () => Promise<T>): Promise<T> {
    if (!this.isReady) throw new Error('Redis is unreachable');
    return withTimeout(ANSWER_MS, question());
  }

  /**
   * True for one caller every `everyMs`, among all processes, and at once when Redis has been emptied.
   * Being a write, it also shows whether Redis would take a job.
   */
  async takeTurn(everyMs: number): Promise<boolean> {
    if (this.client.status !== 'ready') return false;
    try {
      const answer = await withTimeout(ANSWER_MS, this.client.set('mesopack:turn', '', 'PX', everyMs, 'NX'));
      this.isAnswering = true;
      return answer !== null;
    } catch (error) {
      this.isAnswering = false;
      this.logError(error as Error);
      return false;
    }
  }

  /** An outage repeats its errors many times a second. They are never logged whole: one may hold the password. */
  readonly logError = ({ message, name }: Error): void => {
    const now = Date.now();
    for (const [text, time] of this.lastLogged) if (now - time > 60_000) this.lastLogged.delete(text);
    if (this.lastLogged.has(message)) return;
    this.lastLogged.set(message, now);
    this.log.warn(`Queue: ${message || name}`);
  };

  /** Left alone, ioredis would stay with a primary that has become a replica, or carry on in database 0. */
  private isWrongServer({ message, command }: Error & { command?: { name: string } }): boolean {
    if (command?.name !== 'select') return /\bREADONLY\b/.test(message);
    if (message.startsWith('ERR'))
      this.refusal = new Error(
        `REDIS_URL: The server has no database ${this.client.options.db} (${message}).`,
      );
    return true;
  }
}
