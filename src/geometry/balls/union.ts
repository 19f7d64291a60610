/** Prepares a union of many balls for packing: a molecule's atoms, or a large sphere tree. */
import { applyTransform, TRANSFORM_FLOATS } from '../transform.js';
import { type Bounds, boundsOf, centreOf, length, perAxis, type Vec3, vector } from '../vector.js';
import { type ExteriorGrid, mapExterior } from './cavity.js';
import { centralBall } from './cluster.js';
import { type BallGroup, boxCorners, expand, instanceGroups } from './instancing.js';
import { coarseBeads } from './levels.js';
import { largestRadius } from './tree.js';
import { type InstancedCluster, type Unit, unitsOf } from './unit.js';
import { treeVolume } from './volume.js';

/** Its own frame is centred on its bounding ball. */
export interface BallUnion {
  clusters: InstancedCluster[];
  /** Of the bounding ball, in the object's frame. */
  centre: Vec3;
  radius: number;
  volume: number;
  /** The centre of one central ball. It decides whether the union lies in another's cavity. */
  anchor: Vec3;
  /** Present if its cavities are solid. */
  exterior?: ExteriorGrid;
}

/** With a `probeRadius`, what such a ball cannot reach from outside is solid. */
export function prepareBallUnion(groups: BallGroup[], probeRadius?: number): BallUnion {
  const clusters = instanceGroups(groups);
  const centre = centreOf(boundsAround(unitsOf(clusters)));
  for (const { transforms } of clusters)
    for (let at = 3; at < transforms.length; at += 4) transforms[at] -= centre[(at >> 2) % 3];
  const units = unitsOf(clusters);
  const anchor = applyTransform(vector(), units[0].toUnion, centralBall(units[0].cluster, 0));
  return {
    clusters,
    centre,
    radius: units.reduce((most, unit) => Math.max(most, length(unit.centre) + unit.radius), 0),
    volume: clusters.reduce(
      (sum, { cluster, transforms }) => sum + (treeVolume(cluster) * transforms.length) / TRANSFORM_FLOATS,
      0,
    ),
    anchor: perAxis((axis) => anchor[axis]),
    exterior: probeRadius === undefined ? undefined : mapExterior(units, boundsAround(units), probeRadius),
  };
}

/** About `count` beads that look like the union, in the object's frame; at least one for each unit. */
export function drawnBeads({ clusters, centre }: BallUnion, count: number): Float64Array {
  const total = clusters.reduce(
    (sum, { cluster, transforms }) => sum + cluster.balls.length * transforms.length,
    0,
  );
  const beads = expand(
    clusters.map(({ cluster, transforms }) => ({
      balls: coarseBeads(cluster, Math.ceil((count * cluster.balls.length * TRANSFORM_FLOATS) / total)),
      transforms,
    })),
  );
  return beads.map((value, at) => value + (centre[at % 4] ?? 0));
}

function boundsAround(units: Unit[]): Bounds {
  if (units.length > 1)
    return boundsOf(
      units.flatMap(({ centre, radius }) =>
        [-radius, radius].flatMap((side) => [...centre].map((value) => value + side)),
      ),
    );
  const [{ cluster, toUnion }] = units;
  return boundsOf(
    boxCorners(cluster.balls, largestRadius(cluster.balls)).flatMap((corner) => [
      ...applyTransform(corner, toUnion, corner),
    ]),
  );
}
