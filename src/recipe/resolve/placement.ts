/** How a listing's copies are positioned. */

import type { Shape } from '../../geometry/shape.js';
import { perAxis, unit } from '../../geometry/vector.js';
import type { FibreMode, Member, Mode, Orientation, Space } from '../plan.js';
import type { Config } from '../schema/config.js';
import type { Listing } from './composition.js';
import type { GradientMix, Gradients } from './gradients.js';
import type { Spec } from './inherit.js';
import { lipidMode } from './lipids.js';
import { resolveOrientation } from './orientation.js';
import type { Partners } from './partners.js';

export interface PlacementContext {
  space: Space;
  config: Config;
  gradients: Gradients;
  partners: Partners;
}

export type Placement = Pick<
  Member,
  'mode' | 'gradients' | 'exclusion' | 'orientation' | 'jitter' | 'wallGap' | 'membraneGap' | 'patience'
>;

const TILE_SIDES = { hexatile: 6, squaretile: 4, triangletile: 3 } as const;
const NO_GRADIENTS: GradientMix = { gradients: [], pick: 'linear' };

export function resolvePlacement(
  listing: Listing,
  shape: Shape | undefined,
  context: PlacementContext,
): Placement {
  const { spec } = listing;
  const { fields } = spec;
  if (listing.share && shape) return placeLipid(listing, listing.share, shape, context.space);
  const mix = resolveGradients(spec, context);
  const mode = resolveMode(listing, mix, context);
  const followsGradient = fields.packing_mode === 'gradient' && mode.kind !== 'ordered';
  for (const field of ['distance_function', 'distance_expression'] as const) {
    if (fields[field] !== undefined)
      spec.warn(field, 'No effect: expressions in a recipe are never evaluated.');
  }
  const exclusion = context.partners.exclusion(spec);
  if (exclusion && listing.isCompartment)
    spec.error('excluded_partners', 'Compartments are placed first, so they cannot avoid ingredients.');
  return {
    mode,
    gradients: followsGradient ? mix.gradients : [],
    exclusion,
    orientation: resolveOrientation(listing, shape, mix, context.space),
    jitter: perAxis((axis) => Math.min(1, fields.max_jitter?.[axis] ?? 1)),
    wallGap: fields.cutoff_boundary ?? 0,
    membraneGap: fields.cutoff_surface ?? 0,
    patience: (fields.jitter_attempts ?? 5) * (fields.rejection_threshold ?? 30),
  };
}

function placeLipid(listing: Listing, share: number, shape: Shape, space: Space): Placement {
  const {
    perturb_axis_amplitude: tilt = 0,
    cutoff_boundary: wallGap = 0,
    cutoff_surface: membraneGap = 0,
  } = listing.spec.fields;
  const { principal, offset } = resolveOrientation(listing, shape, NO_GRADIENTS, space);
  const orientation: Orientation = { principal, offset, rule: { kind: 'normal', tilt } };
  const mode = lipidMode(share, shape, principal);
  return { mode, gradients: [], orientation, jitter: [1, 1, 1], wallGap, membraneGap, patience: 0 };
}

function resolveGradients(spec: Spec, { config, gradients }: PlacementContext): GradientMix {
  const { packing_mode: mode, use_orient_bias: biased, gradient = [] } = spec.fields;
  if (gradient.length === 0) {
    if (mode === 'gradient')
      spec.warn('packing_mode', 'No "gradient" is named, so positions are uniform.', 'placed-at-random');
    if (biased) spec.warn('use_orient_bias', 'No effect: no "gradient" is named.');
    return NO_GRADIENTS;
  }
  if (config.use_gradient === false) {
    spec.warn('gradient', 'No effect: "use_gradient" is false.');
    return NO_GRADIENTS;
  }
  if (mode !== 'gradient' && !biased) spec.warn('gradient', 'No effect unless "packing_mode" is "gradient".');
  return gradients.mixOf(spec);
}

function resolveMode(listing: Listing, { pick }: GradientMix, context: PlacementContext): Mode {
  const { spec, region, isCompartment } = listing;
  const { packing_mode: written = 'random', type } = spec.fields;
  const inVolume = region === 'interior';
  const isRanked = written === 'gradient' && (pick === 'max' || pick === 'min' || pick === 'reg');
  if ((type === 'grow' || isCompartment) && written !== 'random' && written !== 'gradient') {
    spec.error(
      'packing_mode',
      `A ${isCompartment ? 'compartment' : 'fibre'} is packed in the mode "random" or "gradient".`,
    );
  }
  const bound = resolvePartnerMode(listing, context);
  if (isRanked && (type === 'grow' || !inVolume)) {
    spec.warn(
      'gradient',
      `The pick mode "${pick}" ranks lattice points in a volume; here density follows the weight.`,
      'value-assumed',
    );
  }
  if (type === 'grow') return fibreMode(listing);
  if (bound) return bound;
  if (written in TILE_SIDES) {
    if (spec.fields.size_options) spec.error('size_options', 'Tiles are all of one size.');
    return { kind: 'tile', sides: TILE_SIDES[written as keyof typeof TILE_SIDES] };
  }
  if (context.config.ordered_packing && inVolume) {
    if (written !== 'random') spec.warn('packing_mode', 'No effect: packing is ordered.');
    return { kind: 'ordered' };
  }
  if (isRanked && inVolume) return { kind: 'ranked', pick };
  return { kind: written === 'close' ? 'close' : 'scatter' };
}

function resolvePartnerMode(
  { spec, isCompartment }: Listing,
  { config, partners: index }: PlacementContext,
): Mode | undefined {
  const { packing_mode: written = 'random', force_random: forcedRandom, type } = spec.fields;
  const named = index.named(spec);
  const looks =
    written === 'random' &&
    config.ingrLookForNeighbours &&
    named.length > 0 &&
    !isCompartment &&
    type !== 'grow';
  if (written !== 'closePartner' && written !== 'randomPartner' && !looks) {
    if (named.length > 0)
      spec.warn('partners', 'No effect unless "packing_mode" is "closePartner" or "randomPartner".');
    return undefined;
  }
  if (forcedRandom) return undefined;
  const partners = [...named, ...index.attractors(spec, named)].filter(({ weight }) => weight > 0);
  if (partners.length > 0) return { kind: 'partner', nearest: written !== 'randomPartner', partners };
  spec.warn(
    'packing_mode',
    'There is no partner with a weight above 0 to bind to, so positions are uniform.',
    'placed-at-random',
  );
  return undefined;
}

function fibreMode({ spec, region }: Listing): FibreMode {
  const { marge = 20, constraintMarge = false, walkingMode, orientation, compMask = [] } = spec.fields;
  const onLattice = walkingMode === 'lattice';
  if (onLattice && region !== 'interior')
    spec.error('walkingMode', 'A fibre on a membrane cannot keep to a lattice.');
  if (compMask.length > 0) spec.warn('compMask', 'No effect: a fibre stays in the region that lists it.');
  return {
    kind: 'fibre',
    bend: (marge * Math.PI) / 180,
    bendYields: !constraintMarge,
    onLattice,
    firstDirection: unit(orientation),
  };
}
