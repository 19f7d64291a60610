/** Stands the lipids of one slab of a bilayer. */
import type { Body } from '../../geometry/body.js';
import { Random } from '../../geometry/random.js';
import { copyRotation, rotate } from '../../geometry/rotation.js';
import { copy, normalize, set } from '../../geometry/vector.js';
import { Batch } from '../placement/batch.js';
import { STREAM } from '../schedule/draws.js';
import type { PackingState } from '../state/packing-state.js';
import { NearbyBodies } from './nearby-bodies.js';
import { leafletCopy, type Sites } from './sites.js';
import { SlabGrid } from './slab-grid.js';
import { distanceToSlab, type Slabs, sitesInSlab, slabsBefore } from './slabs.js';
import { LipidStander, STANDING } from './stand.js';

/** The bilayer of one copy of a compartment, while it is being laid. */
export interface BilayerSites {
  compartment: number;
  copy: number;
  leaflets: Sites[];
  slabs: Slabs;
}

/** How far beyond a lipid the bodies are listed. */
const LISTED_SPACINGS = 4;

export function standSlab(state: PackingState, bilayer: BilayerSites, slab: number): void {
  const { compartment, leaflets, slabs } = bilayer;
  const members = leaflets.map(
    (_, side) => leafletCopy(state, compartment, bilayer.copy, side).leaflet.members,
  );
  const own = leaflets.map((sites) => sitesInSlab(sites.slabs, slab));
  const beside = leaflets.map((sites) => standingBeside(state, sites, slabs, slab));
  const count = [...own, ...beside].reduce((sum, { length }) => sum + length, 0);
  const lipids = new SlabGrid(state, members.flat(), count);
  for (const [side, sites] of leaflets.entries()) {
    const bodies = members[side].map((member) => state.bodyOf(member, 'placed'));
    for (const site of beside[side]) {
      const body = loadLipid(bodies[sites.kinds[site]], sites, site);
      for (let part = 0; part < body.partCount; part++) lipids.add(body.part(part));
    }
  }
  for (const side of leaflets.keys()) standLeaflet(state, bilayer, side, slab, own[side], lipids);
}

/** Puts a body where a site's lipid stands. */
export function loadLipid(body: Body, { feet, turns }: Sites, site: number): Body {
  copy(body.position, feet, 4 * site);
  copyRotation(body.turn, turns, 4 * site);
  return body;
}

/** The sites of earlier slabs whose lipids one of this slab could meet. */
function standingBeside({ plan }: PackingState, sites: Sites, slabs: Slabs, slab: number): number[] {
  const { feet, standings } = sites;
  const period = plan.space.periods[slabs.axis];
  const beside: number[] = [];
  for (const other of slabsBefore(slabs, slab, period)) {
    for (const site of sitesInSlab(sites.slabs, other)) {
      const gap = distanceToSlab(slabs, slab, feet[4 * site + slabs.axis], period);
      if (standings[site] === STANDING.placed && gap < slabs.range + slabs.reach) beside.push(site);
    }
  }
  return beside;
}

function standLeaflet(
  state: PackingState,
  { compartment, copy: host, leaflets }: BilayerSites,
  side: number,
  slab: number,
  own: Int32Array,
  lipids: SlabGrid,
): void {
  const { feet, normals, turns, kinds, standings } = leaflets[side];
  const { bilayer, leaflet } = leafletCopy(state, compartment, host, side);
  const solid = state.membraneOf(compartment, host);
  const random = new Random(state.seed, STREAM.lipids, compartment, host, side, slab);
  const spacing = Math.sqrt(bilayer.areaPerLipid);
  const nearby = new NearbyBodies(state.bodies, LISTED_SPACINGS * spacing);
  const standers = leaflet.members.map(
    (member) => new LipidStander(new Batch(state, member, host), spacing, nearby, lipids.grid),
  );
  for (const site of own) {
    const stander = standers[kinds[site]];
    const { anchor, normal, body } = stander.batch;
    solid.toWorld(anchor, copy(anchor, feet, 4 * site));
    set(normal, normals[3 * site], normals[3 * site + 1], normals[3 * site + 2]);
    rotate(normal, solid.turn, normalize(normal, normal));
    standings[site] = stander.stand(random);
    if (standings[site] === STANDING.placed) for (const part of stander.parts) lipids.add(part);
    for (let axis = 0; axis < 3; axis++) feet[4 * site + axis] = body.position[axis];
    for (let part = 0; part < 4; part++) turns[4 * site + part] = body.turn[part];
  }
}
