import type { Document, Mesh, Node } from '@gltf-transform/core';
import { Body } from '../../geometry/body.js';
import { perAxis } from '../../geometry/vector.js';
import { invalid } from '../../input/fault.js';
import type { PackedMember } from '../../packing/result.js';
import { loadPose } from '../../packing/state/pose.js';

/** By the names of EXT_mesh_gpu_instancing. */
export type Poses = { TRANSLATION: Float32Array<ArrayBuffer> } & Partial<
  Record<'ROTATION' | 'SCALE', Float32Array<ArrayBuffer>>
>;

/** Of each body, or each link of a fibre. */
export function posesOf(member: PackedMember): Poses {
  const { shape, placed, positions, rotations, radii } = member;
  if (shape.kind !== 'fibre') {
    const modelRadius = shape.kind === 'sphere' ? shape.radius : 1;
    return {
      TRANSLATION: new Float32Array(positions),
      ROTATION: rotations && new Float32Array(rotations),
      SCALE: radii && new Float32Array(3 * placed).map((_, at) => radii[Math.floor(at / 3)] / modelRadius),
    };
  }
  const links = placed * shape.segments;
  const poses = { TRANSLATION: new Float32Array(3 * links), ROTATION: new Float32Array(4 * links) };
  const body = new Body(shape);
  for (let link = 0; link < links; link++) {
    loadPose(body, shape, member, link);
    poses.TRANSLATION.set(body.position, 3 * link);
    poses.ROTATION.set(body.turn, 4 * link);
  }
  return poses;
}

/** Blender slows to a halt with more objects. */
const MOST_NODES = 250_000;

export function checkNodeCount(members: PackedMember[]): void {
  const nodes = members.reduce(
    (sum, { shape, placed }) => sum + placed * (shape.kind === 'fibre' ? shape.segments : 1),
    0,
  );
  if (nodes <= MOST_NODES) return;
  const [found, most] = [nodes, MOST_NODES].map((count) => count.toLocaleString('en'));
  throw invalid(
    `The scene would have ${found} objects: the limit is ${most}. Use "glb", which instances them.`,
    '/format',
  );
}

/** A node per pose, all with the same mesh. */
export function addCopies(
  document: Document,
  parent: Node,
  mesh: Mesh,
  { TRANSLATION, ROTATION, SCALE }: Poses,
): void {
  for (let copy = 0; copy < TRANSLATION.length / 3; copy++) {
    const node = document.createNode(`${parent.getName()}.${copy}`).setMesh(mesh);
    node.setTranslation(perAxis((axis) => TRANSLATION[3 * copy + axis]));
    if (ROTATION) node.setRotation([...perAxis((axis) => ROTATION[4 * copy + axis]), ROTATION[4 * copy + 3]]);
    if (SCALE) node.setScale(perAxis((axis) => SCALE[3 * copy + axis]));
    parent.addChild(node);
  }
}
