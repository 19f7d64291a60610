/** Level of detail. Every copy in view gets its coarse balls; beads, then atoms, go from the front as far as a budget lasts. */
import type { Level, Representation } from './representation.js';
import { LAYERS, type Sighting, sightingsOf, type View } from './sighting.js';

export interface Budget {
  balls: number;
  /** Whether specks may be left out, with the rest enlarged to cover for them. */
  mayThin: boolean;
}

/** Copies that are drawn alike. */
export interface Batch {
  representation: Representation;
  level: Level;
  copies: Uint32Array;
  /** Multiplies each radius. */
  swell: number;
}

/** In ångström. With larger pixels, atoms cannot be made out. */
export const COARSEST_FOR_ATOMS = 1.5;
/** In pixels: the radius to which a speck may be enlarged. */
const SPECK = 3;
/** To fill this many pixels costs as much as another ball. */
const PIXELS_PER_BALL = 40;
/** However close a body is, its balls cover the picture no more often than this. */
const MOST_OVERDRAW = 6;

export function batchesOf(representations: Representation[], view: View, budget: Budget): Batch[] {
  const { pixelSize, half } = view;
  const strides = stridesOf(representations, pixelSize, budget);
  const sightings = sightingsOf(representations, strides, view);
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
  const coarse = sightings.reduce(
    (sum, { representation, copies }) => sum + (copies.length * representation.coarse.balls.length) / 4,
    0,
  );
  // However many there are, those in front keep their shape.
  const left = Math.max(budget.balls - coarse, budget.balls / 3);
  const extra = (step: number): number[] => costs.map((own) => Math.max(own[step + 1] - own[step], 0));
  const beads = affordable(sightings, extra(0), hasAtoms ? left / 2 : left);
  const atoms = affordable(sightings, extra(1), left - beads.cost);
  const ends = [LAYERS, Math.max(beads.layers, atoms.layers), atoms.layers, 0];

  return sightings.flatMap(({ representation, copies, layers }, index) =>
    levels[index].flatMap((level, step) => {
      const [from, to] = [ends[step + 1], ends[step]];
      if (from === to) return [];
      const own =
        to - from === LAYERS ? copies : copies.filter((_, at) => layers[at] >= from && layers[at] < to);
      return own.length > 0 ? { representation, level, copies: own, swell: Math.sqrt(strides[index]) } : [];
    }),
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
    const allowed = Math.floor(((SPECK * pixelSize) / coarse.balls[3]) ** 2);
    // What is rare costs little, and would be missed.
    return member.isFibre || copies < balls / 10 ? 1 : Math.max(1, Math.min(needed, allowed));
  });
}

/** How many layers, from the front, can have what costs `extra` per copy. */
function affordable(sightings: Sighting[], extra: number[], most: number): { layers: number; cost: number } {
  const costs = new Float64Array(LAYERS);
  for (const [index, { layers }] of sightings.entries())
    if (extra[index] > 0) for (let at = 0; at < layers.length; at++) costs[layers[at]] += extra[index];
  let [layers, cost] = [0, 0];
  while (layers < LAYERS && cost + costs[layers] <= most) cost += costs[layers++];
  return { layers, cost };
}
