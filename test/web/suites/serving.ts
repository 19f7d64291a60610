import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { form } from '../../support/client.js';

export function servingTests(service) {
  test('the page comes with a policy that allows only its own files', async () => {
    const response = await service.get('/');
    const policy = response.headers.get('content-security-policy');
    expect(policy).toContain("default-src 'none'; script-src 'self'; style-src 'self'");
    expect(policy).not.toMatch(/unsafe|\*|http/);
    const linked = (await response.text()).match(/assets\/[\w.]+/g);
    expect(linked).toHaveLength(3);
    for (const path of linked) expect((await service.get(`/${path}`)).status).toBe(200);
    expect(await (await service.get('/assets/licences.txt')).text()).toContain('three.js authors');
  });

  test('the Docker build is given all that the build reads', () => {
    const ignored = readFileSync('.dockerignore', 'utf8').split('\n');
    const lists = readFileSync('scripts/ensure-built.js', 'utf8').match(/(?<=sources = |stamp', )\[.*?\]/g);
    const inputs = lists.join().match(/(?<=')[\w.-]+(?=')/g);
    expect(inputs).toContain('docs');
    expect(inputs.filter((input) => ignored.includes(input))).toEqual([]);
  });

  test.each(['/assets/absent.js', '/assets/', '/examples/..%2Fpackage.json', '/examples/virus'])(
    '%s is refused with a problem document',
    async (path) => {
      const response = await service.get(path);
      expect([403, 404]).toContain(response.status);
      expect(response.headers.get('content-type')).toContain('application/problem+json');
    },
  );

  test('every example in the folder is listed with a picture, and packs in full without a warning', async () => {
    const examples = await service.json('/examples/index.json');
    const inFolder = readdirSync('examples').filter(
      (name) => !['previews', 'wwpdb', 'reactions', 'tutorial'].includes(name),
    );
    expect(examples.map(({ name }) => name)).toEqual([
      ...inFolder.map((name) => name.replace('.json', '')),
      'ethanol',
    ]);
    for (const { name, kind, files, preview } of examples) {
      expect((await service.get(`/examples/${preview}`)).headers.get('content-type'), name).toMatch(/^image/);
      if (kind !== 'recipe') continue;
      const parts = files.map((path, at) => [
        at === 0 ? 'recipe' : 'assets',
        path,
        readFileSync(`examples/${path}`),
      ]);
      const job = await service.until((await service.submit('/recipes/pack?seed=1', form(parts))).id);
      expect(job.state, name).toBe('completed');
      expect(job.warnings, name).toEqual([]);
      expect(job.summary.placed, name).toBe(job.summary.requested);
    }
  });
}
