import { readFileSync } from 'node:fs';
import type { JobState } from '../src/jobs/job.js';
import type { Upload } from './soak-client.js';
import { abandon, damage, download, type Visit } from './soak-visits.js';

/** Every job of one order must end the same way, and give the same bytes. */
export interface Order extends Upload {
  name: string;
  /** Its share of the mix. */
  weight: number;
  ending: JobState;
  visit: Visit;
}

const example = (name: string): string =>
  readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');

export const REACTIONS_CSV = example('reactions/ethanol.csv');

export function spheres(count: number, fraction: number, replicates = 1, config = {}): string {
  const side = Math.cbrt((count * Math.PI) / 6 / fraction);
  const recipe = {
    format_version: '2.1',
    name: 'soak',
    bounding_box: [
      [0, 0, 0],
      [side, side, side],
    ],
    objects: { ball: { radius: 0.5, count } },
    composition: { space: { regions: { interior: [{ object: 'ball' }] } } },
  };
  return JSON.stringify({ recipe, config: { number_of_packings: replicates, ...config } });
}

/** The first is the small job. `analysis` is the id of a completed reactions job, and `data` the store. */
export function mixOfOrders(analysis: string, data: string): Order[] {
  const system = new FormData();
  system.append('topology', new Blob([example('reactions/ethanol.top')]), 'a.top');
  system.append('coordinates', new Blob([example('reactions/ethanol.gro')]), 'a.gro');
  const badCsv = `${REACTIONS_CSV}6,False,Nonsense(),[],[]`;
  const small = spheres(500, 0.2);
  const fineImage = { image_export_options: { voxel_size: [0.0025, 0.0025, 0.0025] } };
  const orders: (Pick<Order, 'name' | 'weight'> & Partial<Order>)[] = [
    { name: 'small', weight: 52 },
    { name: 'zipped', weight: 10, visit: download('zip') },
    { name: 'vesicles', weight: 20, body: example('vesicles.json'), visit: download('glb') },
    { name: 'replicates', weight: 20, body: spheres(2000, 0.2, 4), visit: download('simularium') },
    { name: 'large', weight: 8, body: spheres(100_000, 0.25) },
    { name: 'reactions', weight: 40, path: '/reactions', body: REACTIONS_CSV },
    { name: 'apply', weight: 24, path: `/reactions/${analysis}/apply`, body: system, visit: download('top') },
    { name: 'faulty', weight: 12, path: '/reactions', body: badCsv, ending: 'failed' },
    { name: 'cancelled', weight: 6, body: spheres(3_000_000, 0.5), ending: 'cancelled' },
    { name: 'abandoned', weight: 2, body: spheres(1, 0.1, 1, fineImage), visit: abandon },
    ...['job.json', 'outcome.json', 'result-0.bin'].map((file) => ({
      name: `damaged ${file}`,
      weight: 2,
      visit: damage(data, file),
    })),
  ];
  const usual = {
    path: '/recipes/pack?seed=1',
    body: small,
    ending: 'completed',
    visit: download('json'),
  } as const;
  return orders.map((order) => ({ ...usual, ...order }));
}
