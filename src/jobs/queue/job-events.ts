import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Redis } from 'ioredis';
import { type Notice, parseNotice } from './notice.js';

/** Tells every process when to look at a job again. A notice may be lost: it is only a nudge. */
export class JobEvents {
  /** Emits each notice under its job's id, and under "any". */
  readonly notices = new EventEmitter<Record<string, [Notice]>>().setMaxListeners(0);
  private readonly sender = randomUUID();
  private readonly publisher: Redis | undefined;
  private readonly channel: string;
  private subscriber: Redis | undefined;

  /** With no connection, notices stay in this process. */
  constructor(publisher?: Redis) {
    this.publisher = publisher;
    // Channels ignore the database number.
    // Processes of earlier releases may be listening under this name.
    this.channel = `mesopack:news:${publisher?.options.db}`;
  }

  /** Starts to hear other processes. ioredis subscribes again whenever it reconnects. */
  async listen(): Promise<void> {
    // The publisher logs the same errors.
    this.subscriber = this.publisher?.duplicate().on('error', () => {});
    this.subscriber?.on('message', (_channel, text) => {
      const notice = parseNotice(text);
      if (notice && notice.sender !== this.sender) this.deliver(notice);
    });
    // A subscriber writes nothing, so only the publisher learns that its server has become a replica.
    this.publisher?.on('reconnecting', () => {
      if (this.subscriber?.status === 'ready') this.subscriber.disconnect(true);
    });
    await this.subscriber?.subscribe(this.channel);
  }

  announce(notice: Notice): void {
    this.deliver(notice);
    if (this.publisher?.status !== 'ready') return;
    this.publisher.publish(this.channel, JSON.stringify({ ...notice, sender: this.sender })).catch(() => {});
  }

  close(): void {
    this.subscriber?.disconnect();
  }

  private deliver(notice: Notice): void {
    this.notices.emit(notice.id, notice);
    this.notices.emit('any', notice);
  }
}
