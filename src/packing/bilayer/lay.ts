/** Lays the bilayers, one copy of a compartment after another. They come last, and fill what the other bodies have left. */
import { Random } from '../../geometry/random.js';
import { length, perAxis } from '../../geometry/vector.js';
import { reachRange } from '../../recipe/capacity.js';
import type { LipidMode } from '../../recipe/plan.js';
import { STREAM } from '../schedule/draws.js';
import type { PackingState } from '../state/packing-state.js';
import { STOP } from '../state/population.js';
import { type ParallelWork, parallelWork } from '../threads/parallel-work.js';
import { arrangeSites, leafletCopy, reserveSites } from './sites.js';
import { cutSlabs, sortIntoSlabs } from './slabs.js';
import { STANDING } from './stand.js';
import { type BilayerSites, loadLipid, standSlab } from './stand-slab.js';

/** It travels between tasks, so it is plain data. */
export interface Laying {
  compartment: number;
  copy: number;
  isDone: boolean;
  current?: Current;
}

interface Current extends BilayerSites {
  /** The work in hand. */
  step: 'arrange' | 'stand' | 'keep';
}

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
    keepLipids(state, current, piece);
  } else if (current) {
    const { count } = current.slabs;
    const slab = 2 * piece < count ? 2 * piece : 2 * piece - count + 1;
    standSlab(state, current, slab);
  }
}

function begin(state: PackingState, { compartment, copy: host }: Laying): Current {
  const { members, space } = state.plan;
  const copies = [0, 1].map((side) => leafletCopy(state, compartment, host, side));
  const outer = reserveSites(state, copies[0], state.staged);
  const leaflets = [
    outer,
    reserveSites(state, copies[1], state.staged.subarray(outer.feet.length + outer.turns.length)),
  ];
  const lipids = copies.flatMap(({ leaflet }) => leaflet.members.map((index) => members[index]));
  const reach = Math.max(...lipids.map((member) => reachRange(member)[1]));
  const toFoot = lipids.map(
    ({ mode, orientation }) => length((mode as LipidMode).tail) + length(orientation.offset),
  );
  const range = reach + Math.max(...toFoot) + Math.sqrt(copies[0].bilayer.areaPerLipid);
  const { centre, radius } = state.membraneOf(compartment, host);
  const corner = (sign: number): [number, number, number] => perAxis((axis) => centre[axis] + sign * radius);
  const sites = leaflets.reduce((sum, { kinds }) => sum + kinds.length, 0);
  const slabs = cutSlabs([corner(-1), corner(1)], sites, { range, reach }, space);
  return { step: 'arrange', compartment, copy: host, leaflets, slabs };
}

/** In the order of the sites, whichever thread stood them. A mark counts the lipids that are due, less those whose place is taken. */
function keepLipids(
  state: PackingState,
  { compartment, copy: host, leaflets }: BilayerSites,
  side: number,
): void {
  const { feet, turns, kinds, standings, due } = leaflets[side];
  const { members } = leafletCopy(state, compartment, host, side).leaflet;
  const populations = members.map((member) => state.populations[member]);
  for (const [kind, { marks, stops }] of populations.entries()) {
    marks[host] = due[kind];
    stops[host] = STOP.sites;
  }
  const isNeededLater = state.lipids.hasLevels;
  for (let site = 0; site < kinds.length; site++) {
    const kind = kinds[site];
    if (standings[site] === STANDING.taken) populations[kind].marks[host]--;
    if (standings[site] !== STANDING.placed) continue;
    populations[kind].addPose(feet, 4 * site, turns, 4 * site, host);
    if (!isNeededLater) continue;
    const body = loadLipid(state.bodyOf(members[kind], 'placed'), leaflets[side], site);
    state.lipids.addBody(state.takeSlots(body.partCount), body);
  }
}
