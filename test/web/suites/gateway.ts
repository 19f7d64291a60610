import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { pipeline } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { example } from '../../reactions/support.js';
import { boxOf, equalSpheres } from '../../support/recipes.js';
import { button, downloadAs, drop, expectText, look } from '../support.js';

const KEY = 'open-sesame';
const PUBLIC = /^\/($|assets\/|examples\/)/;

/** Serves the service under /lab/, to those who have the key. */
async function startGateway(service) {
  const refusals = [];
  const server = createServer((incoming, outgoing) => {
    const { url, method, headers } = incoming;
    const path = url.replace(/^\/lab/, '');
    if (path === url || (!PUBLIC.test(path) && headers.authorization !== `Bearer ${KEY}`)) {
      refusals.push(url);
      incoming.resume().on('end', () => outgoing.writeHead(401).end('{"detail": "A key is needed."}'));
      return;
    }
    const onward = request(service.url + path, { method, headers }, (answer) =>
      pipeline(answer, outgoing.writeHead(answer.statusCode, answer.headers), () => {}),
    );
    pipeline(incoming, onward, () => {});
    onward.on('error', () => outgoing.destroy());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { server, refusals, url: `http://127.0.0.1:${server.address().port}/lab/` };
}

async function giveKey(page, key) {
  await page.getByLabel('API key').fill(key);
  await page.keyboard.press('Enter');
}

export function gatewayTests(visit, service) {
  test('asks for a key once, and sends it with every request of both flows', async () => {
    const { url, refusals } = await startGateway(service);
    const page = await visit(url, { refused: /401/ });
    await page.getByLabel('Seed').fill('1');
    await drop(page, { 'balls.json': boxOf(40, { ball: { radius: 4, count: 10, color: [1, 0, 0] } }) });
    await button(page, 'Not now').click();
    await expectText(page.locator('.verdict')).toContain('A key is needed.');
    await button(page, 'Pack').click();
    await giveKey(page, 'wrong');
    await page.getByText('That key was not accepted.').waitFor();
    await giveKey(page, KEY);
    expect((await look(page)).red.pixels).toBeGreaterThan(1000);
    await expectText(page.locator('.verdict')).toContain('Ready');

    refusals.length = 0;
    await page.reload();
    expect(JSON.parse((await downloadAs(page, 'JSON')).bytes).ingredients[0].placed).toBe(10);
    await drop(page, { 'ethanol.csv': example('ethanol.csv') });
    expect((await look(page, '.plot img')).green.pixels).toBeGreaterThan(100);
    await button(page, 'Draw').click();
    await expectText(page.locator('.outcome')).toContain('Reaction');
    await button(page, 'Recent jobs').click();
    await expectText(page.locator('.menu a').first()).toContain('ethanol');
    expect(refusals).toEqual([]);

    const link = page.url();
    await Promise.all([page.waitForEvent('load'), button(page, 'Forget key').click()]);
    await page.goto(link);
    await page.getByLabel('Remember it').check();
    await giveKey(page, KEY);
    await expectText(page.locator('.heading')).toContain('5 reactions');
    const later = await visit(link, { isReturning: true });
    await expectText(later.locator('.heading')).toContain('5 reactions');
  });

  test('picks a broken event stream up again', async () => {
    const { url, server } = await startGateway(service);
    const page = await visit(url, { refused: /401|ERR_INCOMPLETE_CHUNKED_ENCODING/ });
    const { id } = await service.submit('/recipes/pack?seed=1', {
      ...equalSpheres(200_000, 0.37),
      options: { number_of_packings: 50 },
    });
    await page.goto(`${url}#/jobs/${id}`);
    await giveKey(page, KEY);
    await button(page, 'Cancel').waitFor();
    server.closeAllConnections();
    await service.post(`/jobs/${id}/cancel`);
    await expectText(page.locator('.heading')).toContain('cancelled');
  });
}
