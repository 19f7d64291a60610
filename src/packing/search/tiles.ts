/**
 * Parallel random sequential addition, by a checkerboard decomposition. Space is cut into tiles of eight colours, and
 * tiles of one colour are too far apart to affect each other. Each tile gets a random number of
 * tries, not of bodies, so density fluctuates just as under one-by-one insertion.
 */
import type { Body } from '../../geometry/body.js';
import { Random } from '../../geometry/random.js';
import { perAxis, sidesOf, type Vec3, vector } from '../../geometry/vector.js';
import { sharedFloats, sharedInts } from '../../memory/shared.js';
import type { Batch } from '../placement/batch.js';
import { STREAM } from '../schedule/draws.js';
import { STAGED_FLOATS } from '../state/packing-state.js';
import { locateCell } from './cell-filter.js';
import { CELL_INTS, cellCount, drawAnchor, type FreeCells, freeCellsOf, massOf } from './free-cells.js';

export interface TileRound {
  kind: 'tiles';
  round: number;
  /** In order of tile. */
  free: FreeCells;
  tilesPerColour: number;
  /** Per tile, and one more: its first cell. Tiles are in order of colour. */
  firstCell: Int32Array;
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
const TRIES_PER_TILE = 2048;
/** Tiles shift by whole cells, so they must be several cells wide. */
const CELLS_PER_TILE = 3;

const centre = vector();
/** The bodies of the tile that is being filled. */
let noted = new Float64Array(1024 * STAGED_FLOATS);

/** Tiles per axis: an even number, since colours alternate around a periodic box, or 1. */
export function tileCounts(
  { region, range, tryCost, subdivision }: Batch,
  free: FreeCells,
  tries: number,
): Vec3 {
  const sides = sidesOf(region.domain);
  // Wide enough for two bodies to reach in from either side, and for the cell that juts out.
  const narrowest = (2 * range * CELLS_PER_TILE) / (CELLS_PER_TILE - 1);
  const divisible = sides.filter((side) => side >= 4 * narrowest);
  const measure = divisible.reduce((product, side) => product * side, 1);
  const ideal = ((measure * TRIES_PER_TILE) / (tries * tryCost)) ** (1 / divisible.length);
  // Somewhat wider tiles cost less than eight times the cells.
  const fitsCells = 1.001 * CELLS_PER_TILE * Math.max(...subdivision.at(free.depth).widths);
  const width = Math.max(narrowest, ideal, fitsCells < 1.5 * ideal ? fitsCells : 0);
  return perAxis((axis) =>
    sides[axis] >= 4 * narrowest ? Math.max(4, 2 * Math.floor(sides[axis] / width / 2)) : 1,
  );
}

export function cellsSuitTiles({ region, subdivision }: Batch, free: FreeCells, counts: Vec3): boolean {
  const sides = sidesOf(region.domain);
  return subdivision
    .at(free.depth)
    .widths.every(
      (width, axis) => counts[axis] === 1 || width * CELLS_PER_TILE <= sides[axis] / counts[axis],
    );
}

/** How many bodies one round can take. */
export function stagingCapacity({ state, body }: Batch): number {
  return Math.floor(
    Math.min(state.spareSlots / body.partCount / (1 + SLOT_RUN_SHARE), state.staged.length / STAGED_FLOATS),
  );
}

export function planTiles(
  batch: Batch,
  free: FreeCells,
  counts: Vec3,
  tries: number,
  round: number,
  random: Random,
): TileRound {
  const halves = counts.map((count) => Math.ceil(count / 2));
  const tilesPerColour = halves[0] * halves[1] * halves[2];
  const tiles = 8 * tilesPerColour;
  const { domain } = batch.region;
  const sides = sidesOf(domain);
  // A new shift each round, so that no seam builds up. It is cyclic, which also suits a periodic box.
  const shifts = perAxis((axis) => counts[axis] * (1 + random.uniform()));
  const tileOf = new Int32Array(cellCount(free));
  for (let cell = 0; cell < tileOf.length; cell++) {
    locateCell(centre, batch, free.cells, cell);
    let colour = 0;
    let rank = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const along =
        counts[axis] === 1
          ? 0
          : Math.floor(((centre[axis] - domain[0][axis]) / sides[axis]) * counts[axis] + shifts[axis]) %
            counts[axis];
      colour = 2 * colour + (along & 1);
      rank = rank * halves[axis] + (along >> 1);
    }
    tileOf[cell] = colour * tilesPerColour + rank;
  }

  const { sorted, firstCell } = sortByTile(batch, free, tileOf, tiles);
  const mass = massOf(sorted);
  const spare = Math.min(SPARE_PLACES_PER_TILE, Math.floor(stagingCapacity(batch) / tiles / 4));
  const placesPerMass = (stagingCapacity(batch) - spare * tiles) / mass;
  const allowances = sharedInts(tiles);
  for (let tile = 0; tile < tiles; tile++) {
    allowances[tile] = spare + placesPerMass * massOf(sorted, firstCell[tile], firstCell[tile + 1]);
  }
  const outcome = {
    tries: sharedInts(tiles),
    placed: sharedInts(tiles),
    firstPlace: sharedInts(tiles),
    placesTaken: sharedInts(1),
  };
  return {
    kind: 'tiles',
    round,
    free: sorted,
    tilesPerColour,
    firstCell,
    triesPerMass: tries / mass,
    allowances,
    ...outcome,
  };
}

function sortByTile(
  batch: Batch,
  free: FreeCells,
  tileOf: Int32Array,
  tiles: number,
): { sorted: FreeCells; firstCell: Int32Array } {
  const firstCell = sharedInts(tiles + 1);
  for (let cell = 0; cell < tileOf.length; cell++) firstCell[tileOf[cell] + 1]++;
  for (let tile = 0; tile < tiles; tile++) firstCell[tile + 1] += firstCell[tile];
  const cells = sharedInts(free.cells.length);
  const ceilings = free.ceilings && sharedFloats(tileOf.length);
  const next = firstCell.slice();
  for (let cell = 0; cell < tileOf.length; cell++) {
    const at = next[tileOf[cell]]++;
    for (let field = 0; field < CELL_INTS; field++)
      cells[CELL_INTS * at + field] = free.cells[CELL_INTS * cell + field];
    if (ceilings && free.ceilings) ceilings[at] = free.ceilings[cell];
  }
  return { sorted: freeCellsOf(batch, cells, ceilings), firstCell };
}

/** Runs one tile's tries. Its bodies go straight into the grid, and their poses wait to be settled. */
export function fillTile(batch: Batch, work: TileRound, tile: number): void {
  const { state, body } = batch;
  const { free, firstCell, triesPerMass } = work;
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

/** Lists a round's bodies, in order of tile. Of more than are needed, a random few are dropped. */
export function settleTiles(
  batch: Batch,
  work: TileRound,
  needed: number,
  random: Random,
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
      wanted--;
    }
  }
  return { tries: work.tries.reduce((sum, count) => sum + count), placed: total };
}
