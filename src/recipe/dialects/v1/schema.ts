import { type Static, Type } from '../../../bundled/typebox.js';
import {
  choice,
  dictionary,
  either,
  Flag,
  inert,
  Names,
  NonNegative,
  number,
  Point,
  Probability,
  pair,
  Text,
} from '../../schema/common.js';
import { ConfigSchema } from '../../schema/config.js';
import { OBJECT_TYPES, objectFields } from '../../schema/object.js';
import { TreeRadii } from '../../schema/representations.js';

export const V1_TYPES: Record<string, (typeof OBJECT_TYPES)[number]> = {
  SingleSphere: 'single_sphere',
  MultiSphere: 'multi_sphere',
  SingleCube: 'single_cube',
  SingleCylinder: 'single_cylinder',
  MultiCylinder: 'multi_cylinder',
  Grow: 'grow',
  Mesh: 'mesh',
};

/** Keys whose values carry over as they are. They are checked after the move. */
export const RENAMED_INGREDIENT_KEYS: Record<string, string> = {
  nbMol: 'count',
  packingPriority: 'priority',
  nbJitter: 'jitter_attempts',
  jitterMax: 'max_jitter',
  packingMode: 'packing_mode',
  placeType: 'place_method',
  rejectionThreshold: 'rejection_threshold',
  principalVector: 'principal_vector',
  perturbAxisAmplitude: 'perturb_axis_amplitude',
  rotAxis: 'rotation_axis',
  rotRange: 'rotation_range',
  useRotAxis: 'use_rotation_axis',
  useOrientBias: 'use_orient_bias',
  isAttractor: 'is_attractor',
  encapsulatingRadius: 'encapsulating_radius',
  distFunction: 'distance_function',
  distExpression: 'distance_expression',
  overwrite_distFunc: 'overwrite_distance_function',
};

export const RENAMED_OPTION_KEYS: Record<string, string> = {
  placeMethod: 'place_method',
  overwritePlaceMethod: 'overwrite_place_method',
  smallestProteinSize: 'spacing',
  innerGridMethod: 'inner_grid_method',
  runTimeDisplay: 'live_packing',
  resultfile: 'result_file',
};

const TypeName = choice(...Object.keys(V1_TYPES), ...OBJECT_TYPES);

/** Points per level, as in real files, or the points of a single level, as documented. */
const Positions = Type.Array(
  either(Type.Array(either(number(), Point)), Type.Object({ coords: Type.Array(number()) })),
);

/** Keys whose values change form on the way. */
export const convertedFields = {
  Type: TypeName,
  type: TypeName,
  include: Text,
  radii: TreeRadii,
  positions: Positions,
  positions2: Positions,
  sphereFile: Text,
  meshFile: Text,
  coordsystem: Type.Unknown(),
  pdb: Text,
  source: Type.Partial(Type.Object({ pdb: Text, transform: Type.Unknown() })),
  orientBiasRotRangeMin: number(),
  orientBiasRotRangeMax: number(),
  partners_name: Names,
  partners_position: Type.Array(Point),
  partners_weight: either(NonNegative, Type.Array(NonNegative)),
  excluded_partners_name: Names,
  proba_binding: Probability,
  proba_not_binding: number({ minimum: -1, maximum: 1 }),
};

export const V1IngredientSchema = Type.Partial(
  Type.Object({
    ...inert([...Object.keys(objectFields), ...Object.keys(RENAMED_INGREDIENT_KEYS)]),
    ...convertedFields,
  }),
);

const Region = Type.Partial(Type.Object({ ingredients: dictionary(V1IngredientSchema) }));

const Compartment = Type.Partial(
  Type.Object({ geom: Text, rep_file: Text, surface: Region, interior: Region, ...inert(['name', 'rep']) }),
);

/** A config, with the 1.0 names beside those of 2.1. */
export const V1OptionsSchema = Type.Object({
  ...inert([...Object.keys(ConfigSchema.properties), ...Object.keys(RENAMED_OPTION_KEYS)]),
  pickRandPt: Type.Optional(Flag),
});

export const V1RecipeSchema = Type.Object({
  recipe: Type.Object({
    name: Text,
    version: Type.Optional(Text),
    paths: Type.Optional(Type.Array(pair(Text))),
  }),
  options: Type.Optional(
    Type.Object({
      ...V1OptionsSchema.properties,
      boundingBox: Type.Optional(Type.Unknown()),
    }),
  ),
  gradients: Type.Optional(Type.Unknown()),
  cytoplasme: Type.Optional(Region),
  // The one list is `include`.
  compartments: Type.Optional(dictionary(either(Compartment, Type.Array(Type.Object({ from: Text }))))),
  ...inert(['format_version']),
});

export type V1Ingredient = Static<typeof V1IngredientSchema>;
export type V1Region = Static<typeof Region>;
export type V1Recipe = Partial<Static<typeof V1RecipeSchema>>;
