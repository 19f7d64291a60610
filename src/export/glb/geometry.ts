import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  CapsuleGeometry,
  CylinderGeometry,
  IcosahedronGeometry,
  mergeGeometries,
  mergeVertices,
  Quaternion,
} from '../../bundled/three-geometry.js';
import { partsOf } from '../../geometry/shape.js';
import { boundsOf, centreOf, clamp, diagonalOf, sidesOf } from '../../geometry/vector.js';
import type { PackedMember, StoredShape } from '../../packing/result.js';
import { chunked } from '../beads.js';

/** A mesh with fewer triangles is taken to be meant as faceted. */
const LEAST_SMOOTH_TRIANGLES = 200;
/** Of a mesh's size. */
const SAME_VERTEX = 1e-6;

/** Draws shapes about as finely as a scene with these members can afford. */
export class Tessellator {
  /** An icosahedron's edges are cut into this many: 8 for hundreds of balls, 4 for 10,000, 1 for a million. */
  private readonly detail: number;
  private readonly ball: BufferGeometry;

  constructor(members: PackedMember[], finest: number) {
    const parts = members.reduce((sum, { shape, placed }) => sum + placed * roundParts(shape), 0);
    this.detail = clamp(Math.round(40 / parts ** 0.25), 1, finest);
    const facets = new IcosahedronGeometry(1, this.detail - 1)
      .deleteAttribute('uv')
      .deleteAttribute('normal');
    this.ball = mergeVertices(facets);
    this.ball.setAttribute('normal', this.ball.getAttribute('position').clone());
  }

  /** In the object's own coordinates. For a fibre, one link along z. */
  geometryOf(shape: StoredShape): BufferGeometry {
    const around = 2 + 4 * this.detail;
    switch (shape.kind) {
      case 'sphere':
        return this.ballAt([0, 0, 0, shape.radius]);
      case 'beads':
        return mergeGeometries(chunked(shape.beads).map((bead) => this.ballAt(bead)));
      case 'box':
        return new BoxGeometry(...sidesOf(shape.bounds)).translate(...centreOf(shape.bounds));
      case 'cylinders':
        return mergeGeometries(
          partsOf(shape).map(({ turn }, index) => {
            const { ends, radius } = shape.cylinders[index];
            return new CylinderGeometry(radius, radius, diagonalOf(ends), around)
              .rotateX(Math.PI / 2)
              .applyQuaternion(new Quaternion().fromArray(turn))
              .translate(...centreOf(ends));
          }),
        );
      case 'fibre':
        return new CapsuleGeometry(shape.radius, shape.segmentLength, this.detail, around).rotateX(
          Math.PI / 2,
        );
      case 'mesh':
        return meshGeometry(shape.corners).translate(...shape.centre);
    }
  }

  private ballAt([x, y, z, radius]: number[]): BufferGeometry {
    return this.ball.clone().scale(radius, radius, radius).translate(x, y, z);
  }
}

function roundParts(shape: StoredShape): number {
  if (shape.kind === 'beads') return shape.beads.length / 4;
  if (shape.kind === 'cylinders') return shape.cylinders.length;
  return shape.kind === 'fibre' ? shape.segments : 1;
}

function meshGeometry(corners: Float64Array): BufferGeometry {
  const loose = new BufferGeometry().setAttribute(
    'position',
    new BufferAttribute(new Float32Array(corners), 3),
  );
  const geometry =
    corners.length / 9 < LEAST_SMOOTH_TRIANGLES
      ? loose.setIndex(Array.from({ length: corners.length / 3 }, (_, at) => at))
      : mergeVertices(loose, SAME_VERTEX * diagonalOf(boundsOf(corners)));
  geometry.computeVertexNormals();
  // glTF wants unit normals, and a vertex of only degenerate faces has none.
  const normals = geometry.getAttribute('normal');
  for (let at = 0; at < normals.count; at++)
    if (!(normals.getX(at) || normals.getY(at) || normals.getZ(at))) normals.setZ(at, 1);
  return geometry;
}
