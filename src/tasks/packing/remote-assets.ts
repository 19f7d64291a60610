import { LRUCache } from 'lru-cache';
import { remoteUrl } from '../../recipe/assets/location.js';
import type { FetchedAsset } from '../../recipe/submission.js';

export interface RemoteLimits {
  /** Of all the files that one reading of a recipe asks for. */
  bytes: number;
  milliseconds: number;
}

export const DEFAULT_REMOTE_LIMITS: RemoteLimits = { bytes: 256 * 2 ** 20, milliseconds: 60_000 };
const MOST_REDIRECTS = 5;
const AT_ONCE = 4;
const CACHE_MS = 60 * 60_000;

/** Its message is fit for the user. */
class FetchRefused extends Error {}

/** Fetches a recipe's remote assets, from allowed hosts only. */
export class RemoteAssets {
  private readonly hosts: Set<string>;
  private readonly limits: RemoteLimits;
  private readonly cache = new LRUCache<string, Uint8Array>({
    maxSize: 256 * 2 ** 20,
    sizeCalculation: (bytes) => bytes.length + 1,
    ttl: CACHE_MS,
  });

  /** A host may name a port. Without one, any port of it is allowed. */
  constructor(hosts: string[], limits = DEFAULT_REMOTE_LIMITS) {
    this.hosts = new Set(hosts.map((host) => host.toLowerCase()));
    this.limits = limits;
  }

  readonly fetch = async (locations: string[]): Promise<FetchedAsset[]> => {
    const signal = AbortSignal.timeout(this.limits.milliseconds);
    const budget = { bytes: this.limits.bytes };
    const waiting = locations.values();
    const fetched: FetchedAsset[] = [];
    const work = async (): Promise<void> => {
      for (const location of waiting) {
        const url = remoteUrl(location);
        if (!url) continue;
        const outcome = await this.download(url, budget, signal).then(
          (bytes) => ({ bytes }),
          (error) => ({ failure: this.explain(error, url, signal) }),
        );
        fetched.push({ location, ...outcome });
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    return fetched;
  };

  private async download(url: URL, budget: { bytes: number }, signal: AbortSignal): Promise<Uint8Array> {
    const cached = this.cache.get(url.href);
    const chunks: Uint8Array[] = [];
    for await (const chunk of cached ? [cached] : ((await this.follow(url, signal)).body ?? [])) {
      budget.bytes -= chunk.length;
      if (budget.bytes < 0) throw new FetchRefused(`A recipe may fetch at most ${this.limits.bytes} bytes.`);
      chunks.push(chunk);
    }
    if (cached) return cached;
    const bytes = new Uint8Array(Buffer.concat(chunks));
    this.cache.set(url.href, bytes);
    return bytes;
  }

  private async follow(first: URL, signal: AbortSignal): Promise<Response> {
    let url = first;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      if (!this.allows(url)) {
        const lead =
          redirects > 0 ? `It redirects to ${url.host}, which` : `Send it with the recipe: ${url.host}`;
        throw new FetchRefused(`${lead} is not in MESOPACK_ASSET_HOSTS.`);
      }
      const response = await fetch(url, { redirect: 'manual', signal });
      if (response.ok) return response;
      await response.body?.cancel();
      const next = response.status >= 300 && response.status < 400 && response.headers.get('location');
      if (!next) throw new FetchRefused(`${url.host} answered ${response.status}.`);
      url = new URL(next, url);
    }
    throw new FetchRefused(`It redirects more than ${MOST_REDIRECTS} times.`);
  }

  private allows({ protocol, hostname, port }: URL): boolean {
    if (protocol !== 'https:' && protocol !== 'http:') return false;
    return (
      this.hosts.has(hostname) || this.hosts.has(`${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`)
    );
  }

  private explain(error: unknown, url: URL, signal: AbortSignal): string {
    if (error instanceof FetchRefused) return error.message;
    return signal.aborted
      ? `Fetching took more than ${this.limits.milliseconds / 1000} s.`
      : `${url.host} could not be reached.`;
  }
}
