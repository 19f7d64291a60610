import { LRUCache } from 'lru-cache';
import { setBy } from '../../input/setting.js';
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

/** The request on whose behalf files are fetched. */
export interface Requester {
  signal: AbortSignal;
  /** Waits until there is memory for this much more. If there is none, the signal aborts. */
  reserve(bytes: number): Promise<void>;
}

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

  readonly fetch = async (locations: string[], requester?: Requester): Promise<FetchedAsset[]> => {
    const late = AbortSignal.timeout(this.limits.milliseconds);
    const signal = requester ? AbortSignal.any([late, requester.signal]) : late;
    let total = 0;
    const count = async (bytes: number): Promise<void> => {
      total += bytes;
      if (total > this.limits.bytes) {
        const limit = `A recipe may fetch at most ${this.limits.bytes} bytes.`;
        throw new FetchRefused(limit + setBy('MESOPACK_MAX_FETCH'));
      }
      await requester?.reserve(bytes);
    };
    const waiting = locations.values();
    const fetched: FetchedAsset[] = [];
    const work = async (): Promise<void> => {
      for (const location of waiting) {
        const url = remoteUrl(location);
        if (!url) continue;
        const outcome = await this.download(url, count, signal).then(
          (bytes) => ({ bytes }),
          (error) => ({ failure: this.explain(error, url, late) }),
        );
        fetched.push({ location, ...outcome });
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    requester?.signal.throwIfAborted();
    return fetched;
  };

  private async download(
    url: URL,
    count: (bytes: number) => Promise<void>,
    signal: AbortSignal,
  ): Promise<Uint8Array> {
    const cached = this.cache.get(url.href);
    const chunks: Uint8Array[] = [];
    for await (const chunk of cached ? [cached] : ((await this.follow(url, signal)).body ?? [])) {
      await count(chunk.length);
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
      ? `Fetching took more than ${this.limits.milliseconds / 1000} s.${setBy('MESOPACK_MAX_FETCH_TIME')}`
      : `${url.host} could not be reached.`;
  }
}
