/** Lays the bilayers, one copy of a compartment after another. They come last, and fill what the other bodies have left. */
import { Random } from '../../geometry/random.js';
import { rotate } from '../../geometry/rotation.js';
import { copy, length, perAxis } from '../../geometry/vector.js';
import { reachRange } from '../../recipe/capacity.js';
import type { LipidMode } from '../../recipe/plan.js';
import { Batch } from '../placement/batch.js';
import { STREAM } from '../schedule/draws.js';
import type { PackingState } from '../state/packing-state.js';
import { STOP } from '../state/population.js';
import { type ParallelWork, parallelWork } from '../threads/parallel-work.js';
import { NearbyBodies } from './nearby-bodies.js';
import { arrangeSites, leafletCopy, reserveSites, type Sites } from './sites.js';
import { cutSlabs, type Slabs, sitesInSlab, sortIntoSlabs } from './slabs.js';
import { LipidStander, STANDING } from './stand.js';

/** It travels between tasks, so it is plain data. */
export interface Laying {
  compartment: number;
  copy: number;
  isDone: boolean;
  current?: Current;
}

interface Current {
  /** The work in hand. */
  step: 'arrange' | 'stand' | 'keep';
  leaflets: Sites[];
  slabs: Slabs;
}

/** How far beyond a lipid the bodies are listed. */
const LISTED_SPACINGS = 4;

export const START_LAYING: Laying = { compartment: 0, copy: 0, isDone: false };

/** One round. Work that it returns is done, with `layPiece`, before the next call. */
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
  } else if (current?.step === 'keep') {
    Object.assign(laying, { copy: laying.copy + 1, current: undefined });
  } else {
    laying.current = current
      ? { ...current, step: current.step === 'arrange' ? 'stand' : 'keep' }
      : begin(state, laying);
    const { step, slabs, leaflets } = laying.current;
    if (slabs.count > 1)
      return step === 'stand' ? parallelWork(2, slabs.count / 2) : parallelWork(1, leaflets.length);
    for (let piece = 0; piece < (step === 'stand' ? 1 : leaflets.length); piece++)
      layPiece(state, laying, piece);
  }
  return undefined;
}

/** Arranges the sites of a leaflet, keeps its lipids, or stands the lipids of a slab: first the even ones, then the odd. */
export function layPiece(state: PackingState, laying: Laying, piece: number): void {
  const { compartment, copy: host, current } = laying;
  state.throwIfCancelled();
  if (current?.step === 'arrange') {
    const sites = current.leaflets[piece];
    const random = new Random(state.seed, STREAM.leaflet, compartment, host, piece);
    arrangeSites(state, leafletCopy(state, compartment, host, piece), sites, random);
    sortIntoSlabs(
      sites.slabs,
      sites.feet,
      state.membraneOf(compartment, host),
      current.slabs,
      state.plan.space,
    );
  } else if (current?.step === 'keep') {
    keepLipids(state, laying, piece, current.leaflets[piece]);
  } else if (current) {
    const { count } = current.slabs;
    const slab = 2 * piece < count ? 2 * piece : 2 * piece - count + 1;
    for (const side of current.leaflets.keys()) standLipids(state, laying, current, side, slab);
  }
}

function begin(state: PackingState, { compartment, copy: host }: Laying): Current {
  const { members, space } = state.plan;
  const copies = [0, 1].map((side) => leafletCopy(state, compartment, host, side));
  const leaflets = copies.map((each) => reserveSites(state, each));
  const ranges = copies.flatMap(({ leaflet, bilayer }) =>
    leaflet.members.map((index) => {
      const { mode, orientation } = members[index];
      return (
        reachRange(members[index])[1] +
        length((mode as LipidMode).tail) +
        length(orientation.offset) +
        Math.sqrt(bilayer.areaPerLipid)
      );
    }),
  );
  const { centre, radius } = state.membraneOf(compartment, host);
  const corner = (sign: number): [number, number, number] => perAxis((axis) => centre[axis] + sign * radius);
  const sites = leaflets.reduce((sum, { kinds }) => sum + kinds.length, 0);
  const slabs = cutSlabs([corner(-1), corner(1)], sites, Math.max(...ranges), space);
  return { step: 'arrange', leaflets, slabs };
}

function standLipids(
  state: PackingState,
  { compartment, copy: host }: Laying,
  current: Current,
  side: number,
  slab: number,
): void {
  const { feet, normals, turns, kinds, slabs, standings } = current.leaflets[side];
  const { bilayer, leaflet } = leafletCopy(state, compartment, host, side);
  const solid = state.membraneOf(compartment, host);
  const random = new Random(state.seed, STREAM.lipids, compartment, host, side, slab);
  const spacing = Math.sqrt(bilayer.areaPerLipid);
  const nearby = new NearbyBodies(state.bodies, LISTED_SPACINGS * spacing);
  const standers = leaflet.members.map(
    (member) => new LipidStander(new Batch(state, member, host), spacing, nearby),
  );
  const own = sitesInSlab(slabs, slab);
  // In one run, so that threads do not write to the same lines of memory.
  let slot = state.takeSlots(
    own.reduce((parts, site) => parts + standers[kinds[site]].batch.body.partCount, 0),
  );
  for (const site of own) {
    const stander = standers[kinds[site]];
    const { anchor, normal, body } = stander.batch;
    solid.toWorld(anchor, copy(anchor, feet, 3 * site));
    rotate(normal, solid.turn, copy(normal, normals, 3 * site));
    standings[site] = stander.stand(slot, random);
    slot += body.partCount;
    for (let axis = 0; axis < 3; axis++) feet[3 * site + axis] = body.position[axis];
    for (let part = 0; part < 4; part++) turns[4 * site + part] = body.turn[part];
  }
}

/** In the order of the sites, whichever thread stood them. A mark counts the lipids that are due, less those whose place is taken. */
function keepLipids(
  state: PackingState,
  { compartment, copy: host }: Laying,
  side: number,
  sites: Sites,
): void {
  const { feet, turns, kinds, standings, due } = sites;
  const populations = leafletCopy(state, compartment, host, side).leaflet.members.map(
    (member) => state.populations[member],
  );
  for (const [kind, { marks, stops }] of populations.entries()) {
    marks[host] = due[kind];
    stops[host] = STOP.sites;
  }
  for (let site = 0; site < kinds.length; site++) {
    if (standings[site] === STANDING.placed)
      populations[kinds[site]].addPose(feet, 3 * site, turns, 4 * site, host);
    else if (standings[site] === STANDING.taken) populations[kinds[site]].marks[host]--;
  }
}
