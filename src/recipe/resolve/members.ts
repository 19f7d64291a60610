import { perAxis, type Vec3 } from '../../geometry/vector.js';
import { describeValue } from '../../input/schema-fault.js';
import type { AssetLibrary } from '../assets/library.js';
import type { Member } from '../plan.js';
import type { ObjectFields } from '../schema/object.js';
import { AMOUNTS, asksByAmount } from './amount-fields.js';
import type { Listing } from './composition.js';
import { resolveDistribution } from './distribution.js';
import { fixedPose } from './fixed.js';
import type { Spec } from './inherit.js';
import { thicknessOf } from './lipids.js';
import type { Placement } from './placement.js';
import { repeatAlong } from './repeats.js';
import { resolveDisplay } from './representations.js';
import { checkMethod } from './settings.js';
import { type Matter, typeOf } from './shapes.js';

const DEFAULT_COUNT = 5;

export function checkListing(listing: Listing): void {
  const { name, spec, region, isCompartment, path } = listing;
  const { available_regions: available, place_method: method, size_options: sizes } = spec.fields;
  checkMethod('place_method', method, spec.reporter, spec.pathOf('place_method'));
  const allowed = listing.share
    ? []
    : (Array.isArray(available) ? available : Object.keys(available ?? {})).map((key) =>
        key.replace('-', '_'),
      );
  if (allowed.length > 0 && !allowed.includes(region)) {
    spec.reporter.warn(
      path,
      `"${name}" is packed in the ${region}, which is not among its "available_regions".`,
      'region-unexpected',
    );
  }
  if (isCompartment && region !== 'interior')
    spec.reporter.error(path, `"${name}" is a compartment, so it can only be listed in an interior.`);
  if (spec.fields.count_options && isSwitchedOff(spec.fields))
    spec.warn('count_options', 'No effect: "count" is 0.');
  resolveDistribution(spec, 'count_options');
  if (sizes && typeOf(listing) !== 'single_sphere')
    spec.error('size_options', 'Only a single_sphere can vary in size.');
  if (listing.share && (sizes || ['grow', 'plane'].includes(typeOf(listing))))
    spec.reporter.error(path, `"${name}" cannot be a lipid: that needs one rigid shape.`);
}

/** Its count is without its amounts, which need the compartments' places. */
export function toMember(
  listing: Listing,
  index: number,
  { shape, measures, molecule }: Matter,
  placement: Placement,
  assets: AssetLibrary,
): Member {
  const { name, object, host, region, spec, isCompartment } = listing;
  const { fields } = spec;
  const { message: _, ...source } = spec.reporter.locate(listing.path, '');
  return {
    name,
    object,
    type: typeOf(listing),
    source,
    color: colorOf(spec, index),
    display: resolveDisplay(spec, assets),
    host,
    region,
    membrane: isCompartment ? { thickness: thicknessOf(fields) } : undefined,
    shape,
    measures,
    molecule:
      molecule && shape.kind === 'fibre'
        ? repeatAlong(shape, molecule, placement.orientation.principal, spec)
        : molecule,
    fixed: listing.share ? undefined : fixedPose(listing, shape),
    count: countOf(listing),
    // As in cellPACK, a count of 0 switches an ingredient off.
    countOptions:
      isSwitchedOff(fields) || fields.position || listing.share
        ? undefined
        : resolveDistribution(spec, 'count_options'),
    sizeOptions: resolveDistribution(spec, 'size_options'),
    priority: fields.priority ?? 0,
    ...placement,
  };
}

/** An entry that gives an amount says how many it wants, so its object's count does not add to that. */
export function setsCountAside({ entry }: Spec): boolean {
  return asksByAmount(entry) && entry.count === undefined;
}

export function countOf({ spec, isCompartment, share }: Listing): number {
  const { count, position } = spec.fields;
  // A lipid's follows from its leaflet's area.
  if (share) return 0;
  // An object's count is for the entries that scatter it.
  if (position) return spec.entry.count ?? 1;
  if (setsCountAside(spec)) return 0;
  return (
    count ??
    (AMOUNTS.some((field) => spec.fields[field] !== undefined) ? 0 : isCompartment ? 1 : DEFAULT_COUNT)
  );
}

function isSwitchedOff(fields: ObjectFields): boolean {
  return fields.count === 0 && !asksByAmount(fields);
}

/** Without a colour of its own, a hue far from those of its neighbours in the recipe. */
function colorOf(spec: Spec, index: number): Vec3 {
  const { color } = spec.fields;
  if (typeof color === 'string') {
    const digits = /^#([\da-f]{3}|[\da-f]{6})$/i
      .exec(color.trim())?.[1]
      .replace(/^(.)(.)(.)$/, '$1$1$2$2$3$3');
    if (digits) return perAxis((channel) => Buffer.from(digits, 'hex')[channel] / 255);
    spec.error(
      'color',
      `Expected "#rrggbb", or a list of red, green and blue; found ${describeValue(color)}.`,
    );
  } else if (color)
    return color.some((value) => value > 1) ? perAxis((channel) => color[channel] / 255) : color;
  const hue = 0.6 + index * 0.381966;
  return perAxis(
    (channel) => Math.round(1000 * (0.58 + 0.3 * Math.cos(2 * Math.PI * (hue - channel / 3)))) / 1000,
  );
}
