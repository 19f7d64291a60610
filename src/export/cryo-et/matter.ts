/** Puts each member's matter into a volume: its atoms where it has any, else its shape, filled evenly. */
import { Body } from '../../geometry/body.js';
import { someImage } from '../../geometry/periodic.js';
import { partsOf } from '../../geometry/shape.js';
import { multiply, transform } from '../../geometry/transform.js';
import { vector } from '../../geometry/vector.js';
import { unionVolume } from '../../geometry/volume.js';
import type { PackedMember } from '../../packing/result.js';
import { loadPose, piecesPerCopy } from '../../packing/state/pose.js';
import { type Member, type Plan, wrappingOf } from '../../recipe/plan.js';
import { posesOfMolecules } from '../atomic/placed-atoms.js';
import { beadsOf, chunked } from '../beads.js';
import { deposit } from './deposit.js';
import { fillLayer, type Layer } from './fill.js';
import { type Masses, massesOfBeads, massesOfMolecule, reachOf } from './masses.js';
import type { Volume } from './volume.js';

/** In daltons per cubic ångström: 1.35 and 1.0 g/cm³. */
const DENSITIES = { protein: 0.81, membrane: 0.6 };
/** In voxels. A smaller ball covers too few for its distance from them to give its volume. */
const SMALL_RADIUS = 2;

export function addMatter(
  volume: Volume,
  plan: Plan,
  planned: Member,
  member: PackedMember,
  label: number,
): void {
  const { voxelSize } = volume;
  const { molecule, shape, measures } = planned;
  if (member.isCompartment) {
    const half = (member.thickness ?? voxelSize) / 2;
    addLayers(volume, plan, planned, member, { from: -half, to: half, density: DENSITIES.membrane, label });
  } else if (molecule) {
    addMasses(volume, plan, planned, member, massesOfMolecule(molecule, voxelSize), label);
  } else if (
    (shape.kind === 'sphere' || shape.kind === 'beads') &&
    isSmall(member, measures.reach, voxelSize)
  ) {
    const masses = massesOfBeads(chunked(beadsOf(shape)), densityOf(plan, planned), voxelSize);
    addMasses(volume, plan, planned, member, masses, label);
  } else {
    // Across a body thinner than a voxel, the far side takes density away again.
    const to =
      2 * measures.smallestRadius < voxelSize && shape.kind !== 'beads'
        ? 2 * measures.smallestRadius
        : Infinity;
    addLayers(volume, plan, planned, member, { from: 0, to, density: densityOf(plan, planned), label });
  }
}

/** A lipid's shape is far slimmer than its part of the leaflet, whose whole mass it must carry. */
function densityOf({ members }: Plan, { mode, host, shape }: Member): number {
  const membrane = members[host]?.membrane;
  if (mode.kind !== 'lipid' || !membrane?.bilayer) return DENSITIES.protein;
  const mass = (DENSITIES.membrane * membrane.bilayer.areaPerLipid * membrane.thickness) / 2;
  return mass / unionVolume(partsOf(shape));
}

function isSmall({ shape, radii }: PackedMember, reach: number, voxelSize: number): boolean {
  const sizes = shape.kind === 'beads' ? shape.beads.filter((_, at) => at % 4 === 3) : (radii ?? [reach]);
  return sizes.every((radius) => radius < SMALL_RADIUS * voxelSize);
}

function addMasses(
  volume: Volume,
  plan: Plan,
  planned: Member,
  member: PackedMember,
  masses: Masses[],
  label: number,
): void {
  const { molecule, measures } = planned;
  const [m, space, reach] = [transform(), wrappingOf(plan, planned), reachOf(masses)];
  let copy = 0;
  for (const rigid of posesOfMolecules(member, molecule ?? {})) {
    const size = member.radii && !molecule ? member.radii[copy++] / measures.reach : 1;
    const pose = rigid.map((value, at) => (at % 4 < 3 ? value * size : value));
    const place = vector([pose[3], pose[7], pose[11]]);
    someImage(place, size * reach + 2 * volume.voxelSize, space, () => {
      [pose[3], pose[7], pose[11]] = place;
      for (const part of masses)
        for (const frame of part.frames) deposit(volume, part, multiply(m, pose, frame), label, size ** 3);
      return false;
    });
  }
}

function addLayers(volume: Volume, plan: Plan, planned: Member, member: PackedMember, layer: Layer): void {
  const { shape, membrane } = planned;
  const [body, space] = [new Body(shape), wrappingOf(plan, planned)];
  for (let piece = 0; piece < member.placed * piecesPerCopy(shape); piece++) {
    loadPose(body, shape, member, piece);
    for (let index = 0; index < body.partCount; index++) {
      const part = body.part(index);
      const fill = (): boolean => {
        fillLayer(volume, part, layer);
        return false;
      };
      // A compartment with a place of its own does not wrap.
      if (membrane?.fixedAt) fill();
      else someImage(part.centre, part.radius - layer.from + volume.voxelSize, space, fill);
    }
  }
}
