import { execFileSync, spawnSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { limitOptions, settingOptions } from '../../src/cli/serve/options.js';
import { describeIf } from '../support/data.js';

const hasCompose = spawnSync('docker-compose', ['--version']).status === 0;

/** Empty, so that a developer's .env file plays no part. */
const unset = { MESOPACK_API_KEYS: '', MESOPACK_ALLOW_KEYLESS: '', MESOPACK_PUBLISH: '' };

function servicesWith(env) {
  const options = { env: { PATH: process.env.PATH, ...unset, ...env }, encoding: 'utf8' };
  return parse(execFileSync('docker-compose', ['config'], options)).services;
}

describeIf(hasCompose, 'docker-compose', 'the compose file', () => {
  let usual = null;
  beforeAll(() => {
    usual = servicesWith({});
  });

  test('shares a queue and a store, publishes only the API on loopback, and does not opt out of keys', () => {
    const { api, worker, redis } = usual;
    expect([api.volumes, api.environment.REDIS_URL]).toEqual([worker.volumes, worker.environment.REDIS_URL]);
    expect(JSON.stringify(api.ports)).toContain('127.0.0.1:3000:3000');
    expect([worker.ports, redis.ports]).toEqual([undefined, undefined]);
    expect(api.environment).toMatchObject({ MESOPACK_API_KEYS: '', MESOPACK_ALLOW_KEYLESS: 'false' });
    expect(redis.command.join(' ')).toContain('--maxmemory-policy noeviction');
  });

  test('builds no image tag twice', () => {
    const tags = Object.entries(usual).flatMap(([name, { build, image = name }]) => (build ? [image] : []));
    expect(tags.sort()).toEqual(['mesopack', 'worker']);
  });

  test('gives the keys to the API alone, and sets only variables that exist', () => {
    const { api, worker } = servicesWith({ MESOPACK_API_KEYS: 'a,b' });
    expect([api, worker].map(({ environment }) => environment.MESOPACK_API_KEYS)).toEqual(['a,b', undefined]);
    const known = Object.values({ ...settingOptions(), ...limitOptions() }).map(({ envVar }) => envVar);
    expect(known).toEqual(expect.arrayContaining(Object.keys({ ...api.environment, ...worker.environment })));
  });
});
