import { AXES, type Bounds, perAxis, sidesOf } from '../../geometry/vector.js';
import { pointer } from '../../input/fault.js';
import type { Reporter } from '../../input/reporter.js';
import { didYouMean } from '../../input/suggest.js';
import { type Located, presentEntries } from '../document.js';
import { overLimit } from '../limits.js';
import type { ImageOptions, Space } from '../plan.js';
import type { Config } from '../schema/config.js';
import type { PackingRecipe } from '../schema/recipe.js';

const DEFAULT_BOX: Bounds = [
  [0, 0, 0],
  [100, 100, 100],
];

const METHODS = {
  place_method: [
    'jitter',
    'spheresSST',
    'spheresBHT',
    'pandaBullet',
    'pandaBulletRelax',
    'RAPID',
    'spring',
    'rigid-body',
  ],
  inner_grid_method: [
    'bhtree',
    'raytrace',
    'sdf',
    'pyray',
    'floodfill',
    'binvox',
    'trimesh',
    'scanline',
    'jordan',
    'jordan3',
  ],
};

/** The config over the recipe's own seed and options. Faults point to whichever gave the value. */
export function mergeConfig(
  { value: recipe, reporter }: Located<PackingRecipe>,
  given?: Located<Config>,
): Located<Config> {
  const merged = reporter.within('/options');
  const layers = [
    { value: recipe.options ?? {}, reporter: reporter.within('/options') },
    { value: { randomness_seed: recipe.randomness_seed }, reporter },
    ...(given ? [given] : []),
  ];
  const config: Config = {};
  for (const layer of layers) {
    for (const [key, value] of presentEntries<unknown>(layer.value)) {
      Object.defineProperty(config, key, { value, enumerable: true, configurable: true });
      merged.moved(`/${key}`, layer.reporter, `/${key}`);
    }
  }
  const compartments = layers.flatMap((layer) =>
    presentEntries('compartments' in layer.value ? layer.value.compartments : {}).map(([name, settings]) => {
      merged.moved(pointer('/compartments', name), layer.reporter, pointer('/compartments', name));
      return [name, settings] as const;
    }),
  );
  // A flag sets one compartment, and leaves the recipe's others.
  if (compartments.length > 0)
    Object.defineProperty(config, 'compartments', { value: Object.fromEntries(compartments) });
  checkMethod('place_method', config.place_method, merged, '/place_method');
  checkMethod('inner_grid_method', config.inner_grid_method, merged, '/inner_grid_method');
  return { value: config, reporter: merged };
}

export function checkMethod(
  setting: keyof typeof METHODS,
  value: string | undefined,
  reporter: Reporter,
  path: string,
): void {
  if (value === undefined || METHODS[setting].includes(value)) return;
  reporter.warn(
    path,
    `Unknown method "${value}". Every method gives the same exact result.${didYouMean(value, METHODS[setting])}`,
    'unknown-method',
  );
}

export function resolveBox({ value: recipe, reporter }: Located<PackingRecipe>): Bounds {
  const box = recipe.bounding_box ?? DEFAULT_BOX;
  const inverted = AXES.filter((axis) => box[0][axis] > box[1][axis]).map((axis) => 'xyz'[axis]);
  if (inverted.length === 0) return box;
  reporter.error(
    '/bounding_box',
    `The box is inverted in ${inverted.join(' and ')}: the lowest corner comes first.`,
  );
  return DEFAULT_BOX;
}

export function resolveSpace(box: Bounds, config: Config, smallestRadius: number): Space {
  const sides = sidesOf(box);
  const spacing =
    config.spacing || (Number.isFinite(smallestRadius) ? smallestRadius : Math.max(...sides) / 100 || 1);
  const flat = perAxis((axis) => sides[axis] <= spacing);
  return {
    box,
    spacing,
    flat,
    periods: perAxis((axis) => (config.use_periodicity && !flat[axis] ? sides[axis] : 0)),
    wholeInBox: config.box_containment === 'whole',
    wholeInMembranes: config.membrane_containment !== 'center',
  };
}

/** One per replicate. `fallback` is used when nothing gives a seed. */
export function resolveSeeds(
  { value: config, reporter }: Located<Config>,
  override: number | undefined,
  fallback: number,
  most: number,
): number[] {
  const { number_of_packings: count = 1, randomness_seed: written = fallback } = config;
  if (count > most)
    throw overLimit('replicates', most, reporter.locate('/number_of_packings', ''), 'replicates');
  const seeds = [override ?? written].flat();
  if (seeds.length === count) return seeds;
  if (seeds.length > 1) {
    reporter.warn(
      '/randomness_seed',
      `"number_of_packings" is ${count}, not ${seeds.length}, so seeds count up from the first.`,
      'value-assumed',
    );
  }
  return Array.from({ length: count }, (_, replicate) => seeds[0] + replicate);
}

export function resolveImage(
  { image_export_options: options = {} }: Config,
  { spacing }: Space,
): ImageOptions {
  const {
    voxel_size: voxelSize = perAxis(() => spacing),
    hollow = false,
    projection_axis: axis = 'z',
  } = options;
  if (!options.convolution_options) return { voxelSize, hollow, axis };
  const { psf: kernel = 'gaussian', psf_parameters: { sigma = 1.5, size = perAxis(() => 3) } = {} } =
    options.convolution_options;
  return { voxelSize, hollow, axis, blur: { kernel, sigma, size } };
}
