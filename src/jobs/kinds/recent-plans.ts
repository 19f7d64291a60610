/** A job that starts soon after its submission, in the same process, need not read its recipe again. */
import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { PackOrder } from '../../tasks/packing/pack.js';

type Planned = Pick<PackOrder, 'plan' | 'seeds'>;

const plans = new LRUCache<string, Planned>({
  max: 8,
  maxSize: 128 * 2 ** 20,
  sizeCalculation: ({ plan }) => plan.byteLength,
});

export function rememberPlan({ plan, seeds }: Planned): string {
  const id = randomUUID();
  plans.set(id, { plan, seeds });
  return id;
}

export function recentPlan(id = ''): Planned | undefined {
  return plans.get(id);
}
