import { type Static, Type } from '../../bundled/typebox.js';
import {
  Count,
  choice,
  dictionary,
  either,
  Flag,
  inert,
  lengths,
  Names,
  NonNegative,
  number,
  optional,
  Point,
  Positive,
  Probability,
  pair,
  Text,
  triple,
} from './common.js';
import { Representations } from './representations.js';

export const OBJECT_TYPES = [
  'single_sphere',
  'multi_sphere',
  'single_cube',
  'single_cylinder',
  'multi_cylinder',
  'grow',
  'mesh',
  'structure',
  'plane',
] as const;

const PACKING_MODES = [
  'random',
  'close',
  'closePartner',
  'randomPartner',
  'gradient',
  'hexatile',
  'squaretile',
  'triangletile',
] as const;

const INERT_OBJECT_KEYS = [
  'description',
  'organism',
  'score',
  'properties',
  'coordinate_system',
  'unit_length',
  'overwrite_distance_function',
  'biased',
  'useHalton',
  'useLength',
  'use_rbsphere',
  'use_mesh_rb',
  'overwrite_nbMol_value',
  'meshType',
] as const;

const Distribution = Type.Object({
  distribution: optional(choice('uniform', 'normal', 'list'), 'Required, here or in an ancestor'),
  min: optional(NonNegative, 'uniform: the least value'),
  max: optional(NonNegative, 'uniform: the greatest value, which a count never takes'),
  mean: optional(NonNegative, 'normal: the mean'),
  std: optional(NonNegative, 'normal: the standard deviation'),
  list_values: optional(Type.Array(NonNegative, { minItems: 1 }), 'list: values with equal odds'),
});

const Partner = Type.Object({
  name: Text,
  binding_probability: optional(Probability, 'Default 1'),
  position: optional(Point, "The side of the partner to bind on, in the partner's frame"),
  weight: optional(NonNegative, 'Odds among the partners'),
});

const PartnerTable = Type.Object({
  names: optional(Names, 'Objects to bind to'),
  positions: optional(Type.Array(Point), 'The side of each partner to bind on'),
  probability_binding: optional(Probability, 'Default 0.5'),
  excluded_names: optional(Names, 'Objects to keep away from'),
  probability_repelled: optional(number({ minimum: -1, maximum: 1 }), 'Default 1'),
  weight: optional(either(NonNegative, Type.Array(NonNegative)), 'Odds among the partners'),
});

const Lipids = Type.Object({
  outer: optional(
    dictionary(NonNegative),
    "The outer leaflet's objects, and their shares. Default: a stand-in",
  ),
  inner: optional(dictionary(NonNegative), "Default: the outer leaflet's"),
  area_per_lipid: optional(Positive, 'Half-way up each leaflet. Default 64 Å²'),
});

/** What an object may say, and a composition entry may override. */
export const objectFields = {
  type: optional(choice(...OBJECT_TYPES), 'The shape. Default single_sphere'),
  name: optional(Text, 'Another name by which partners may refer to it'),
  color: optional(
    either(triple(number({ minimum: 0, maximum: 255 })), Text),
    'Red, green and blue, from 0 to 1, or all to 255; or "#rrggbb"',
  ),
  radius: lengths(Positive, 'Of a sphere, a cylinder or a fibre'),
  encapsulating_radius: lengths(NonNegative, 'The radius of a sphere that gives no other'),
  bounds: lengths(
    pair(Point),
    "A cube's corners, a cylinder's cap centres, or the ends of a fibre's segment",
  ),
  multi_bounds: lengths(Type.Array(pair(Point), { minItems: 1 }), 'Cap centres of each cylinder'),
  radii: lengths(Type.Array(Positive), 'Radius of each cylinder'),
  representations: optional(Representations, 'Files that give or show the shape'),
  meshName: optional(Text, 'Which geometry of the mesh file to use'),
  atom_radius: lengths(Positive, "Of every atom of a structure. Default: its element's"),

  normal: optional(choice('x', 'y', 'z'), 'Of a plane. Default z'),

  thickness: lengths(NonNegative, "Of a compartment's membrane. Default 0, or 40 Å with lipids"),
  lipids: optional(either(Flag, Lipids), 'Makes the membrane a bilayer; true, of a stand-in lipid'),

  position: lengths(Point, 'Fixes its one copy there, before all others'),
  rotation: optional(
    Type.Array(number(), { minItems: 4, maxItems: 4 }),
    'With position: a quaternion [x, y, z, w]',
  ),
  count: optional(Count, 'Copies per compartment. Adds to molarity'),
  molarity: optional(NonNegative, 'mol/L'),
  volume_fraction: optional(Probability, "The share of its region's volume to fill"),
  mass_concentration: optional(NonNegative, 'g/L of a structure'),
  count_options: optional(Distribution, 'Draws the count once per packing'),
  size_options: lengths(Distribution, "Draws a sphere's radius once per copy"),
  priority: optional(number(), 'Negative goes first; positive ones are interleaved in proportion'),

  packing_mode: optional(choice(...PACKING_MODES), 'How positions are chosen'),
  place_method: optional(Text, 'Every value selects the one exact method'),
  jitter_attempts: optional(
    Type.Integer({ minimum: 1 }),
    'Times rejection_threshold: the least failed tries before giving up',
  ),
  rejection_threshold: optional(Count, 'See jitter_attempts'),
  max_jitter: optional(triple(NonNegative), 'Per axis: 1 is free, 0 is pinned to a lattice plane'),
  cutoff_boundary: lengths(NonNegative, 'Least distance from the centre to a wall'),
  cutoff_surface: lengths(NonNegative, 'Least distance from the centre to a membrane it is not anchored on'),
  available_regions: optional(
    either(Names, dictionary(Type.Unknown())),
    'Use in another region is a warning',
  ),

  principal_vector: optional(Point, 'The direction that follows a normal or a gradient'),
  perturb_axis_amplitude: optional(NonNegative, 'How far a surface body may tilt'),
  offset: lengths(Point, 'Shifts a surface body, in its own frame'),
  use_rotation_axis: optional(Flag, 'Turn only about rotation_axis'),
  rotation_axis: optional(Point, 'The axis to turn about'),
  rotation_range: optional(number(), 'The largest turn, in radians'),
  use_orient_bias: optional(Flag, 'Point principal_vector along the gradient'),
  orient_bias_range: optional(pair(number()), 'The range of the turn that follows, in radians'),

  gradient: optional(either(Text, Names), 'One gradient, or several to mix'),
  gradient_weights: optional(either(Type.Array(NonNegative), dictionary(NonNegative)), 'Shares of the mix'),

  partners: optional(either(Type.Array(Partner), PartnerTable), 'What to bind to'),
  excluded_partners: optional(Names, 'Objects to keep away from'),
  probability_repelled: optional(Probability, 'The share of copies that keep away. Default 1'),
  weight: optional(NonNegative, 'Its odds of being chosen as a partner. Default 0.2'),
  is_attractor: optional(Flag, 'A partner to every ingredient in a partner mode'),
  attractor_probability: optional(
    Probability,
    "The share of its copies that bind to attractors. Default: its first partner's, else 1",
  ),
  force_random: optional(Flag, 'Ignore the partners'),
  distance_function: optional(Type.Unknown(), 'Never evaluated'),
  distance_expression: optional(Type.Unknown(), 'Never evaluated'),

  length: lengths(Positive, "A fibre's length"),
  uLength: lengths(NonNegative, "A fibre's segment length. 0 means its radius"),
  marge: optional(number({ minimum: 0, maximum: 180 }), "A fibre's largest bend per joint, in degrees"),
  constraintMarge: optional(Flag, 'Never bend further, even when stuck'),
  walkingMode: optional(choice('sphere', 'lattice'), 'Free steps, or steps along the axes'),
  orientation: optional(Point, "A fibre's first direction"),
  closed: optional(Flag, 'The fibre is a ring'),
  compMask: optional(Type.Array(Type.Unknown()), 'No effect: a fibre stays in its region'),
  ...inert(INERT_OBJECT_KEYS),
};

export const ObjectSchema = Type.Object({
  inherit: optional(Text, 'The object to start from'),
  ...objectFields,
});

export type ObjectFields = Static<typeof ObjectSchema>;
