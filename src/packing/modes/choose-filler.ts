import type { Batch } from '../placement/batch.js';
import { placeAnchored, placeFixed } from './anchored.js';
import { growFibres } from './fibre/grow.js';
import type { Filler } from './filler.js';
import { placeLargestFirst } from './largest-first.js';
import { placeByRank, placeByThreshold, placeInOrder } from './lattice.js';
import { oneByOne } from './one-by-one.js';
import { placeClose, placeWithPartners } from './partners.js';
import { scatter } from './scatter.js';
import { tilePlane } from './tile-plane.js';
import { tileSurface } from './tile-surface.js';

/** `waitsOnItself`: it is its own partner, or its partner's. */
export function fillerOf({ member, awaitsDensify }: Batch, waitsOnItself: boolean): Filler {
  const { mode, membrane, shape, region, sizeOptions, exclusion, fixed } = member;
  if (membrane?.offset) return placeAnchored;
  if (fixed) return placeFixed(fixed);
  switch (mode.kind) {
    case 'scatter':
      // Densifying draws the missing sizes anew, so those that went in must be a fair sample.
      if (sizeOptions && !exclusion && !awaitsDensify) return placeLargestFirst;
      return sizeOptions || exclusion ? oneByOne((attempts) => attempts.placeAnywhere()) : scatter;
    case 'ordered':
      return placeInOrder;
    case 'ranked':
      return mode.pick === 'reg' ? placeByThreshold : placeByRank(mode.pick);
    case 'close':
      return placeClose;
    case 'partner':
      return placeWithPartners(mode.partners, mode.nearest, waitsOnItself);
    case 'tile':
      return region === 'interior' ? tilePlane(mode.sides) : tileSurface(mode.sides);
    case 'fibre':
      if (shape.kind !== 'fibre') throw new TypeError('Only a fibre can be grown');
      return growFibres(shape, mode);
    case 'lipid':
      throw new TypeError('Lipids take no turns');
  }
}
