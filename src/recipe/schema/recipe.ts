import { type Static, Type } from '../../bundled/typebox.js';
import type { SchemaNode } from '../../input/conform.js';
import {
  choice,
  dictionary,
  either,
  Flag,
  inert,
  lengths,
  NonNegative,
  optional,
  Point,
  Positive,
  pair,
  Text,
} from './common.js';
import { ConfigSchema, Seeds } from './config.js';
import { ObjectSchema, objectFields } from './object.js';

const INERT_GRADIENT_KEYS = ['description', 'gblob', 'scale_distance_between'] as const;

export const modeSettings = {
  direction: optional(Point, 'vector: the normal of the plane from which distance is measured'),
  center: lengths(Point, "vector, radial: default the box's centre"),
  radius: lengths(Positive, 'radial: the distance beyond which the weight stops changing'),
  object: optional(Text, 'surface: the composition key of a compartment'),
  scale_to_next_surface: optional(
    Flag,
    "surface: measure distance as a share of the way to the parent's membrane",
  ),
};

const GradientSchema = Type.Object({
  name: optional(Text, 'Needed when gradients are a list'),
  mode: optional(
    choice('X', 'Y', 'Z', 'x', 'y', 'z', 'vector', 'radial', 'surface', 'uniform'),
    'What distance is measured from',
  ),
  weight_mode: optional(
    choice('linear', 'square', 'cube', 'power', 'exponential', 'gauss', 'half-gauss'),
    'How weight falls with distance',
  ),
  pick_mode: optional(
    choice('linear', 'rnd', 'binary', 'sub', 'max', 'min', 'reg'),
    'How points are chosen by weight',
  ),
  reversed: optional(Flag, 'Flip the distance'),
  invert: optional(
    Type.Unsafe<boolean | 'weight' | 'distance'>({
      type: ['boolean', 'string'],
      enum: [true, false, 'weight', 'distance'],
    }),
    'Flip the weight (true, "weight") or the distance',
  ),
  mode_settings: optional(
    Type.Object({ ...modeSettings, ...inert(INERT_GRADIENT_KEYS) }),
    'Settings of the mode',
  ),
  weight_mode_settings: optional(
    Type.Object({
      power: optional(Positive, 'power: the exponent'),
      decay_length: optional(NonNegative, 'exponential: as a share of the greatest distance'),
    }),
    'Settings of the weight mode',
  ),
  // Where format 2.0 has them.
  ...modeSettings,
  ...inert(INERT_GRADIENT_KEYS),
});

const entryFields = {
  id: optional(Text, 'A unique name that may stand for the key'),
  object: optional(Text, 'What to pack'),
  ...objectFields,
};

const InlineEntry = Type.Object({ ...entryFields, regions: optional(Type.Unknown(), 'Not allowed inline') });
const Contents = Type.Array(either(Text, InlineEntry));

const Regions = Type.Unsafe<Record<string, Static<typeof Contents> | undefined>>({
  type: 'object',
  properties: {
    interior: Contents,
    surface: Contents,
    inner_leaflet: Contents,
    outer_leaflet: Contents,
    'inner-leaflet': Contents,
    'outer-leaflet': Contents,
  },
  // A misspelt region would silently lose its contents.
  additionalProperties: Contents,
});

const EntrySchema = Type.Object({
  ...entryFields,
  regions: optional(Regions, 'Makes this entry a compartment'),
});

export const RecipeSchema = Type.Object({
  format_version: optional(Text, '"2.0" or "2.1"'),
  name: Text,
  version: optional(Text, "The recipe's own version"),
  bounding_box: lengths(pair(Point), 'The lowest corner, then the highest'),
  unit: optional(choice('angstrom', 'nm', 'um'), 'Of all lengths, meshes included. Default angstrom'),
  randomness_seed: optional(Seeds, 'The first seed, or one per replicate'),
  options: optional(ConfigSchema, 'Defaults for the packing config'),
  objects: dictionary(ObjectSchema),
  gradients: optional(
    either(dictionary(GradientSchema), Type.Array(GradientSchema)),
    'Density profiles, by name',
  ),
  composition: dictionary(EntrySchema),
  ...inert(['$schema', 'description', 'grid_file_path']),
});

export type PackingRecipe = Partial<Static<typeof RecipeSchema>>;
export type GradientFields = Static<typeof GradientSchema>;
export type Entry = Static<typeof EntrySchema>;

/** The schema for editors, in which any optional value may be null, as in real files. */
export function publishedSchema(): object {
  const allowNulls = (key: string, node: SchemaNode & { required?: string[] }): unknown => {
    if (key === 'isLength') return undefined;
    if (!node?.properties || ![node.type].flat().includes('object')) return node;
    const properties = Object.entries(node.properties).map(([key, child]) => {
      if (node.required?.includes(key) || child.type === undefined) return [key, child];
      return [
        key,
        { ...child, type: [child.type, 'null'].flat(), enum: child.enum && [...child.enum, null] },
      ];
    });
    return { ...node, properties: Object.fromEntries(properties) };
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'cellPACK recipe, format 2.1, as mesopack reads it',
    ...JSON.parse(JSON.stringify(RecipeSchema, allowNulls)),
  };
}
