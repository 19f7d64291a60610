/** Level of detail. Every copy in view gets its coarse balls; beads, then atoms, go from the front as far as a budget lasts. */

import { cull, LAYERS, type View, type VisibleCopies } from './culling.js';
import { withoutOccluded } from './occlusion.js';
import type { Level, Representation } from './representation.js';

export interface Budget {
  balls: number;
  /** Whether to leave out what is likely hidden, and some bodies of a pixel or so, with the rest enlarged to cover for them. */
  mayThin: boolean;
}

/** Copies that are drawn alike. */
export interface Batch {
  representation: Representation;
  level: Level;
  copies: Uint32Array;
  /** Multiplies each radius. */
  radiusScale: number;
}

/** In ångström. With larger pixels, atoms cannot be made out. */
export const COARSEST_FOR_ATOMS = 1.5;
/** In pixels: the radius to which such a body may be enlarged. */
const MOST_ENLARGED = 3;
/** To fill this many pixels costs as much as another ball. */
const PIXELS_PER_BALL = 40;
/** However close a body is, its balls cover the picture no more often than this. */
const MOST_OVERDRAW = 6;

export function batchesOf(representations: Representation[], view: View, budget: Budget): Batch[] {
  const { pixelSize, half } = view;
  const strides = stridesOf(representations, pixelSize, budget);
  const inView = cull(representations, strides, view);
  const visible =
    budget.mayThin && coarseBallsIn(inView) > budget.balls ? withoutOccluded(inView, strides, view) : inView;
  const levels = representations.map(({ coarse, beadsAt, atoms }, index) => {
    const beads = strides[index] > 1 ? coarse : beadsAt(pixelSize);
    return [coarse, beads, (pixelSize <= COARSEST_FOR_ATOMS && strides[index] === 1 && atoms) || beads];
  });
  const costOf = ({ balls }: Level): number => {
    const area = Math.min(balls.length * balls[3] ** 2, MOST_OVERDRAW * 4 * half.x * half.y);
    return balls.length / 4 + area / pixelSize ** 2 / PIXELS_PER_BALL;
  };
  const costs = levels.map((own) => own.map(costOf));
  const hasAtoms = levels.some(([, beads, atoms]) => atoms !== beads);
  // However many there are, those in front keep their shape.
  const left = Math.max(budget.balls - coarseBallsIn(visible), budget.balls / 3);
  const extra = (step: number): number[] => costs.map((own) => Math.max(own[step + 1] - own[step], 0));
  const beads = affordable(visible, extra(0), hasAtoms ? left / 2 : left);
  const atoms = affordable(visible, extra(1), left - beads.cost);
  const ends = [LAYERS, Math.max(beads.layers, atoms.layers), atoms.layers, 0];

  return visible.flatMap(({ representation, copies, layers }, index) =>
    levels[index].flatMap((level, step) => {
      const [from, to] = [ends[step + 1], ends[step]];
      if (from === to) return [];
      const own =
        to - from === LAYERS ? copies : copies.filter((_, at) => layers[at] >= from && layers[at] < to);
      return own.length > 0
        ? { representation, level, copies: own, radiusScale: Math.sqrt(strides[index]) }
        : [];
    }),
  );
}

/** The same copies, in parts of up to `most` balls. A copy that has more is a part of its own. */
export function partsOf(batches: Batch[], most: number): Batch[][] {
  const parts: Batch[][] = [[]];
  let balls = 0;
  for (const batch of batches) {
    const each = batch.level.balls.length / 4;
    for (let from = 0; from < batch.copies.length; ) {
      if (balls > 0 && balls + each > most) {
        parts.push([]);
        balls = 0;
      }
      const copies = batch.copies.subarray(from, from + Math.max(1, Math.floor((most - balls) / each)));
      parts[parts.length - 1].push({ ...batch, copies });
      from += copies.length;
      balls += each * copies.length;
    }
  }
  return parts;
}

function coarseBallsIn(visible: VisibleCopies[]): number {
  return visible.reduce(
    (sum, { representation, copies }) => sum + (copies.length * representation.coarse.balls.length) / 4,
    0,
  );
}

function stridesOf(
  representations: Representation[],
  pixelSize: number,
  { balls, mayThin }: Budget,
): number[] {
  const needed = mayThin
    ? Math.ceil(representations.reduce((sum, { copies }) => sum + copies, 0) / balls)
    : 1;
  return representations.map(({ coarse, member, copies }) => {
    const allowed = Math.floor(((MOST_ENLARGED * pixelSize) / coarse.balls[3]) ** 2);
    // What is rare costs little, and would be missed.
    return member.isFibre || copies < balls / 10 ? 1 : Math.max(1, Math.min(needed, allowed));
  });
}

/** How many layers, from the front, can have what costs `extra` per copy. */
function affordable(
  visible: VisibleCopies[],
  extra: number[],
  most: number,
): { layers: number; cost: number } {
  const costs = new Float64Array(LAYERS);
  for (const [index, { layers }] of visible.entries())
    if (extra[index] > 0) for (let at = 0; at < layers.length; at++) costs[layers[at]] += extra[index];
  let [layers, cost] = [0, 0];
  while (layers < LAYERS && cost + costs[layers] <= most) cost += costs[layers++];
  return { layers, cost };
}
