/** Where the lipids of one leaflet are to stand, and which goes where. */
import type { Random } from '../../geometry/random.js';
import { Solid } from '../../geometry/solid.js';
import { triangleArea } from '../../geometry/triangle.js';
import { sharedBytes, sharedFloats, sharedInts } from '../../memory/shared.js';
import type { Bilayer, Leaflet, LipidMode, LipidSection } from '../../recipe/plan.js';
import type { PackingState } from '../state/packing-state.js';
import { scatterSites } from './scatter-sites.js';
import { spreadSites } from './spread-sites.js';

/** In shared memory, and in the compartment's own frame. */
export interface Sites {
  /** Four numbers each: a point on the middle of the membrane, and the radius within which its neighbours are listed.
   * Once a lipid stands there, the point is its position in the world. */
  feet: Float64Array;
  /** Outwards. */
  normals: Float32Array;
  turns: Float64Array;
  slabs: Uint8Array;
  standings: Uint8Array;
  /** Which of the leaflet's members each is for. */
  kinds: Int32Array;
  /** Per member: how many the area calls for. It is more than have sites where they are too wide. */
  due: number[];
  /** Per member: its greatest distance from its axis, as the room that this takes half-way up the leaflet. */
  girths: number[];
  /** Half-way up the leaflet. */
  area: number;
}

/** One leaflet of one copy of a compartment. */
export interface LeafletCopy {
  bilayer: Bilayer;
  leaflet: Leaflet;
  /** The middle of the membrane, at the origin and unturned. */
  surface: Solid;
  /** Of this copy against the bilayer's triangles. */
  scale: number;
}

/** The share of an area that equal discs can cover without forming a crystal. */
const MOST_COVERED = 0.81;

export function leafletCopy(
  state: PackingState,
  compartment: number,
  copy: number,
  side: number,
): LeafletCopy {
  const { membrane } = state.plan.members[compartment];
  const bilayer = membrane?.bilayer as Bilayer;
  const surface = new Solid();
  ({ form: surface.form, radius: surface.radius } = state.compartmentCopy(compartment, copy).solid);
  return {
    bilayer,
    leaflet: bilayer.leaflets[side],
    surface,
    scale: surface.form ? 1 : surface.radius / bilayer.radius,
  };
}

/** Counts the sites, and makes room for them: in `spare`, which needs no fresh memory, if they fit there. */
export function reserveSites(
  state: PackingState,
  { bilayer, leaflet, surface, scale }: LeafletCopy,
  spare: Float64Array,
): Sites {
  const { lift, areas, members } = leaflet;
  const modes = members.map((member) => state.plan.members[member].mode as LipidMode);
  const shrinkage = surface.form ? 1 : (surface.radius + lift) / (bilayer.radius + lift);
  const area = Math.max(0, shrinkage ** 2 * areas.reduce((sum, part) => sum + part, 0));
  const middle =
    scale ** 2 * areas.reduce((sum, _, triangle) => sum + triangleArea(bilayer.corners, 9 * triangle), 0);
  // Lipids on a curved membrane are closer at one end.
  const spread = (height: number): number =>
    Math.max(0.1, 1 + (1 - Math.sqrt(middle / area)) * (height / Math.abs(lift) - 1));
  const widest = (measure: keyof LipidSection): number[] =>
    modes.map(({ sections }) =>
      Math.max(...sections.map((section) => section[measure] / spread(section.height))),
    );
  const meanCore = widest('core').reduce(
    (sum, core, kind) => sum + modes[kind].share * Math.PI * core ** 2,
    0,
  );

  const wanted = Math.round(area / bilayer.areaPerLipid);
  const count = Math.min(wanted, Math.floor((MOST_COVERED * area) / meanCore) || wanted);
  const kinds = sharedInts(count);
  let filled = 0;
  for (const [kind, sites] of apportion(count, modes).entries()) {
    kinds.fill(kind, filled, filled + sites);
    filled += sites;
  }
  const poses = 8 * count <= spare.length ? spare : sharedFloats(8 * count);
  const [feet, turns] = [0, 4 * count].map((start) => poses.subarray(start, start + 4 * count));
  const normals = new Float32Array(sharedInts(3 * count).buffer);
  const [slabs, standings] = [0, 1].map(() => sharedBytes(count));
  return {
    feet,
    normals,
    turns,
    slabs,
    standings,
    kinds,
    due: apportion(wanted, modes),
    girths: widest('girth'),
    area,
  };
}

/** Mixes the lipids, and finds each a place. */
export function arrangeSites(state: PackingState, copy: LeafletCopy, sites: Sites, random: Random): void {
  const { kinds } = sites;
  if (sites.due.length > 1) random.shuffle(kinds);
  const triangles = scatterSites(sites, copy.bilayer.corners, copy.leaflet.areas, copy.scale, random);
  if (kinds.length > 0) spreadSites(state, copy, sites, triangles);
}

/** Whole numbers that add up to `total`, by the largest remainders. */
function apportion(total: number, modes: LipidMode[]): number[] {
  const counts = modes.map(({ share }) => Math.floor(share * total));
  const left = total - counts.reduce((sum, count) => sum + count, 0);
  const remainder = (kind: number): number => (modes[kind].share * total) % 1;
  for (const kind of [...modes.keys()].sort((a, b) => remainder(b) - remainder(a)).slice(0, left))
    counts[kind]++;
  return counts;
}
