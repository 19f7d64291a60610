/** Checks each membrane's thickness, and works out how many lipids its leaflets have room for. */
import { Body } from '../../geometry/body.js';
import { clipFacets, liftedAreas } from '../../geometry/patches.js';
import { copyRotation, IDENTITY } from '../../geometry/rotation.js';
import { facetsOf } from '../../geometry/tessellation.js';
import { type Bounds, copy, perAxis } from '../../geometry/vector.js';
import { reachRange, skinOf } from '../capacity.js';
import type { Bilayer, Member, Space } from '../plan.js';
import type { Unit } from '../units.js';
import type { Listing } from './composition.js';
import { areaPerLipidOf } from './lipids.js';

/** Of its leaflet's thickness: a lipid that is longer or shorter than these is worth a warning. */
const USUAL_LENGTH = { most: 1.6, least: 0.25 };

export function resolveBilayers(members: Member[], listings: Listing[], space: Space, unit: Unit): void {
  for (const [index, member] of members.entries()) {
    const { membrane } = member;
    const { spec } = listings[index];
    if (!membrane?.thickness || !checkThickness(member, listings[index])) continue;
    const lipids = [...members.keys()].filter(
      (other) => members[other].host === index && members[other].mode.kind === 'lipid',
    );
    if (lipids.length === 0) continue;
    membrane.bilayer = bilayerOf(member, areaPerLipidOf(spec.fields, unit), space);
    for (const lipid of lipids) {
      const { mode, region } = members[lipid];
      if (mode.kind !== 'lipid') continue;
      const leaflet = membrane.bilayer.leaflets[Number(region === 'inner_leaflet')];
      const sites = Math.round(
        leaflet.areas.reduce((sum, area) => sum + area, 0) / membrane.bilayer.areaPerLipid,
      );
      leaflet.members.push(lipid);
      members[lipid].count = Math.max(0, Math.ceil(mode.share * sites));
      checkLength(members[lipid], mode.length, skinOf(member), listings[lipid]);
    }
  }
}

function checkThickness(member: Member, { spec }: Listing): boolean {
  const { name, shape, sizeOptions, measures } = member;
  if (shape.kind === 'plane') return true;
  const skin = skinOf(member);
  const radius = sizeOptions ? reachRange(member)[0] - skin : measures.smallestRadius;
  const field = spec.fields.thickness === undefined ? 'lipids' : 'thickness';
  const fact = `The membrane of "${name}" is ${2 * skin} Å thick, and its ${sizeOptions ? 'least ' : ''}radius is ${Number(radius.toPrecision(4))} Å`;
  if (skin >= radius)
    spec.error(field, `${fact}, so it has no inside. Lower its "thickness", or enlarge it.`);
  else if (2 * skin > radius) spec.warn(field, `${fact}, so little is left inside.`, 'membrane-thickness');
  return skin < radius;
}

function checkLength({ name }: Member, length: number, leaflet: number, { spec, path }: Listing): void {
  const fact = `"${name}" is ${Number(length.toPrecision(3))} Å long, and its leaflet is ${leaflet} Å thick`;
  if (length > USUAL_LENGTH.most * leaflet)
    spec.reporter.warn(
      path,
      `${fact}, so it stands far out of the membrane. Set "thickness" to about ${Math.round(2 * length)} Å.`,
      'membrane-thickness',
    );
  else if (
    length < USUAL_LENGTH.least * leaflet ||
    liesOnItsSide(spec.fields.principal_vector, length, leaflet)
  )
    spec.reporter.warn(
      path,
      `${fact}. Check "thickness", and that its "principal_vector" points from tail to head.`,
      'membrane-thickness',
    );
}

function liesOnItsSide(principal: unknown, length: number, leaflet: number): boolean {
  return principal === undefined && length < leaflet / 2;
}

function bilayerOf(member: Member, areaPerLipid: number, { box }: Space): Bilayer {
  const { shape, measures, membrane, sizeOptions } = member;
  const skin = skinOf(member);
  const body = new Body(shape, undefined, measures);
  if (sizeOptions) body.resize(reachRange(member)[1] - skin);
  if (membrane?.fixedAt) copy(body.position, membrane.fixedAt);
  copyRotation(body.turn, membrane?.fixedTurn ?? IDENTITY);
  const solid = body.part(0);
  const facets = facetsOf(solid);
  let patches = { corners: facets.corners, mitres: facets.mitres() };
  if (membrane?.fixedAt) {
    const spacing = Math.sqrt(areaPerLipid);
    // With a rim beyond the walls, since a lipid's centre is not where its tail is.
    const rim = skin + spacing + facets.sag;
    const window: Bounds = [perAxis((axis) => box[0][axis] - rim), perAxis((axis) => box[1][axis] + rim)];
    patches = clipFacets(patches, solid, window, 2 * spacing);
  }
  const leaflets = [skin / 2, -skin / 2].map((lift) => ({
    lift,
    areas: liftedAreas(patches, lift),
    members: [],
  }));
  return { areaPerLipid, corners: patches.corners, radius: solid.radius, leaflets };
}
