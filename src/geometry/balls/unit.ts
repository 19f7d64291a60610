import { applyTransform, invertTransform, TRANSFORM_FLOATS, transform, transformAt } from '../transform.js';
import { type Vector, vector } from '../vector.js';
import { Cluster, type ClusterData } from './cluster.js';

/** A cluster, and each place where it stands. */
export interface InstancedCluster {
  cluster: ClusterData;
  /** Rigid, from the cluster's frame to that of the whole. */
  transforms: Float64Array;
}

/** One copy of a cluster in a union of balls, such as a subunit of a capsid. */
export interface Unit {
  cluster: Cluster;
  toUnion: Vector;
  toCluster: Vector;
  /** Of its bounding ball, in the union's frame. */
  centre: Vector;
  radius: number;
}

export function unitsOf(instanced: InstancedCluster[]): Unit[] {
  return instanced.flatMap(({ cluster: data, transforms }) => {
    const cluster = new Cluster(data);
    return Array.from({ length: transforms.length / TRANSFORM_FLOATS }, (_, copy) => {
      const toUnion = transformAt(transforms, copy);
      const centre = applyTransform(vector(), toUnion, cluster.nodes);
      return {
        cluster,
        toUnion,
        toCluster: invertTransform(transform(), toUnion),
        centre,
        radius: cluster.nodes[3],
      };
    });
  });
}
