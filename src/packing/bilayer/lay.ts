/** Lays the bilayers, one copy of a compartment after another. They come last, and fill what the other bodies have left. */
import { Random } from '../../geometry/random.js';
import { rotate } from '../../geometry/rotation.js';
import { copy } from '../../geometry/vector.js';
import { Batch } from '../placement/batch.js';
import { STREAM } from '../schedule/draws.js';
import type { PackingState } from '../state/packing-state.js';
import { STOP } from '../state/population.js';
import { type ParallelWork, parallelWork } from '../threads/parallel-work.js';
import { arrangeSites, leafletCopy, reserveSites, type Sites } from './sites.js';
import { LipidStander } from './stand.js';

/** It travels between tasks, so it is plain data. */
export interface Laying {
  compartment: number;
  copy: number;
  isDone: boolean;
  current?: { leaflets: Sites[]; side: number; next: number; firstSlot: number };
}

export const START_LAYING: Laying = { compartment: 0, copy: 0, isDone: false };

const SITES_PER_ROUND = 8192;

/** One round. Work that it returns is done, with `arrangeLeaflet`, before the next call. */
export function layBilayers(state: PackingState, laying: Laying): ParallelWork | undefined {
  const { members } = state.plan;
  const { compartment, current } = laying;
  if (compartment === members.length) {
    laying.isDone = true;
  } else if (
    !members[compartment].membrane?.bilayer ||
    laying.copy === state.populations[compartment].placed
  ) {
    Object.assign(laying, { compartment: compartment + 1, copy: 0 });
  } else if (!current) {
    const leaflets = [0, 1].map((side) =>
      reserveSites(state, leafletCopy(state, compartment, laying.copy, side)),
    );
    laying.current = { leaflets, side: 0, next: 0, firstSlot: state.nextSlot };
    if (leaflets[0].kinds.length > SITES_PER_ROUND) return parallelWork(1, leaflets.length);
    for (const side of leaflets.keys()) arrangeLeaflet(state, laying, side);
  } else {
    standLipids(state, laying, current);
    if (current.next >= current.leaflets[current.side].kinds.length)
      Object.assign(current, { side: current.side + 1, next: 0 });
    if (current.side === current.leaflets.length)
      Object.assign(laying, { copy: laying.copy + 1, current: undefined });
  }
  return undefined;
}

export function arrangeLeaflet(
  state: PackingState,
  { compartment, copy, current }: Laying,
  side: number,
): void {
  const random = new Random(state.seed, STREAM.leaflet, compartment, copy, side);
  if (current)
    arrangeSites(state, leafletCopy(state, compartment, copy, side), current.leaflets[side], random);
}

/** A batch's mark counts the lipids that are due, less those whose place is taken. */
function standLipids(
  state: PackingState,
  { compartment, copy: host }: Laying,
  current: NonNullable<Laying['current']>,
): void {
  const { side, next, firstSlot } = current;
  const { feet, normals, kinds, due } = current.leaflets[side];
  const { bilayer, leaflet } = leafletCopy(state, compartment, host, side);
  const { solid } = state.compartmentCopy(compartment, host);
  const random = new Random(state.seed, STREAM.leaflet, compartment, host, side, next);
  const standers = leaflet.members.map(
    (member) => new LipidStander(new Batch(state, member, host), Math.sqrt(bilayer.areaPerLipid), firstSlot),
  );
  for (const [kind, { batch }] of standers.entries()) if (next === 0) batch.mark = due[kind];
  state.throwIfCancelled();
  current.next = Math.min(kinds.length, next + SITES_PER_ROUND);
  for (let site = next; site < current.next; site++) {
    const stander = standers[kinds[site]];
    const { batch } = stander;
    solid.toWorld(batch.anchor, copy(batch.anchor, feet, 3 * site));
    rotate(batch.normal, solid.turn, copy(batch.normal, normals, 3 * site));
    const { placed, capacity } = batch.population;
    if (placed < capacity && stander.stand(random) === 'taken') batch.mark--;
  }
  for (const { batch } of standers) if (current.next === kinds.length) batch.stop(STOP.sites);
}
