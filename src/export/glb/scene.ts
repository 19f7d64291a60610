import {
  type Accessor,
  Document,
  type Material,
  type Mesh,
  type TypedArray,
  WebIO,
} from '@gltf-transform/core';
import { EXTMeshGPUInstancing } from '@gltf-transform/extensions';
import { type BufferGeometry, Color, SRGBColorSpace } from '../../bundled/three-geometry.js';
import { Body } from '../../geometry/body.js';
import {
  compartmentsOf,
  hostName,
  ingredientsOf,
  type PackedMember,
  type Packing,
  type StoredShape,
} from '../../packing/result.js';
import { loadPose } from '../../packing/state/pose.js';
import { chunked } from '../beads.js';
import { Tessellator } from './geometry.js';

const MEMBRANE_OPACITY = 0.22;

/** Binary glTF in the recipe's coordinates: a node per member, instanced once per body or link of a fibre. */
export function writeGlb(packing: Packing): Promise<Uint8Array> {
  const { name, seed, box, periodic } = packing;
  const document = new Document();
  document.getRoot().getAsset().generator = 'mesopack';
  const instancing = document.createExtension(EXTMeshGPUInstancing).setRequired(true);
  const scene = document.createScene(name).setExtras({ name, seed, boundingBox: box, periodic });
  document.getRoot().setDefaultScene(scene);

  // Compartments are few and large, so they have a budget of their own.
  for (const [members, finest] of [
    [compartmentsOf(packing), 12],
    [ingredientsOf(packing), 8],
  ] as const) {
    const tessellator = new Tessellator(members, finest);
    for (const member of members) {
      const node = document.createNode(member.name).setExtras(extrasOf(packing, member));
      scene.addChild(node);
      if (member.placed === 0) continue;
      const instances = instancing.createInstancedMesh();
      for (const [semantic, values] of Object.entries(posesOf(member))) {
        if (values)
          instances.setAttribute(
            semantic,
            accessor(document, semantic === 'ROTATION' ? 'VEC4' : 'VEC3', values),
          );
      }
      node
        .setMesh(meshOf(document, member, tessellator.geometryOf(member.shape)))
        .setExtension(EXTMeshGPUInstancing.EXTENSION_NAME, instances);
    }
  }
  return new WebIO().registerExtensions([EXTMeshGPUInstancing]).writeBinary(document);
}

function extrasOf(packing: Packing, member: PackedMember): Record<string, unknown> {
  const { name, object, type, region, requested, placed, radius, color, isCompartment } = member;
  const kind = isCompartment ? 'compartment' : 'ingredient';
  return {
    kind,
    name,
    object,
    type,
    compartment: hostName(packing, member),
    region,
    requested,
    placed,
    radius,
    color,
    thickness: member.thickness,
    spheres: spheresOf(member.shape),
  };
}

/** For viewers that draw true spheres in place of the mesh. */
function spheresOf(shape: StoredShape): number[][] | undefined {
  if (shape.kind === 'sphere') return [[0, 0, 0, shape.radius]];
  return shape.kind === 'beads' ? chunked(shape.beads) : undefined;
}

function posesOf(member: PackedMember): Record<string, Float32Array<ArrayBuffer> | undefined> {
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

function meshOf(document: Document, member: PackedMember, geometry: BufferGeometry): Mesh {
  const attribute = (name: string): Accessor =>
    accessor(document, 'VEC3', new Float32Array(geometry.getAttribute(name).array));
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', attribute('position'))
    .setAttribute('NORMAL', attribute('normal'))
    .setIndices(accessor(document, 'SCALAR', new Uint32Array(geometry.index?.array ?? [])))
    .setMaterial(materialOf(document, member));
  return document.createMesh(member.name).addPrimitive(primitive);
}

function materialOf(document: Document, { name, color, isCompartment }: PackedMember): Material {
  // glTF's factors are linear.
  const { r, g, b } = new Color().setRGB(...color, SRGBColorSpace);
  return document
    .createMaterial(name)
    .setBaseColorFactor([r, g, b, isCompartment ? MEMBRANE_OPACITY : 1])
    .setAlphaMode(isCompartment ? 'BLEND' : 'OPAQUE')
    .setDoubleSided(isCompartment)
    .setMetallicFactor(0)
    .setRoughnessFactor(0.6);
}

function accessor(document: Document, type: 'SCALAR' | 'VEC3' | 'VEC4', values: TypedArray): Accessor {
  // Made on first use, since an empty buffer is not valid.
  const buffer = document.getRoot().listBuffers()[0] ?? document.createBuffer();
  return document.createAccessor().setType(type).setArray(values).setBuffer(buffer);
}
