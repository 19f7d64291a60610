/** A RELION 5 table of particles. */
import { AXES, type Vec3, type Vector } from '../../geometry/vector.js';
import type { PackedMember } from '../../packing/result.js';
import { poseOfCopy } from '../atomic/placed-atoms.js';
import type { Volume } from './volume.js';

const TOMOGRAM = 'density';
const OPTICS = {
  OpticsGroup: 1,
  OpticsGroupName: 'optics1',
  // RELION asks for a microscope, though none is simulated.
  Voltage: 300,
  SphericalAberration: 2.7,
  AmplitudeContrast: 0.1,
};
const PARTICLE_FIELDS = [
  'TomoName',
  'TomoParticleName',
  ...['X', 'Y', 'Z'].map((axis) => `CenteredCoordinate${axis}Angst`),
  ...['X', 'Y', 'Z'].map((axis) => `Coordinate${axis}`),
  ...['AngleRot', 'AngleTilt', 'AnglePsi', 'ClassNumber', 'OpticsGroup'],
];

/** A row per rigid body, whose class is its label: its place among `labelled`, from 1. */
export function* writeStar(
  { counts, first, voxelSize }: Volume,
  labelled: PackedMember[],
): Generator<string> {
  // Without the second pixel size, RELION 3.1 drops this table and then finds no particles.
  yield tableHead('optics', [...Object.keys(OPTICS), 'TomoTiltSeriesPixelSize', 'ImagePixelSize']);
  yield `${Object.values(OPTICS).join(' ')} ${voxelSize} ${voxelSize}\n`;
  yield tableHead('particles', PARTICLE_FIELDS);
  let serial = 0;
  for (const [index, member] of labelled.entries()) {
    if (member.isCompartment || member.isLipid || member.paths) continue;
    for (let copy = 0; copy < member.placed; copy++) {
      const pose = poseOfCopy(member, copy);
      const voxel = AXES.map((axis) => (pose[4 * axis + 3] - first[axis]) / voxelSize);
      const centred = voxel.map((step, axis) => (step - counts[axis] / 2) * voxelSize);
      const numbers = [...centred, ...voxel, ...eulerAngles(pose)].map((value) => value.toFixed(6));
      yield `${TOMOGRAM} ${TOMOGRAM}/${++serial} ${numbers.join(' ')} ${index + 1} 1\n`;
    }
  }
}

function tableHead(name: string, fields: string[]): string {
  return `\n# version 50001\n\ndata_${name}\n\nloop_\n${fields.map((field, at) => `_rln${field} #${at + 1}\n`).join('')}`;
}

/** In degrees. The rotation from the reference to the particle is the inverse of Rz(rot) · Ry(tilt) · Rz(psi). */
function eulerAngles(m: Vector): Vec3 {
  const sine = Math.hypot(m[8], m[9]);
  const degrees = (y: number, x: number): number => (180 / Math.PI) * Math.atan2(y, x);
  // Without a tilt, the other two turn about the same axis.
  if (sine < 1e-9) return [0, m[10] > 0 ? 0 : 180, degrees(-m[4] * Math.sign(m[10]), m[5])];
  return [degrees(m[9], m[8]), degrees(sine, m[10]), degrees(m[6], -m[2])];
}
