/** Recipes that ask for nothing, or for far more than could fit. */
import { partsOf } from '../../../geometry/shape.js';
import { sidesOf } from '../../../geometry/vector.js';
import { unionVolume } from '../../../geometry/volume.js';
import type { Reporter } from '../../../input/reporter.js';
import { reachRange } from '../../capacity.js';
import { EXTERIOR, type Member, type Space, totalCount } from '../../plan.js';
import { roughly } from '../../quantities.js';
import type { Listing } from '../composition.js';
import { RegionSizes } from '../region-sizes.js';
import { isMuchCut } from './box.js';

/** The densest packing of equal spheres. Other shapes, or spheres of several sizes, can do better. */
const KEPLER = 0.7405;

export function warnOfRequests(
  members: Member[],
  listings: Listing[],
  space: Space,
  reporter: Reporter,
): void {
  const counts = members.map(({ count, countOptions }) => (countOptions ? 1 : count));
  const wanted = members.filter((_, index) => totalCount(members, index, counts) > 0);
  const isIngredient = ({ membrane }: Member): boolean => !membrane;
  if (wanted.length === 0 || (members.some(isIngredient) && !wanted.some(isIngredient)))
    reporter.warn(
      '/composition',
      'Nothing is requested: every count is 0. Give the ingredients counts or molarities.',
      'nothing-requested',
    );

  const regions = new Map<string, Member[]>();
  for (const member of wanted.filter(
    ({ fixed, membrane, countOptions }) => !fixed && !membrane?.offset && !countOptions,
  )) {
    const key = `${member.host} ${member.region}`;
    if (!regions.get(key)?.push(member)) regions.set(key, [member]);
  }
  const sizes = new RegionSizes(members, space);
  for (const contents of regions.values()) {
    const share = filledShare(contents, members, space, sizes);
    if (
      !(
        share >
        (contents.length === 1 && isBall(contents[0]) && contents[0].region === 'interior' ? KEPLER : 1)
      )
    )
      continue;
    const largest = contents.reduce((a, b) =>
      b.count * b.measures.volume > a.count * a.measures.volume ? b : a,
    );
    const host: Member | undefined = members[largest.host];
    const home = host
      ? `${largest.region === 'interior' ? '' : 'the membrane of '}"${host.name}"`
      : 'the box';
    const remedy = !host || isMuchCut(host, space) ? 'the box' : `"${host.name}"`;
    const message = `Far more is requested than could fit in ${home}: the bodies would fill at least ${roughly(100 * share)}% of it, "${largest.name}" the most. Ask for fewer, or enlarge ${remedy}.`;
    reporter.warn(listings[members.indexOf(largest)].path, message, 'overfull');
  }
}

function isBall({ shape, sizeOptions }: Member): boolean {
  return shape.kind === 'sphere' && !sizeOptions;
}

/** A lower bound. NaN where a region has no size to speak of, which other warnings explain. */
function filledShare(contents: Member[], members: Member[], space: Space, sizes: RegionSizes): number {
  const [{ host, region }] = contents;
  const sum = (each: (member: Member) => number): number =>
    contents.reduce((total, member) => total + member.count * each(member), 0);
  if (region !== 'interior') {
    const footprint = ({ measures, sizeOptions }: Member): number =>
      sizeOptions ? 0 : Math.PI * Math.max(0, measures.core) ** 2;
    // In a leaflet, large bodies stand well off the membrane, where there is more room.
    return region === 'surface' ? sum(footprint) / (sizes.area(host) || Number.NaN) : Number.NaN;
  }
  const isOpen = host === EXTERIOR || space.flat.includes(true) || isMuchCut(members[host], space);
  const room = host === EXTERIOR ? Infinity : members[host].measures.volume;
  // Bodies may reach out of the box, or through a membrane if only their centres count.
  const roomFor = (member: Member): number => {
    const [, reach] = reachRange(member);
    const inBox = sidesOf(space.box).reduce(
      (volume, side, axis) => volume * (side + (space.periods[axis] ? 0 : 2 * reach)),
      1,
    );
    const inHost = space.wholeInMembranes ? room : room * (1 + reach / Math.cbrt(room / 8)) ** 3;
    return Math.min(inHost, isOpen ? inBox : Infinity);
  };
  const most = sum((member) => (member.sizeOptions ? 0 : member.measures.volume) / roomFor(member));
  // Overlapping beads count twice in that sum, and their true volume is costly.
  return most <= KEPLER ? most : sum((member) => matterVolume(member) / roomFor(member));
}

function matterVolume({ shape, sizeOptions, measures }: Member): number {
  if (sizeOptions) return 0;
  return shape.kind === 'fibre'
    ? Math.PI * shape.radius ** 2 * shape.segmentLength * shape.segments
    : Math.min(measures.volume, unionVolume(partsOf(shape)));
}
