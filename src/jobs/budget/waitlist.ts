/** Claims that wait for something scarce. Those of the client that has least of it are tried first. */
export class Waitlist<Claim> {
  private readonly waiting = new Map<Claim, () => void>();
  private readonly heldBy: (claim: Claim) => number;
  private readonly tryToGrant: (claim: Claim) => boolean;

  constructor(heldBy: (claim: Claim) => number, tryToGrant: (claim: Claim) => boolean) {
    this.heldBy = heldBy;
    this.tryToGrant = tryToGrant;
  }

  /** Resolves once the claim is granted. `onWait` is called if that is not at once. */
  async wait(claim: Claim, signal: AbortSignal, onWait: () => void): Promise<void> {
    signal.throwIfAborted();
    if (this.tryToGrant(claim)) return;
    onWait();
    await new Promise<void>((resolve, reject) => {
      const giveUp = (): void => {
        this.waiting.delete(claim);
        reject(signal.reason);
      };
      signal.addEventListener('abort', giveUp);
      this.waiting.set(claim, () => {
        signal.removeEventListener('abort', giveUp);
        resolve();
      });
    });
  }

  /** To be called when something has been given back. */
  retry(): void {
    for (const [claim, resume] of [...this.waiting].sort(([a], [b]) => this.heldBy(a) - this.heldBy(b))) {
      if (!this.tryToGrant(claim)) continue;
      this.waiting.delete(claim);
      resume();
    }
  }
}
