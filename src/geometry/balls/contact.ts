/** Tests between a union of balls and another, or a capsule. */
import type { BallUnionForm } from '../forms/ball-union.js';
import type { CapsuleForm } from '../forms/capsule.js';
import { RelativePose } from '../relative-pose.js';
import type { Solid } from '../solid.js';
import { applyTransform, fromPose, multiply, transform } from '../transform.js';
import { distance, length, set, vector } from '../vector.js';
import { treeMeetsCapsule } from './capsule-walk.js';
import { type ContactQuery, probesMeet, walkThroughGrid } from './grid-walk.js';
import { treesMeet } from './tree-walk.js';

export type UnionSolid = Solid & { form: BallUnionForm };

const relative = new RelativePose();
const toHost = transform();
const toHostUnion = transform();
const toCluster = transform();
const visitorCentre = vector();
const point = vector();
const [inUnion, inCluster] = [0, 1].map(() => ({ from: vector(), to: vector() }));
const anyContact: ContactQuery = { shrink: 1, margin: 0, isRough: false, onContact: () => true };

export function unionsMeet(a: UnionSolid, b: UnionSolid, shrink: number): boolean {
  // The smaller tree is the shorter walk.
  if (a.radius < b.radius) return unionsMeet(b, a, shrink);
  const { form: host } = a;
  const { form: visitor } = b;
  anyContact.shrink = shrink;
  return someUnitPair(a, b, 0, (ours, theirs) =>
    host.trustsIndex
      ? walkThroughGrid(host.units[ours].cluster, visitor.units[theirs].cluster, toCluster, anyContact)
      : treesMeet(host.trees[ours], visitor.trees[theirs], toCluster, shrink),
  );
}

/** A quick look that finds most deep overlaps. "No" proves nothing. */
export function unionsPlainlyMeet(a: UnionSolid, b: UnionSolid): boolean {
  return someUnitPair(a, b, 0, (ours, theirs) =>
    probesMeet(a.form.units[ours].cluster, b.form.units[theirs].cluster, toCluster),
  );
}

export function unionMeetsCapsule(
  union: UnionSolid,
  solid: Solid,
  { halfLength, rounding }: CapsuleForm,
  shrink: number,
): boolean {
  const { units, trees } = union.form;
  union.toLocal(inUnion.from, solid.toWorld(point, set(point, 0, 0, -halfLength)));
  union.toLocal(inUnion.to, solid.toWorld(point, set(point, 0, 0, halfLength)));
  for (let index = 0; index < units.length; index++) {
    const { toCluster: inward, centre, radius } = units[index];
    if (distance(centre, inUnion.from) >= radius + 2 * halfLength + rounding) continue;
    applyTransform(inCluster.from, inward, inUnion.from);
    applyTransform(inCluster.to, inward, inUnion.to);
    if (treeMeetsCapsule(trees[index], inCluster, rounding, shrink)) return true;
  }
  return false;
}

/** Walks one through the other, and reports the contacts in the world. */
export function walkUnions(a: UnionSolid, b: UnionSolid, query: ContactQuery): boolean {
  if (a.radius < b.radius) return walkUnions(b, a, query);
  const { shrink, margin, isRough } = query;
  return someUnitPair(a, b, margin, (ours, theirs) => {
    const { cluster, toUnion } = a.form.units[ours];
    const onContact: ContactQuery['onContact'] = (centre, gap) =>
      query.onContact(a.toWorld(point, applyTransform(point, toUnion, centre)), gap);
    return walkThroughGrid(cluster, b.form.units[theirs].cluster, toCluster, {
      shrink,
      margin,
      isRough,
      onContact,
    });
  });
}

/** Tests the units whose bounding balls meet, each time with the transform between their clusters in `toCluster`. */
function someUnitPair(
  host: UnionSolid,
  visitor: UnionSolid,
  margin: number,
  test: (ours: number, theirs: number) => boolean,
): boolean {
  relative.set(host, visitor, 1);
  fromPose(toHost, relative.turn, relative.centre);
  const hostUnits = host.form.units;
  const { units } = visitor.form;
  for (let theirs = 0; theirs < units.length; theirs++) {
    const { toUnion, centre, radius } = units[theirs];
    if (length(applyTransform(visitorCentre, toHost, centre)) >= host.radius + radius + margin) continue;
    multiply(toHostUnion, toHost, toUnion);
    for (let ours = 0; ours < hostUnits.length; ours++) {
      const unit = hostUnits[ours];
      if (distance(unit.centre, visitorCentre) >= unit.radius + radius + margin) continue;
      multiply(toCluster, unit.toCluster, toHostUnion);
      if (test(ours, theirs)) return true;
    }
  }
  return false;
}
