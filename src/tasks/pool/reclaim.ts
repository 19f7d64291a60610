/**
 * V8 does not count shared buffers as memory pressure, and one is freed only when every thread that
 * saw it has collected its garbage. Left alone, a quiet service would keep each finished job's grid.
 */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { BroadcastChannel } from 'node:worker_threads';

/** How far the process may grow before a collection: while jobs keep coming, and once they stop. */
const GROWTH_BYTES = { busy: 512 * 2 ** 20, idle: 64 * 2 ** 20 };
const IDLE_MS = 2000;

let idleTimer: NodeJS.Timeout | undefined;
let channel: BroadcastChannel | undefined;
let collect: (() => void) | undefined;
/** Since the last collection of each kind. One in busy times frees little, so it says nothing of the size at rest. */
const lowestBytes = { busy: Number.POSITIVE_INFINITY, idle: Number.POSITIVE_INFINITY };

export function listenForReclaim(): BroadcastChannel {
  channel ??= new BroadcastChannel('mesopack:reclaim').unref();
  channel.onmessage = collectGarbage;
  return channel;
}

/** To be called when a task ends. Has every thread collect, if the process has grown enough to make that worth a pause. */
export function reclaimMemory(): void {
  reclaimIfGrown('busy');
  idleTimer ??= setTimeout(() => reclaimIfGrown('idle'), IDLE_MS).unref();
  idleTimer.refresh();
}

function reclaimIfGrown(when: 'busy' | 'idle'): void {
  const bytes = residentBytes();
  if (bytes === undefined) return;
  lowestBytes.busy = Math.min(lowestBytes.busy, bytes);
  lowestBytes.idle = Math.min(lowestBytes.idle, bytes);
  if (bytes - lowestBytes[when] < GROWTH_BYTES[when]) return;
  lowestBytes[when] = bytes;
  listenForReclaim().postMessage(null);
  collectGarbage();
}

/** Linux reads it from a file, which takes a descriptor that may not be there. */
function residentBytes(): number | undefined {
  try {
    return process.memoryUsage.rss();
  } catch {
    return undefined;
  }
}

function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
}
