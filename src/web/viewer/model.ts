import { Box3, InstancedMesh, type Sphere, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import type { Bounds, Vec3 } from '../../geometry/vector.js';
import type { RegionName } from '../../recipe/plan.js';
import { scaleOf } from './culling.js';

/** A node of the glb, with its extras. */
export interface Member {
  index: number;
  kind: 'compartment' | 'ingredient';
  name: string;
  compartment: string;
  region: RegionName;
  requested: number;
  placed: number;
  color: Vec3;
  radius: number;
  spheres?: number[][];
  /** How many it has, if any. */
  atoms?: number;
  /** Its mesh is then one link. */
  isFibre: boolean;
  /** Absent when nothing was placed. */
  mesh?: InstancedMesh;
}

export interface Model {
  name: string;
  members: Member[];
  /** The members that the view is framed on. */
  subject: Member[];
  box: Box3;
  /** Around everything that was placed. */
  bounds: Box3;
  /** The axis along which the packing is a thin sheet, if it is one. */
  flatAxis?: number;
  /** Whether it is best seen cut open. */
  isCrowdedCell: boolean;
  /** Whether more than a few strays lie outside all compartments. */
  fillsBox: boolean;
  /** Whether a compartment reaches beyond the box, so that its contents end at a wall. */
  isClipped: boolean;
}

/** Thickness over length. */
const FLAT = 0.05;
/** Fewer bodies than this hardly hide one another. */
const CROWD = 300;
/** A share of all bodies. */
const STRAYS = 0.05;
/** A share of the box's longest side. */
const ROUNDING = 1e-4;
/** Fewer copies than this are measured by their vertices, and more by their bounding spheres. */
const FEW_COPIES = 20;

export async function readModel(glb: ArrayBuffer): Promise<Model> {
  const { scene } = await new GLTFLoader().parseAsync(glb, '');
  const members = scene.children.map((node, index) => ({
    ...(node.userData as Member),
    index,
    isFibre: node instanceof InstancedMesh && node.count > node.userData.placed,
    mesh: node instanceof InstancedMesh ? node : undefined,
  }));
  // The loader's own spheres go around a box, and are up to √3 too large.
  for (const { mesh } of members) mesh?.geometry.computeBoundingSphere();
  const box = new Box3().setFromArray((scene.userData.boundingBox as Bounds).flat());
  const sides = box.getSize(new Vector3()).toArray();
  const flatAxis = [2, 1, 0].find((axis) => sides[axis] < FLAT * Math.max(...sides));
  const compartments = new Map(
    members.filter(({ kind }) => kind === 'compartment').map((member) => [member.name, member]),
  );
  const ingredients = members.filter(({ kind }) => kind === 'ingredient');
  const outside = new Set(ingredients.filter(({ compartment }) => !compartments.has(compartment)));
  const bodies = (some: Iterable<Member>): number => [...some].reduce((sum, { placed }) => sum + placed, 0);
  const fillsBox = bodies(outside) >= STRAYS * bodies(members);
  const fillsOneCompartment = ({ compartment, region }: Member): boolean =>
    region === 'interior' && compartments.get(compartment)?.placed === 1;
  const membranes = boundsOf(members.filter(({ kind }) => kind === 'compartment'));
  return {
    name: scene.userData.name,
    members,
    subject: fillsBox ? members : members.filter((member) => !outside.has(member)),
    box,
    bounds: boundsOf(members) ?? box,
    flatAxis,
    isCrowdedCell:
      flatAxis === undefined && bodies(members) >= CROWD && ingredients.some(fillsOneCompartment),
    fillsBox,
    isClipped:
      membranes !== undefined &&
      !box
        .clone()
        .expandByScalar(ROUNDING * Math.max(...sides))
        .containsBox(membranes),
  };
}

export function boundsOf(members: Member[]): Box3 | undefined {
  const bounds = new Box3();
  const { min, max } = bounds;
  visitBalls(members, (x, y, z, radius) => {
    min.set(Math.min(min.x, x - radius), Math.min(min.y, y - radius), Math.min(min.z, z - radius));
    max.set(Math.max(max.x, x + radius), Math.max(max.y, y + radius), Math.max(max.z, z + radius));
  });
  return bounds.isEmpty() ? undefined : bounds;
}

/** Visits balls that together hold every body. */
export function visitBalls(
  members: Member[],
  visit: (x: number, y: number, z: number, radius: number) => void,
): void {
  for (const { mesh, kind } of members) {
    if (!mesh) continue;
    const { center, radius } = mesh.geometry.boundingSphere as Sphere;
    const isByVertex = kind === 'compartment' && mesh.count < FEW_COPIES;
    const vertices = mesh.geometry.getAttribute('position');
    const p = mesh.instanceMatrix.array;
    for (let point = 0; point < (isByVertex ? vertices.count : 1); point++) {
      const { x, y, z } = isByVertex ? new Vector3().fromBufferAttribute(vertices, point) : center;
      for (let at = 0; at < 16 * mesh.count; at += 16)
        visit(
          p[at] * x + p[at + 4] * y + p[at + 8] * z + p[at + 12],
          p[at + 1] * x + p[at + 5] * y + p[at + 9] * z + p[at + 13],
          p[at + 2] * x + p[at + 6] * y + p[at + 10] * z + p[at + 14],
          isByVertex ? 0 : radius * scaleOf(p, at),
        );
    }
  }
}
