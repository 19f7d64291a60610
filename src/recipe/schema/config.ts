import { type Static, Type } from '../../bundled/typebox.js';
import {
  choice,
  dictionary,
  either,
  Flag,
  inert,
  lengths,
  Names,
  NonNegative,
  optional,
  Point,
  Positive,
  pair,
  Text,
  triple,
} from './common.js';
import { objectFields } from './object.js';

const INERT_CONFIG_KEYS = [
  'name',
  'version',
  'out',
  'format',
  'overwrite_place_method',
  'parallel',
  'load_from_grid_file',
  'clean_grid_cache',
  'save_analyze_result',
  'save_plot_figures',
  'save_converted_recipe',
  'save_gradient_data_as_image',
  'show_grid_plot',
  'show_sphere_trees',
  'show_progress_bar',
  'upload_results',
  'open_results_in_browser',
  'live_packing',
  'saveResult',
  'result_file',
  'cancelDialog',
  'largestProteinSize',
  'windowsSize',
  'computeGridParams',
  'freePtsUpdateThreshold',
  'gradients',
  '_timer',
  '_hackFreepts',
] as const;

const Seed = Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER });
export const Seeds = either(Seed, Type.Array(Seed, { minItems: 1 }));

const ImageExport = Type.Object({
  voxel_size: lengths(triple(Positive), 'Default: the spacing'),
  hollow: optional(Flag, 'Draw compartments as shells'),
  projection_axis: optional(choice('x', 'y', 'z'), 'The axis that the planes are stacked along'),
  convolution_options: optional(
    Type.Object({
      psf: optional(choice('gaussian', 'box'), 'The kernel'),
      psf_parameters: optional(
        Type.Object({
          sigma: optional(Positive, 'In voxels'),
          size: optional(triple(Type.Integer({ minimum: 1 })), 'In voxels'),
        }),
        "The kernel's size",
      ),
    }),
    'Blurs the image',
  ),
});

const CompartmentSchema = Type.Object({
  radius: lengths(Positive, 'Makes it a sphere'),
  mesh: optional(Text, 'Gives it the shape of this file'),
  position: objectFields.position,
  thickness: objectFields.thickness,
  lipids: objectFields.lipids,
});

/** A packing config. A recipe's `options` has the same keys, as defaults. */
export const ConfigSchema = Type.Object({
  randomness_seed: optional(Seeds, 'The first seed, or one per replicate'),
  number_of_packings: optional(Type.Integer({ minimum: 1 }), 'Replicates'),
  spacing: lengths(NonNegative, 'Of the nominal lattice. 0 means the smallest radius'),
  use_periodicity: optional(Flag, 'Wrap on every axis that is not flat'),
  ordered_packing: optional(Flag, "Try the nominal lattice's points in order"),
  box_containment: optional(choice('center', 'whole'), 'What must lie in the box'),
  membrane_containment: optional(choice('whole', 'center'), 'What must lie on its own side of a membrane'),
  densify: optional(Flag, 'Move placed bodies to make room for the rest'),
  atom_radius: lengths(Positive, "Of every atom of every structure. Default: its element's"),
  compartments: optional(dictionary(CompartmentSchema), "Shapes and membranes, by the compartments' names"),
  bounding_box: lengths(pair(Point), "In place of the recipe's"),
  fit_to_contents: optional(
    Flag,
    'Size the box and the compartments that have no size, to hold their contents',
  ),
  mesh_transforms: optional(Flag, "Apply the transforms of a COLLADA scene's nodes"),
  topology_includes: optional(
    Names,
    'What the topol.top of the gromacs format includes first, such as a force field',
  ),
  pickWeightedIngr: optional(Flag, 'False ignores priorities and interleaves all ingredients evenly'),
  use_gradient: optional(Flag, 'False turns gradients off'),
  EnviroOnly: optional(Flag, 'Leave compartments out'),
  ingrLookForNeighbours: optional(Flag, 'Random ingredients that have partners act as closePartner'),
  place_method: optional(Text, 'Every value selects the one exact method'),
  inner_grid_method: optional(Text, 'Every value selects the one exact method'),
  image_export_options: optional(ImageExport, 'For the ome-tiff format'),
  ...inert(INERT_CONFIG_KEYS),
});

export type CompartmentSettings = Static<typeof CompartmentSchema>;
export type Config = Static<typeof ConfigSchema>;
