import type { Packing } from '../packing/result.js';
import { reachRange } from '../recipe/capacity.js';
import type { Plan } from '../recipe/plan.js';
import { PointIndex } from './point-index.js';
import type { Region } from './region.js';

/** Every ingredient is measured against each, so their number is bounded. */
const MOST_COMPARTMENTS = 12;

/** The compartments to which distances are taken. Of several with one name, it is the first. */
export function namedCompartments({ members }: Plan): { name: string; index: number }[] {
  const found = new Map<string, number>();
  for (const [index, { name, membrane }] of members.entries())
    if (membrane && !found.has(name) && found.size < MOST_COMPARTMENTS) found.set(name, index);
  return Array.from(found, ([name, index]) => ({ name, index }));
}

/** From a point to the membrane of a compartment's nearest copy, from either side. Nothing if no copy was placed. */
export function distanceTo(
  index: number,
  region: Region,
  plan: Plan,
  packing: Packing,
): ((point: Float64Array) => number) | undefined {
  const { placed, positions } = packing.members[index];
  const distanceToCopy = (point: Float64Array, copy: number): number => Math.abs(region.height(point, copy));
  if (placed <= 1) return placed === 0 ? undefined : (point) => distanceToCopy(point, 0);
  const copies = new PointIndex(positions, plan.space);
  const [, reach] = reachRange(plan.members[index]);
  return (point) => {
    let least = distanceToCopy(point, copies.nearest(point).id);
    copies.within(point, least + reach, (copy) => {
      least = Math.min(least, distanceToCopy(point, copy));
    });
    return least;
  };
}
