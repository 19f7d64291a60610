import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectText } from '../support.js';

export function manualTests(visit, service) {
  test('is linked from the page, lists every page of the docs, and fits a phone', async () => {
    const page = await visit(service.url, { viewport: { width: 360, height: 640 } });
    await page.getByRole('link', { name: 'Manual', exact: true }).click();
    const contents = page.getByRole('navigation', { name: 'Contents' });
    await contents.getByRole('link', { name: 'The web page' }).click();
    await expectText(page.locator('article h1')).toBe('The web page');
    await page.waitForLoadState();
    const titles = readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => /^# (.*)/m.exec(readFileSync(`docs/${name}`, 'utf8'))[1].replaceAll('`', ''));
    expect(await contents.getByRole('link').allInnerTexts()).toEqual(expect.arrayContaining(titles));
    await expectText(contents.getByRole('link').nth(1)).toMatch(/^Tutorial/);
    const picture = page.locator('article img').first();
    expect(await picture.evaluate(({ naturalWidth }) => naturalWidth)).toBeGreaterThan(500);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('has no link or picture that leads nowhere', async () => {
    const addresses = new Set([`${service.url}/manual/`]);
    for (const address of addresses) {
      const response = await fetch(address);
      const text = await response.text();
      expect(response.status, address).toBe(200);
      if (!/\/manual\/(.*\.html)?$/.test(address)) continue;
      for (const [, link] of text.matchAll(/<(?:a|img|link|script) [^>]*(?:href|src)="([^"#]+)/g)) {
        const { href } = new URL(link, address);
        if (href.startsWith(`${service.url}/`)) addresses.add(href);
      }
    }
    expect(addresses).toContain(`${service.url}/manual/docs/images/page.png`);
  });
}
