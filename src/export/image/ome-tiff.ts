import { perAxis } from '../../geometry/vector.js';
import { InputError, invalid } from '../../input/fault.js';
import { setBy } from '../../input/setting.js';
import type { Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import { escapeMarkup, hexColor } from '../markup.js';
import { DEFAULT_MOST_VOXELS, type ExportSource } from '../source.js';
import { blur } from './blur.js';
import { type Channel, channelsOf } from './channels.js';
import { writeTiff } from './tiff.js';
import { gridOver, Painter, type VoxelGrid } from './voxels.js';

/** Each plane costs a directory and a compressor, however small it is. */
const MOST_PLANES = 250_000;
/** Voxels along one axis. */
const WIDEST_KERNEL = 255;
const OME = 'http://www.openmicroscopy.org/Schemas/OME/2016-06';

/** An 8-bit stack with a channel per compartment and placed ingredient, or per compartment and region. */
export function* writeOmeTiff(
  packing: Packing,
  plan: Plan,
  { options, mostVoxels = DEFAULT_MOST_VOXELS }: Pick<ExportSource, 'options' | 'mostVoxels'>,
): Generator<Uint8Array> {
  const { space, image } = plan;
  const grid = gridOver(space, image);
  // Where nothing was asked for, a whole cell gets fewer channels rather than a refusal.
  const isUsualSize = image.voxelSize.every((size) => size === space.spacing);
  const isCrowded = isUsualSize && excessOf(grid, channelsOf(packing, 'ingredients').length, mostVoxels);
  const channels = channelsOf(packing, options?.channels ?? (isCrowded ? 'regions' : 'ingredients'));
  checkSize(plan, channels.length, mostVoxels);
  const [width, height, depth] = grid.order.map((axis) => grid.counts[axis]);

  function* planes(): Generator<Uint8Array> {
    const painter = new Painter(grid, space, image.hollow);
    for (const { members } of channels) {
      const voxels = painter.paint(
        members.map((member) => [plan.members[packing.members.indexOf(member)], member]),
      );
      if (image.blur) blur(voxels, grid, image.blur);
      for (let at = 0; at < voxels.length; at += width * height)
        yield voxels.subarray(at, at + width * height);
    }
  }
  const description = omeXml(packing, channels, grid);
  const [across, down] = grid.order.map((axis) => grid.size[axis]);
  yield* writeTiff({
    width,
    height,
    pixelSize: [across, down],
    planeCount: depth * channels.length,
    description,
    planes: planes(),
  });
}

/** Channels are painted one at a time. An image that will be refused takes nothing. */
export function channelBytes(
  { space, image }: Plan,
  { mostVoxels = DEFAULT_MOST_VOXELS }: ExportSource,
): number {
  const voxels = gridOver(space, image).counts.reduce((product, count) => product * count);
  return voxels <= mostVoxels ? voxels : 0;
}

function checkSize({ space, image }: Plan, channels: number, mostVoxels: number): void {
  if (channels === 0) throw invalid('Nothing was placed, so an image would have no channel.', '/format');
  if (image.blur?.size.some((taps) => taps > WIDEST_KERNEL)) {
    const message = `The blur is too wide: the limit is ${WIDEST_KERNEL} voxels. Pack again with a smaller "size".`;
    throw new InputError('too-large', [
      { path: '/image_export_options/convolution_options/psf_parameters/size', message },
    ]);
  }

  const excess = excessOf(gridOver(space, image), channels, mostVoxels);
  if (!excess) return;
  let { voxelSize } = image;
  for (
    let scale = 1.1;
    channels <= mostVoxels && excessOf(gridOver(space, { ...image, voxelSize }), channels, mostVoxels);
    scale *= 1.1
  )
    voxelSize = perAxis((axis) => Number((image.voxelSize[axis] * scale).toPrecision(2)));
  const advice =
    channels <= mostVoxels
      ? `a "voxel_size" of [${voxelSize.join(', ')}] or more in "image_export_options"`
      : 'fewer ingredients';
  const setting = excess.includes('voxels') ? setBy('MESOPACK_MAX_VOXELS') : '';
  const message = `The image would have ${excess}. Pack again with ${advice}.${setting}`;
  throw new InputError('too-large', [{ path: '/image_export_options/voxel_size', message }]);
}

function excessOf({ counts, order }: VoxelGrid, channels: number, mostVoxels: number): string | undefined {
  const written = (count: number): string => count.toLocaleString('en');
  const voxels = channels * counts[0] * counts[1] * counts[2];
  const planes = channels * counts[order[2]];
  if (voxels > mostVoxels)
    return `${written(voxels)} voxels (${counts.join(' × ')} in each of its channels): the limit is ${written(mostVoxels)}`;
  return planes > MOST_PLANES ? `${written(planes)} planes: the limit is ${written(MOST_PLANES)}` : undefined;
}

function omeXml(packing: Packing, channels: Channel[], { order, counts, size }: VoxelGrid): string {
  const dimensions = order.map((axis, index) => {
    const label = 'XYZ'[index];
    return `Size${label}="${counts[axis]}" PhysicalSize${label}="${size[axis]}" PhysicalSize${label}Unit="${escapeMarkup('Å')}"`;
  });
  const channelTags = channels.map((channel, index) => {
    const rgba = Number.parseInt(`${hexColor(channel.color).slice(1)}ff`, 16) | 0;
    const name = escapeMarkup(channel.name);
    return `<Channel ID="Channel:0:${index}" Name="${name}" Color="${rgba}" SamplesPerPixel="1"/>`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<OME xmlns="${OME}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${OME} ${OME}/ome.xsd" Creator="mesopack">
<Image ID="Image:0" Name="${escapeMarkup(packing.name)}">
<Pixels ID="Pixels:0" Type="uint8" DimensionOrder="XYZCT" ${dimensions.join(' ')} SizeC="${channels.length}" SizeT="1">
${channelTags.join('\n')}
<TiffData IFD="0" PlaneCount="${channels.length * counts[order[2]]}"/>
</Pixels>
</Image>
</OME>`;
}
