/** Ground truth for particle pickers: density, labels and poses, with no microscope. */
import { hostName, type PackedMember, type Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import { hasLipids } from '../bodies.js';
import { cell } from '../csv.js';
import { VOXEL_SIZES } from '../options.js';
import { type Chunks, DEFAULT_MOST_VOXELS, type ExportSource } from '../source.js';
import { zipped } from '../zip-writer.js';
import { addMatter } from './matter.js';
import { writeMrc } from './mrc.js';
import { writeStar } from './star.js';
import { emptyVolume } from './volume.js';

export async function writeTomogram(
  packing: Packing,
  plan: Plan,
  { options, reserve, mostVoxels = DEFAULT_MOST_VOXELS }: ExportSource,
): Promise<Chunks> {
  // Those with nothing placed keep their labels, so that every replicate has the same.
  const labelled = packing.members.filter((member) => !hasLipids(packing, member));
  const volume = emptyVolume(
    packing.box,
    options?.voxelSize ?? VOXEL_SIZES.usual,
    labelled.length,
    mostVoxels,
  );
  // The system gives a page of the arrays only when it is first written to.
  await reserve?.(volume.density.byteLength + volume.labels.byteLength);
  // A voxel keeps the last label that it gets, and a protein in a membrane should keep its own.
  const rank = ({ isCompartment, isLipid }: PackedMember): number => (isCompartment ? 0 : isLipid ? 1 : 2);
  for (const member of labelled.toSorted((a, b) => rank(a) - rank(b))) {
    const planned = plan.members[packing.members.indexOf(member)];
    if (member.placed > 0) addMatter(volume, plan, planned, member, labelled.indexOf(member) + 1);
  }
  return zipped([
    ['density.mrc', writeMrc(volume, volume.density, 'mesopack: daltons per cubic angstrom'), 'runs'],
    ['labels.mrc', writeMrc(volume, volume.labels, 'mesopack: labels, as in labels.csv'), 'runs'],
    ['labels.csv', writeLabels(packing, labelled)],
    ['particles.star', writeStar(volume, labelled)],
  ]);
}

function* writeLabels(packing: Packing, labelled: PackedMember[]): Generator<string> {
  yield 'label,name,kind,compartment,region,count\n';
  for (const [index, member] of labelled.entries()) {
    const { name, isCompartment, isLipid, paths, region, placed } = member;
    const kind = isCompartment ? 'membrane' : isLipid ? 'lipid' : paths ? 'fibre' : 'particle';
    yield `${[index + 1, cell(name), kind, cell(hostName(packing, member)), region, placed].join(',')}\n`;
  }
}
