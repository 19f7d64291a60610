/** A round of random tries on the calling thread. */
import { cellCount, drawAnchor } from '../search/free-cells.js';
import { recordTries, type Search } from '../search/search.js';
import type { Step } from './filler.js';

/** It ends early at the step's goal. `onPlaced` may change the body for the tries that follow. */
export function insertInline(
  { batch, goal, random }: Step,
  search: Search,
  mostTries: number,
  onPlaced?: () => void,
): void {
  const { free } = search;
  const cells = cellCount(free);
  const before = batch.filled;
  let tries = 0;
  for (; tries < mostTries && batch.filled < goal; tries++) {
    if ((tries & 255) === 0) batch.state.throwIfCancelled();
    if (!drawAnchor(batch, free, 0, cells, random) || !batch.tryAnchor(random)) continue;
    batch.commit();
    onPlaced?.();
  }
  recordTries(search, tries, batch.filled - before);
}
