/** The volumes and areas of regions: exact where that is easy, else by quasi-Monte Carlo integration. */
import { offsetSolid } from '../../geometry/enclosure.js';
import { firstAbove } from '../../geometry/random.js';
import { ballVolume } from '../../geometry/shape.js';
import { facetsOf } from '../../geometry/tessellation.js';
import { pointOnTriangle } from '../../geometry/triangle.js';
import {
  type Bounds,
  centreOf,
  intersection,
  isWithin,
  perAxis,
  set,
  sidesOf,
  type Vec3,
  vector,
} from '../../geometry/vector.js';
import { evenPoint } from '../../geometry/volume.js';
import { skinOf } from '../capacity.js';
import { EXTERIOR, type Member, type Space } from '../plan.js';
import { boundsOfCompartment, solidOfCompartment, volumeOf, widened } from './bounds.js';

const SAMPLES = 200_000;

/** Per copy of a compartment, and within the box where its place is known. */
export class RegionSizes {
  private readonly members: Member[];
  private readonly space: Space;
  /** The box, with each flat axis one spacing thick. */
  private readonly window: Bounds;
  private readonly known = new Map<string, number>();

  constructor(members: Member[], space: Space) {
    this.members = members;
    this.space = space;
    const centre = centreOf(space.box);
    const face = (side: number): Vec3 =>
      perAxis((axis) =>
        space.flat[axis] ? centre[axis] + (side - 0.5) * space.spacing : space.box[side][axis],
      );
    this.window = [face(0), face(1)];
  }

  ownVolume(host: number): number {
    return this.once(`own ${host}`, () => {
      const taken = this.members.map((member, index) =>
        member.membrane && member.host === host ? member.count * this.within(index, skinOf(member)) : 0,
      );
      return Math.max(
        0,
        taken.reduce((left, volume) => left - volume, this.volume(host)),
      );
    });
  }

  volume(index: number): number {
    if (index === EXTERIOR) return volumeOf(this.window);
    return this.within(index, -skinOf(this.members[index]));
  }

  /** The volume within a face of the membrane, which lies `offset` from its middle. */
  private within(index: number, offset: number): number {
    return this.once(`volume ${index} ${offset}`, () => {
      const { measures, shape } = this.members[index];
      const { visible, isWhole } = this.view(index, offset);
      if (isWhole && offset === 0) return measures.volume;
      if (isWhole && shape.kind === 'sphere') return ballVolume(measures.reach + offset);
      const middle = solidOfCompartment(this.members[index]);
      const solid = offsetSolid(middle, middle, offset);
      const sides = sidesOf(visible);
      const share = sampleShare((unit) => {
        for (let axis = 0; axis < 3; axis++) unit[axis] = visible[0][axis] + unit[axis] * sides[axis];
        return solid.depth(unit, Number.MIN_VALUE) > 0;
      });
      return share * volumeOf(visible);
    });
  }

  area(index: number): number {
    return this.once(`area ${index}`, () => {
      const { shape, measures } = this.members[index];
      const { window, isWhole } = this.view(index);
      if (shape.kind === 'sphere') {
        const { reach } = measures;
        const onSphere = (unit: Float64Array): boolean => {
          const [z, angle] = [reach * (2 * unit[0] - 1), 2 * Math.PI * unit[1]];
          const ring = Math.sqrt(reach ** 2 - z ** 2);
          return isWithin(set(unit, ring * Math.cos(angle), ring * Math.sin(angle), z), window);
        };
        return 4 * Math.PI * reach ** 2 * (isWhole ? 1 : sampleShare(onSphere));
      }
      const solid = solidOfCompartment(this.members[index]);
      const { areaTotals, corners } = facetsOf(solid);
      const onMesh = (unit: Float64Array): boolean => {
        const triangle = firstAbove(
          areaTotals,
          unit[0] * areaTotals[areaTotals.length - 1],
          0,
          areaTotals.length,
        );
        const [along, across] = [Math.sqrt(unit[1]), unit[2]];
        pointOnTriangle(unit, corners, 9 * triangle, along * (1 - across), along * across);
        return isWithin(solid.toWorld(unit, unit), window);
      };
      return (
        areaTotals[areaTotals.length - 1] * (isWhole || shape.kind === 'plane' ? 1 : sampleShare(onMesh))
      );
    });
  }

  /** About a compartment's position: the window, and the part of its bounds that is in it. */
  private view(index: number, offset = 0): { window: Bounds; visible: Bounds; isWhole: boolean } {
    const { membrane } = this.members[index];
    const bounds = widened(boundsOfCompartment(this.members[index]), offset);
    const face = (side: number): Vec3 =>
      perAxis((axis) => {
        if (membrane?.fixedAt) return this.window[side][axis] - membrane.fixedAt[axis];
        return this.space.flat[axis] ? (side - 0.5) * this.space.spacing : bounds[side][axis];
      });
    const window: Bounds = [face(0), face(1)];
    return {
      window,
      visible: intersection(bounds, window),
      isWhole: bounds.every((corner) => isWithin(corner, window)),
    };
  }

  private once(key: string, measure: () => number): number {
    const size = this.known.get(key) ?? measure();
    this.known.set(key, size);
    return size;
  }
}

/** The share of the unit cube that passes a test, which may overwrite its argument. */
function sampleShare(test: (unit: Float64Array) => boolean): number {
  const unit = vector();
  let passed = 0;
  for (let sample = 1; sample <= SAMPLES; sample++) {
    if (test(evenPoint(unit, sample))) passed++;
  }
  return passed / SAMPLES;
}
