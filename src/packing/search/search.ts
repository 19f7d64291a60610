/** When to refine the free cells, and when to give up. */
import { unionOf } from '../../geometry/shape.js';
import type { Batch } from '../placement/batch.js';
import { type ParallelWork, parallelWork } from '../threads/parallel-work.js';
import { cellCount, type FreeCells, massOf, wholeDomain } from './free-cells.js';
import {
  beginRefinement,
  finishRefinement,
  type Refinement,
  refinementPieces,
  refinePiece,
} from './refinement.js';
import type { TileRound } from './tiles.js';

/** What a batch has learnt of its free space. It travels between tasks, so it is plain data. */
export interface Search {
  free: FreeCells;
  /** The share of recent tries that placed a body. */
  acceptance: number;
  /** Failed tries since the last refinement. */
  wasted: number;
  /** Failed tries since the last success. */
  streak: number;
  /** The last refinement ruled out next to nothing, so the next will hardly be the last. */
  isCoarse?: boolean;
  /** Some cells were given up without proof that they are full. */
  retired?: boolean;
  /** What the threads are working on. */
  pending?: Refinement | TileRound;
}

/** Above this, trying is cheaper than refining. */
const LOW_ACCEPTANCE = 0.05;
/** A gradient's free cells are refined until there are this many, so that few draws are void. */
const GRADIENT_CELLS = 2048;
const INLINE_PIECES = 2;
/** Fewer are refined in no time. */
const MANY_CELLS = 4096;
const MOST_TRIES = 20_000;
const TRIES_BEFORE_DENSIFY = 150;
/** A large batch that is far from done gives up sooner, since its total tries grow with its size times the limit. */
const TRY_BUDGET = 2e8;

export function beginSearch(batch: Batch): Search {
  return { free: wholeDomain(batch), acceptance: 1, wasted: 0, streak: 0 };
}

export function recordTries(search: Search, tries: number, placed: number): void {
  search.wasted += tries - placed;
  search.streak = placed > 0 ? tries / (placed + 1) : search.streak + tries;
  // A run of failures counts as one long round, back to the last refinement.
  const seen = placed > 0 ? tries : Math.max(tries, Math.min(search.streak, search.wasted));
  search.acceptance = Math.min(1, (placed + 0.5) / Math.max(seen, 1));
}

/** How many failures in a row mean that there is no room. */
export function triesLimit({ member, filled, population, awaitsDensify }: Batch): number {
  if (awaitsDensify && !unionOf(member.shape)) return Math.max(member.patience, TRIES_BEFORE_DENSIFY);
  // Settling a body against a membrane takes dozens of tests.
  const cost = member.region.endsWith('leaflet') && member.shape.kind !== 'sphere' ? 10 : 1;
  const bodies = Math.min(filled + 1, population.wanted - filled) * population.filled.length;
  return Math.max(member.patience, Math.min(MOST_TRIES, TRY_BUDGET / bodies) / cost);
}

export function canHold({ filled }: Batch, cells: number): boolean {
  return cells <= Math.min(2 ** 26, Math.max(2 ** 18, 200 * filled));
}

/** Not when finer cells would tell no more, or be too many. */
export function canRefine(batch: Batch, { free }: Search): boolean {
  return free.children > cellCount(free) && canHold(batch, free.children);
}

/** Once the failures have cost about as much as the refinement would, and many more lie ahead. */
export function refiningPays(search: Search, needed: number): boolean {
  return search.wasted >= search.free.children && mayRefiningPay(search, needed);
}

/** For modes that count their failures copy by copy, and so must not waste draws. */
export function shouldRefine(batch: Batch, search: Search, needed: number): boolean {
  const hasFewCells = batch.field !== undefined && cellCount(search.free) < GRADIENT_CELLS;
  return canRefine(batch, search) && (hasFewCells || refiningPays(search, needed));
}

/** A longer round would go on failing where a refinement is due. */
export function triesBeforeRefining(search: Search, needed: number): number {
  return mayRefiningPay(search, needed) ? 1.5 * search.free.children : Infinity;
}

function mayRefiningPay({ free: { children }, acceptance, isCoarse }: Search, needed: number): boolean {
  return acceptance < LOW_ACCEPTANCE && needed / acceptance > (isCoarse ? 16 : 2) * children;
}

/** A small refinement is done on the spot. A large one is returned for the threads, and `absorbRefinement` ends it. */
export function refine(
  batch: Batch,
  search: Search,
  heavy = search.free.heavy,
  retires = false,
): ParallelWork | undefined {
  const work = beginRefinement(search.free, heavy, retires);
  const pieces = refinementPieces(search.free);
  if (pieces > INLINE_PIECES) {
    search.pending = work;
    return parallelWork(1, pieces);
  }
  for (let piece = 0; piece < pieces; piece++) refinePiece(batch, search.free, work, piece);
  absorbRefinement(batch, search, work);
  return undefined;
}

export function absorbRefinement(batch: Batch, search: Search, work: Refinement): void {
  const before = massOf(search.free);
  search.free = finishRefinement(batch, search.free, work);
  search.acceptance = Math.min(1, (search.acceptance * before) / massOf(search.free));
  search.isCoarse = cellCount(search.free) > MANY_CELLS && massOf(search.free) > 0.98 * before;
  search.wasted = 0;
  search.pending = undefined;
  if (work.retires) search.streak = 0;
}
