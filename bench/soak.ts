/** Mixed jobs through two APIs, with downloads, abandoned requests and damage, while workers are killed at random. */
import { once } from 'node:events';
import { readdir } from 'node:fs/promises';
import { availableParallelism, cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../src/geometry/random.js';
import { duration } from './measure.js';
import { Client } from './soak-client.js';
import { Cluster, KEYS, residentMegabytes } from './soak-cluster.js';
import { mixOfOrders, type Order, REACTIONS_CSV, spheres } from './soak-load.js';

const JOBS = Number(process.argv[2] ?? 5000);
const STREAMS = 200;
/** More than the streams, since a client has none open while it submits and downloads. */
const CLIENTS = 300;
const MOST_MINUTES = 40;
/** For each of two workers, from the moment that it is ready. */
const MEAN_KILL_GAP_MS = 3000;
const ROUNDS = 3;
/** Long enough for a service to end its spare threads and collect its garbage. */
const REST_MS = 35_000;
/** Of memory at rest, from the first round to the last. */
const MOST_GROWTH = 1.3;
const MOST_CANCEL_SECONDS = 1;

process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));
setTimeout(() => {
  console.error(`Some jobs had not ended after ${MOST_MINUTES} minutes.`);
  process.exit(1);
}, MOST_MINUTES * 60_000).unref();

await using cluster = await Cluster.start();
const roles = ['api', 'api', 'worker', 'worker', 'worker'] as const;
// One worker is never killed, so that its memory means something.
const [one, two, survivor, ...victims] = await Promise.all(roles.map((role) => cluster.add(role)));
// One key brings the load. The other sends one small job at a time.
const [busy, quiet] = KEYS.map((key) => [one, two].map(({ ready }) => new Client(ready, key)));

/** Submits at one API and follows at the other. The time is from submission to the ending. */
async function run(
  order: Order,
  turn: number,
  apis: Client[],
): Promise<{ outcome: string; seconds: number }> {
  const [here, there] = [apis[turn % 2], apis[(turn + 1) % 2]];
  const start = performance.now();
  const job = await here.submit(order);
  const [ended] = await Promise.all([
    there.follow(job),
    order.ending === 'cancelled' && sleep(1000).then(() => here.status(`${job.links.self}/cancel`, 'POST')),
  ]);
  const seconds = (performance.now() - start) / 1000;
  const words = ended.state === 'completed' ? await order.visit(ended, here, there) : ended.error?.detail;
  return { outcome: `${ended.state} ${words}`, seconds };
}

const analysis = await busy[0].follow(await busy[0].submit({ path: '/reactions', body: REACTIONS_CSV }));
const orders = mixOfOrders(analysis.id, cluster.data);
const [small] = orders;
const undisturbed = new Map<Order, string>();
for (const order of orders) undisturbed.set(order, (await run(order, 0, busy)).outcome);

const random = new Random(1);
const weighted = orders.flatMap((order) => Array<Order>(order.weight).fill(order));
const work = [...Array.from({ length: JOBS }, () => weighted[random.below(weighted.length)]).entries()];
const watched = [one, two, survivor].map(({ child }) => ({ child, peak: 0, atRest: [] as number[] }));
const tally = { done: 0, wrong: 0, givenUp: 0, abandoned: 0, damaged: 0, kills: 0, streams: 0 };
const latencies = { busy: [] as number[], quiet: [] as number[] };
const total = async (name: string): Promise<number> =>
  (await busy[0].metric(name)) + (await busy[1].metric(name));
let isLoaded = false;

async function check(order: Order, turn: number, key: keyof typeof latencies): Promise<void> {
  const { outcome, seconds } = await run(order, turn, { busy, quiet }[key]);
  if (order === small) latencies[key].push(seconds);
  for (const kind of ['abandoned', 'damaged'] as const) if (outcome === `completed ${kind}`) tally[kind]++;
  if (outcome === undisturbed.get(order) && outcome.startsWith(order.ending) && !outcome.includes('FAILED'))
    return;
  tally[outcome.includes('was given up') ? 'givenUp' : 'wrong']++;
  console.error(`Job ${turn} (${order.name}): ${outcome}`);
}

async function client(share: Iterable<[number, Order]>): Promise<void> {
  for (const [turn, order] of share) {
    await check(order, turn, 'busy');
    if (++tally.done % 500 === 0) console.error(`${tally.done} jobs`);
  }
}

async function prober(): Promise<void> {
  for (let turn = 0; isLoaded; turn++) await Promise.all([check(small, turn, 'quiet'), sleep(500)]);
}

async function killer(slot: number): Promise<void> {
  while (isLoaded) {
    await sleep(2 * MEAN_KILL_GAP_MS * random.uniform());
    if (!isLoaded) return;
    victims[slot].child.kill('SIGKILL');
    await once(victims[slot].child, 'exit');
    tally.kills++;
    victims[slot] = await cluster.add('worker');
  }
}

async function sampler(): Promise<void> {
  while (isLoaded) {
    for (const each of watched) each.peak = Math.max(each.peak, residentMegabytes(each.child));
    tally.streams = Math.max(tally.streams, await total('open_streams'));
    await sleep(1000);
  }
}

let seconds = 0;
while (work.length > 0) {
  const share = work.splice(0, Math.ceil(JOBS / ROUNDS)).values();
  const start = performance.now();
  isLoaded = true;
  const background = Promise.all([sampler(), prober(), ...victims.map((_, slot) => killer(slot))]);
  await Promise.all(Array.from({ length: CLIENTS }, () => client(share)));
  isLoaded = false;
  seconds += (performance.now() - start) / 1000;
  await Promise.all([background, sleep(REST_MS)]);
  for (const { child, atRest } of watched) atRest.push(residentMegabytes(child));
}

const huge = await busy[0].submit({ path: '/recipes/pack', body: spheres(3_000_000, 0.5, 4) });
await busy[0].follow(huge, ({ progress }) => Boolean(progress.placed));
const cancelStart = performance.now();
await busy[1].status(`${huge.links.self}/cancel`, 'POST');
while ((await busy[0].metric('queue_running')) > 0) await sleep(10);
const cancelSeconds = (performance.now() - cancelStart) / 1000;

function spread(times: number[]): string {
  const at = (share: number): string =>
    duration(times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))]);
  return `median ${at(0.5)}, 95% within ${at(0.95)}, slowest ${at(1)}, of ${times.length}`;
}

const twice = [...cluster.endings.values()].filter((count) => count > 1).length;
const litter = (await readdir(cluster.data, { recursive: true })).filter((name) =>
  /\.tmp$|attempt-|^scratch\/./.test(name),
);
const gauges = await Promise.all(
  ['open_streams', 'jobs_unfinished', 'queue_depth', 'exports_running', 'request_memory_bytes'].map(total),
);
const left = gauges.reduce((sum, value) => sum + value, litter.length);
const rows: [what: string, measured: string | number, isGood: boolean][] = [
  ['Jobs', `${tally.done} in ${duration(seconds)}`, tally.done === JOBS],
  ['Workers killed', tally.kills, tally.kills > 0],
  ['Runs begun again', await busy[0].metric('job_restarts_total'), true],
  [
    'Submissions sent again after a 503',
    [...busy, ...quiet].reduce((sum, { retries }) => sum + retries, 0),
    true,
  ],
  ['Downloads written', await total('exports_total'), true],
  ['Exports and uploads abandoned', `${tally.abandoned} of each`, tally.abandoned > 0],
  ['Jobs damaged, and reported by name', tally.damaged, tally.damaged > 0],
  ['Most open streams', tally.streams, tally.streams >= STREAMS],
  ['Jobs given up', tally.givenUp, tally.givenUp === 0],
  ['Other endings or bytes unlike an undisturbed run', tally.wrong, tally.wrong === 0],
  ['Jobs that ended twice', twice, twice === 0],
  ['Streams, jobs, exports, reserved memory and stray files left', left, left === 0],
  ['A small job of the quiet key', spread(latencies.quiet), true],
  ['A small job of the busy key', spread(latencies.busy), true],
  ['From a cancellation to idle workers', duration(cancelSeconds), cancelSeconds < MOST_CANCEL_SECONDS],
  ...watched.map(({ peak, atRest }, index): [string, string, boolean] => [
    `Memory after each round, ${roles[index]}`,
    `${atRest.map(Math.round).join(', ')} MB (peak ${Math.round(peak)})`,
    atRest[ROUNDS - 1] <= MOST_GROWTH * atRest[0],
  ]),
];
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
console.log('| Figure | Measured |\n| --- | --- |');
for (const [what, measured, isGood] of rows)
  console.log(`| ${what} | ${measured}${isGood ? '' : ': FAILED'} |`);
process.exitCode = rows.every(([, , isGood]) => isGood) ? 0 : 1;
