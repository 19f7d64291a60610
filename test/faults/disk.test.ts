import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually, refused } from '../support/client.js';
import { describeIf } from '../support/data.js';
import { equalSpheres } from '../support/recipes.js';
import { sharedFolder, started } from '../support/service.js';
import { digest, makeSite, small, statusOf } from './support.js';

const PRIVATE_MOUNTS = ['unshare', '--map-root-user', '--mount'];
const canMount =
  spawnSync('unshare', [...PRIVATE_MOUNTS.slice(1), 'mount', '-t', 'tmpfs', 'tmpfs', '/tmp']).status === 0;

/** A service whose data folder is a disk of 2 MiB, which only it has mounted. */
async function onSmallDisk(env) {
  const MESOPACK_DATA = sharedFolder();
  const script = 'mount -t tmpfs -o size=2m tmpfs "$MESOPACK_DATA" && exec "$@"';
  const service = await started({ ...env, MESOPACK_DATA }, [...PRIVATE_MOUNTS, 'sh', '-c', script, 'sh']);
  const disk = `/proc/${service.child.pid}/root${MESOPACK_DATA}`;
  return { ...service, disk, filesOf: (id) => readdirSync(`${disk}/jobs/${id}`).sort() };
}

describeIf(canMount, 'unshare, to mount a tmpfs', 'a full disk', () => {
  test('fails the job or download that does not fit, and leaves no half of it', async () => {
    const service = await onSmallDisk({ MESOPACK_THREADS: 1 });
    const { id } = await service.submit('/recipes/pack', equalSpheres(150_000, 0.1));
    const { state, error } = await service.until(id);
    expect([state, error.detail]).toEqual(['failed', expect.stringContaining('disk is full')]);
    await eventually(() => service.filesOf(id)).toEqual([
      'input.bin',
      'job.json',
      'outcome.json',
      'progress-0.json',
    ]);

    const upload = `index,picked,recipe_steps,timespans,rates\n${' '.repeat(3e6)}`;
    expect(await refused(service.post('/reactions', upload), 503)).toContain('disk is full');
    const stored = await service.until((await service.submit('/recipes/pack', equalSpheres(30_000, 0.1))).id);
    expect(await refused(service.get(`${stored.links.result}?format=csv`), 503)).toContain('disk is full');
    expect(readdirSync(`${service.disk}/scratch`)).toEqual([]);
    expect((await service.json('/jobs')).total).toBe(2);
  });

  test('with no room even for its ending, a job waits for room and then completes', async () => {
    const site = makeSite({ MESOPACK_STALL_TIME: '1s' });
    const service = await onSmallDisk(site.env);
    const undisturbed = await digest(service, (await service.submit('/recipes/pack?seed=1', small)).id);
    site.hold();
    const { id } = await service.submit('/recipes/pack?seed=1', small);
    await service.until(id, ({ progress }) => progress.stage === 'store');
    expect(() => writeFileSync(`${service.disk}/ballast`, Buffer.alloc(3e6))).toThrow('ENOSPC');
    site.release();

    await eventually(() => service.log.some(({ msg }) => /stays unfinished/.test(msg))).toBe(true);
    expect(await refused(service.get('/readyz'), 503)).toContain('disk is full');
    expect(await refused(service.post('/recipes/pack', small), 503)).toContain('disk is full');
    expect(service.filesOf(id)).not.toContain('result-0.bin');
    rmSync(`${service.disk}/ballast`);
    expect(await digest(service, id)).toBe(undisturbed);
    expect(await statusOf(service, '/readyz')).toBe(200);
  });
});
