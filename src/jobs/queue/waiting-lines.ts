/**
 * Round robin on two levels. Each key's parts wait in a sorted set, its line, and only the first
 * of each line are offered to the workers, in a queue that is first in, first out: so keys take
 * turns. Within a line each job starts one rank after the job before it, and its replicates follow
 * a rank apart: so jobs take turns.
 */
import type { ChainableCommander, Redis } from 'ioredis';
import type { Lane } from '../job.js';

/** Two, so that a line moves on even if a worker dies between taking a part and offering the next. */
const FIRST = 2;

/** The first parts of a line, around a change. */
export interface Front {
  before: string[];
  after: string[];
}

/** The parts that wait in one lane. */
export class WaitingLines {
  private readonly redis: Redis;
  /** Names a hash from each owner to the rank of its latest job. */
  private readonly ranks: string;

  constructor(redis: Redis, lane: Lane) {
    this.redis = redis;
    this.ranks = `mesopack:lines:${lane}`;
  }

  /** For the parts of one job. One that is in the line already keeps its rank. */
  async join(owner: string, parts: string[]): Promise<Front> {
    const { redis, ranks } = this;
    const [next, [, front = 0]] = await Promise.all([
      redis.hincrby(ranks, owner, 1),
      redis.zrange(this.lineOf(owner), 0, 0, 'WITHSCORES'),
    ]);
    // The replicates of earlier jobs may have taken the line further.
    const rank = Math.max(next, Number(front));
    if (rank > next) await redis.hset(ranks, owner, rank);
    const ranked = parts.flatMap((part, index) => [rank + index, part]);
    return this.change(owner, (batch, line) => batch.zadd(line, 'NX', ...ranked));
  }

  /** For a part that has had its turn already. */
  async putFirst(owner: string, part: string): Promise<void> {
    await Promise.all([
      this.redis.hincrby(this.ranks, owner, 0),
      this.redis.zadd(this.lineOf(owner), 0, part),
    ]);
  }

  leave(owner: string, parts: string[]): Promise<Front> {
    return this.change(owner, (batch, line) => batch.zrem(line, parts));
  }

  /** By owner. */
  lengths(): Promise<Map<string, number>> {
    return this.ofEach((line) => this.redis.zcard(line));
  }

  /** By owner. */
  parts(which: 'first' | 'all'): Promise<Map<string, string[]>> {
    return this.ofEach((line) => this.redis.zrange(line, 0, which === 'first' ? FIRST - 1 : -1));
  }

  private async ofEach<T>(read: (line: string) => Promise<T>): Promise<Map<string, T>> {
    const owners = await this.redis.hkeys(this.ranks);
    return new Map(
      await Promise.all(owners.map(async (owner) => [owner, await read(this.lineOf(owner))] as const)),
    );
  }

  /** In one transaction, so that exactly one caller sees each part come to the front. */
  private async change(
    owner: string,
    edit: (batch: ChainableCommander, line: string) => void,
  ): Promise<Front> {
    const line = this.lineOf(owner);
    const batch = this.redis.multi().zrange(line, 0, FIRST - 1);
    edit(batch, line);
    const replies = (await batch.zrange(line, 0, FIRST - 1).exec()) ?? [];
    const [before, , after] = replies.map(([error, reply]) => {
      if (error) throw error;
      return reply as string[];
    });
    return { before, after };
  }

  private lineOf(owner: string): string {
    return `${this.ranks}:${owner}`;
  }
}
