import { type Static, Type } from '../../../bundled/typebox.js';
import type { JsonObject } from '../../../input/json.js';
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
  Positive,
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
  Actine: 'grow',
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

/** Flat lists, which are checked after the move. */
const inlineMesh = { verts: Type.Unknown(), faces: Type.Unknown() };

const Source = Type.Partial(
  Type.Object({
    pdb: Text,
    bu: Text,
    biomt: Flag,
    selection: Text,
    model: Type.Integer({ minimum: 0 }),
    transform: Type.Partial(
      Type.Object({ center: Flag, translate: Point, offset: Point, rotate: Type.Unknown() }),
    ),
  }),
);

/** Keys whose values change form on the way. */
export const convertedFields = {
  Type: TypeName,
  type: TypeName,
  include: Text,
  overwrite: Type.Unsafe<JsonObject>({ type: 'object', additionalProperties: true }),
  molecularweight: either(number(), Text),
  radii: TreeRadii,
  positions: Positions,
  positions2: Positions,
  sphereFile: Text,
  meshFile: either(Text, Type.Partial(Type.Object(inlineMesh))),
  coordsystem: Type.Unknown(),
  pdb: Text,
  source: Source,
  orientBiasRotRangeMin: number(),
  orientBiasRotRangeMax: number(),
  partners_name: Names,
  partners_position: Type.Array(Type.Array(Type.Unknown())),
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
  Type.Object({
    geom_type: choice('file', 'sphere', 'raw', 'mb', 'None'),
    geom: either(Text, Type.Partial(Type.Object({ ...inlineMesh, radius: Positive, ...inert(['name']) }))),
    filename: Text,
    rep_file: Text,
    radius: Positive,
    mb: Type.Partial(Type.Object({ positions: Type.Array(number()), radii: Type.Array(Positive) })),
    thickness: NonNegative,
    color: Type.Unknown(),
    surface: Region,
    interior: Region,
    // Checked level by level.
    compartments: Type.Unknown(),
    ...inert(['name', 'rep']),
  }),
);

/** What a recipe and a compartment both hold. An entry that is a list includes other recipes. */
export const V1NestedSchema = Type.Object({
  compartments: Type.Optional(dictionary(either(Compartment, Type.Array(Type.Object({ from: Text }))))),
});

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
  ...V1NestedSchema.properties,
  ...inert(['format_version']),
});

export type V1Ingredient = Static<typeof V1IngredientSchema>;
export type V1Compartment = Static<typeof Compartment>;
export type V1Region = Static<typeof Region>;
export type V1Recipe = Partial<Static<typeof V1RecipeSchema>>;
