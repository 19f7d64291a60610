import { Waitlist } from './waitlist.js';

/** Of the budget: what is kept for small holders, and what one of them holds at most. */
const SMALL = { together: 1 / 8, each: 1 / 128 };

export interface Holder {
  readonly client: string;
  /** Only the budget changes it. */
  bytes: number;
}

/**
 * The memory of all requests in this process. A request reserves more as it learns what it needs, so all could
 * deadlock, and one that needs more than the budget would never run. So one at a time may exceed the budget.
 */
export class MemoryBudget {
  private readonly mostBytes: number;
  private readonly used = { small: 0, large: 0 };
  private readonly byClient = new Map<string, number>();
  private overdrawn: Holder | undefined;
  private readonly waitlist = new Waitlist<{ holder: Holder; bytes: number }>(
    ({ holder }) => this.byClient.get(holder.client) ?? 0,
    ({ holder, bytes }) => this.tryToGrow(holder, bytes),
  );

  constructor(mostBytes: number) {
    this.mostBytes = mostBytes;
  }

  get usedBytes(): number {
    return this.used.small + this.used.large;
  }

  /** Even a small request of this client might have to wait. */
  isSpentFor(client: string): boolean {
    return this.overdrawn !== undefined && !this.fits({ client, bytes: 0 }, SMALL.each * this.mostBytes);
  }

  grow(holder: Holder, bytes: number, signal: AbortSignal, onWait: () => void): Promise<void> {
    return this.waitlist.wait({ holder, bytes }, signal, onWait);
  }

  release(holder: Holder): void {
    if (holder.bytes === 0) return;
    this.resize(holder, 0);
    if (this.overdrawn === holder) this.overdrawn = undefined;
    this.waitlist.retry();
  }

  private tryToGrow(holder: Holder, bytes: number): boolean {
    if (bytes > 0 && !this.fits(holder, bytes)) {
      this.overdrawn ??= holder;
      if (this.overdrawn !== holder) return false;
    }
    this.resize(holder, holder.bytes + bytes);
    return true;
  }

  private fits(holder: Holder, bytes: number): boolean {
    const { used, mostBytes } = this;
    // So that no client can shut out another altogether.
    if (this.sizeOf((this.byClient.get(holder.client) ?? 0) + bytes) === 'small') return true;
    const kept = SMALL.together * mostBytes;
    if (this.sizeOf(holder.bytes + bytes) === 'small' && used.small + bytes <= kept) return true;
    return used.large + Math.max(used.small, kept) + bytes <= mostBytes;
  }

  private resize(holder: Holder, bytes: number): void {
    this.used[this.sizeOf(holder.bytes)] -= holder.bytes;
    this.used[this.sizeOf(bytes)] += bytes;
    this.byClient.set(holder.client, (this.byClient.get(holder.client) ?? 0) + bytes - holder.bytes);
    holder.bytes = bytes;
  }

  private sizeOf(bytes: number): 'small' | 'large' {
    return bytes <= SMALL.each * this.mostBytes ? 'small' : 'large';
  }
}
