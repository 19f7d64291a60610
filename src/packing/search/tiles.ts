/**
 * Parallel random sequential addition, on a tiling. Each tile gets a random number of tries, not of
 * bodies, so density fluctuates just as under one-by-one insertion.
 */
import type { Body } from '../../geometry/body.js';
import { Random } from '../../geometry/random.js';
import { sharedInts } from '../../memory/shared.js';
import type { Batch } from '../placement/batch.js';
import { STREAM } from '../schedule/draws.js';
import { STAGED_FLOATS } from '../state/packing-state.js';
import { drawAnchor, massOf } from './free-cells.js';
import type { Tiling } from './tiling.js';

export interface TileRound extends Tiling {
  kind: 'tiles';
  round: number;
  /** For spheres whose size varies: the one that they are all tried at. */
  radius?: number;
  triesPerMass: number;
  /** Per tile: the most bodies it may place, so that together they never run out of room. */
  allowances: Int32Array;
  /** Per tile: its tries, how many bodies it placed, and where in `staged` they are. */
  tries: Int32Array;
  placed: Int32Array;
  firstPlace: Int32Array;
  placesTaken: Int32Array;
}

/** Tries come in blocks of neighbouring cells, whose bodies then stay in the nearest cache. */
const TRIES_PER_BLOCK = 120;
/** A tile takes slots in runs of up to this share of what it has used, so few are left over. */
const SLOT_RUN_SHARE = 1 / 8;
const SPARE_PLACES_PER_TILE = 4;

/** The bodies of the tile that is being filled. */
let noted = new Float64Array(1024 * STAGED_FLOATS);

/** How many bodies one round can take. */
export function stagingCapacity({ state, body }: Batch): number {
  return Math.floor(
    Math.min(state.spareSlots / body.partCount / (1 + SLOT_RUN_SHARE), state.staged.length / STAGED_FLOATS),
  );
}

export function planTiles(batch: Batch, tiling: Tiling, tries: number, round: number): TileRound {
  const { free, firstCell } = tiling;
  const tiles = firstCell.length - 1;
  const mass = massOf(free);
  const spare = Math.min(SPARE_PLACES_PER_TILE, Math.floor(stagingCapacity(batch) / tiles / 4));
  const placesPerMass = (stagingCapacity(batch) - spare * tiles) / mass;
  const allowances = sharedInts(tiles);
  for (let tile = 0; tile < tiles; tile++) {
    allowances[tile] = spare + placesPerMass * massOf(free, firstCell[tile], firstCell[tile + 1]);
  }
  const outcome = {
    tries: sharedInts(tiles),
    placed: sharedInts(tiles),
    firstPlace: sharedInts(tiles),
    placesTaken: sharedInts(1),
  };
  const radius = batch.member.sizeOptions && batch.body.reach;
  return { kind: 'tiles', round, radius, ...tiling, triesPerMass: tries / mass, allowances, ...outcome };
}

/** Runs one tile's tries. Its bodies go straight into the grid, and their poses wait to be settled. */
export function fillTile(batch: Batch, work: TileRound, tile: number): void {
  const { state, body } = batch;
  const { free, firstCell, triesPerMass } = work;
  if (work.radius !== undefined) body.resize(work.radius);
  const random = new Random(state.seed, STREAM.tile, work.round, tile);
  const cells = firstCell[tile + 1] - firstCell[tile];
  const expected = triesPerMass * massOf(free, firstCell[tile], firstCell[tile + 1]);
  const blocks = Math.min(cells, Math.ceil(expected / TRIES_PER_BLOCK));
  // Whichever block goes first gains at its edges, so the direction is left to chance.
  const backwards = random.uniform() < 0.5;
  const places = work.allowances[tile];
  let placed = 0;
  let tries = 0;
  let slot = 0;
  let slotsEnd = 0;
  for (let turn = 0; turn < blocks; turn++) {
    state.throwIfCancelled();
    const block = backwards ? blocks - 1 - turn : turn;
    const start = firstCell[tile] + Math.floor((block * cells) / blocks);
    const end = firstCell[tile] + Math.floor(((block + 1) * cells) / blocks);
    for (
      let left = random.poisson(triesPerMass * massOf(free, start, end));
      left > 0 && placed < places;
      left--
    ) {
      tries++;
      if (!drawAnchor(batch, free, start, end, random) || !batch.tryAnchor(random)) continue;
      if (slot === slotsEnd) {
        const run = body.partCount * (1 + Math.floor(SLOT_RUN_SHARE * placed));
        slot = state.takeSlots(run);
        slotsEnd = slot + run;
      }
      batch.occupy(slot);
      note(body, placed++, slot);
      slot += body.partCount;
    }
  }
  work.tries[tile] = tries;
  work.placed[tile] = placed;
  work.firstPlace[tile] = Atomics.add(work.placesTaken, 0, placed);
  state.staged.set(noted.subarray(0, STAGED_FLOATS * placed), STAGED_FLOATS * work.firstPlace[tile]);
}

function note({ position, turn }: Body, place: number, slot: number): void {
  const at = STAGED_FLOATS * place;
  if (at === noted.length) noted = Float64Array.from({ length: 2 * at }, (_, index) => noted[index] ?? 0);
  for (let axis = 0; axis < 3; axis++) noted[at + axis] = position[axis];
  for (let part = 0; part < 4; part++) noted[at + 3 + part] = turn[part];
  noted[at + 7] = slot;
}

/** Lists a round's bodies, in order of tile. Of more than are needed, a random few are dropped. `keep` gets the others' slots. */
export function settleTiles(
  batch: Batch,
  work: TileRound,
  needed: number,
  random: Random,
  keep?: (slot: number) => void,
): { tries: number; placed: number } {
  const { body, grid, population, host } = batch;
  const { staged } = batch.state;
  const { firstPlace, placed } = work;
  const total = placed.reduce((sum, count) => sum + count);
  let left = total;
  let wanted = Math.min(needed, total);
  for (let tile = 0; tile < placed.length; tile++) {
    for (let place = firstPlace[tile]; place < firstPlace[tile] + placed[tile]; place++, left--) {
      const at = STAGED_FLOATS * place;
      if (wanted < left && random.below(left) >= wanted) {
        for (let part = 0; part < body.partCount; part++) grid.erase(staged[at + 7] + part);
        continue;
      }
      population.addPose(staged, at, staged, at + 3, host);
      keep?.(staged[at + 7]);
      wanted--;
    }
  }
  return { tries: work.tries.reduce((sum, count) => sum + count), placed: total };
}
