import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, onTestFinished } from 'vitest';
import { eventually } from '../support/client.js';
import { boxOf, equalSpheres } from '../support/recipes.js';
import { startRedis } from '../support/redis.js';
import { dataFolder, freePort, sharedFolder, useService } from '../support/service.js';

export const small = boxOf(20, { ball: { radius: 1, count: 50 } });
/** Takes over a minute, so it is still running whenever a test looks. */
export const endless = equalSpheres(1_000_000, 0.5);
/** See saboteur.cjs for the names. */
export const striking = (name) => ({ ...small, name });
export const replicated = (recipe, count) => ({ recipe, config: { number_of_packings: count } });

export const SABOTEUR = `--require "${fileURLToPath(new URL('saboteur.cjs', import.meta.url))}"`;

export const holdThreads = (data) => writeFileSync(join(data, 'hold-threads'), '');
export const releaseThreads = (data) => rmSync(join(data, 'hold-threads'), { force: true });

/** From this fraction of the file on. */
export function zeroBlock(path, fraction) {
  const bytes = readFileSync(path);
  const start = Math.floor(fraction * bytes.length);
  writeFileSync(path, bytes.fill(0, start, Math.min(start + 4096, bytes.length)));
}

/** A data folder, the settings of sabotaged services on it, and a way to stop their jobs half-way. */
export function makeSite(settings = {}, data = sharedFolder()) {
  const HOLD = join(data, 'hold');
  const filesOf = (id) => readdirSync(join(data, 'jobs', id)).sort();
  return {
    data,
    env: {
      MESOPACK_DATA: data,
      MESOPACK_THREADS: 1,
      MESOPACK_GRACE_TIME: '0',
      NODE_OPTIONS: SABOTEUR,
      HOLD,
      ...settings,
    },
    filesOf,
    hold: () => writeFileSync(HOLD, ''),
    release: () => rmSync(HOLD),
    untilHeld: (id, parts = 1) =>
      eventually(() => filesOf(id).filter((name) => /^result.*tmp$/.test(name)).length).toBe(parts),
  };
}

/** One site and its service for a whole suite. */
export function useSite(settings) {
  const site = makeSite(settings, dataFolder());
  // Hooks run in reverse, so the service has stopped by then.
  afterAll(() => rmSync(site.data, { recursive: true, force: true }));
  return { site, service: useService(site.env) };
}

/** A site with a redis-server of its own. */
export async function makeCluster(settings = {}) {
  const port = await freePort();
  const cluster = makeSite({
    REDIS_URL: `redis://127.0.0.1:${port}`,
    MESOPACK_STALL_TIME: '2s',
    ...settings,
  });
  onTestFinished(() => cluster.redis.stop('SIGKILL'));
  return Object.assign(cluster, {
    redis: await startRedis(port),
    as: (role, more) => ({ ...cluster.env, MESOPACK_ROLE: role, ...more }),
    async startRedisAgain() {
      cluster.redis = await startRedis(port);
    },
  });
}

/** Of the download, once the job has completed. */
export async function digest(client, id, query = '') {
  const job = await client.until(id);
  expect(job.state, job.error?.detail).toBe('completed');
  const response = await client.get(job.links.result + query);
  expect(response.status).toBe(200);
  return createHash('sha256')
    .update(await response.text())
    .digest('hex');
}

export const statusOf = async (client, path) => (await client.get(path)).status;

export const endingsOf = (id, ...services) =>
  services.flatMap(({ log }) => log.filter(({ job, msg }) => job === id && msg === 'Job ended'));

export function childrenOf(pid) {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && statOf(name)?.[1] === String(pid))
    .map(Number);
}

export const isAlive = (pid) => !['Z', undefined].includes(statOf(pid)?.[0]);

/** The fields after the command's name: its state, its parent and so on. */
function statOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  } catch {
    return undefined;
  }
}
