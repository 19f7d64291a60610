import {
  type Accessor,
  Document,
  type Material,
  type Mesh,
  type Node,
  type TypedArray,
  WebIO,
} from '@gltf-transform/core';
import { EXTMeshGPUInstancing } from '@gltf-transform/extensions';
import { type BufferGeometry, Color, SRGBColorSpace } from '../../bundled/three-geometry.js';
import { centreOf, perAxis, sidesOf } from '../../geometry/vector.js';
import {
  compartmentsOf,
  hostName,
  ingredientsOf,
  type PackedMember,
  type Packing,
  type StoredShape,
} from '../../packing/result.js';
import { chunked } from '../beads.js';
import { Tessellator } from './geometry.js';
import { addCopies, checkNodeCount, posesOf } from './instances.js';

const MEMBRANE_OPACITY = 0.22;
/** In metres: the longest side of a plain scene, which Blender's first view takes in. */
const PLAIN_SIDE = 10;

/**
 * Binary glTF in ångström: a node per member, instanced once per body or link of a fibre. A plain scene needs
 * no extension, since each instance is a node, and is scaled down and centred.
 */
export function writeGlb(packing: Packing, { isPlain = false } = {}): Promise<Uint8Array> {
  if (isPlain) checkNodeCount(packing.members);
  const { name, seed, box, periodic } = packing;
  const document = new Document();
  document.getRoot().getAsset().generator = 'mesopack';
  const instancing = isPlain ? undefined : document.createExtension(EXTMeshGPUInstancing).setRequired(true);
  const scene = document.createScene(name).setExtras({ name, seed, boundingBox: box, periodic });
  document.getRoot().setDefaultScene(scene);
  const root = isPlain ? scaledRoot(document, packing) : undefined;
  if (root) scene.addChild(root);

  // Compartments are few and large, so they have a budget of their own.
  for (const [members, finest] of [
    [compartmentsOf(packing), 12],
    [ingredientsOf(packing), 8],
  ] as const) {
    const tessellator = new Tessellator(members, finest);
    for (const member of members) {
      const node = document.createNode(member.name).setExtras(extrasOf(packing, member));
      (root ?? scene).addChild(node);
      if (member.placed === 0) continue;
      const mesh = meshOf(document, member, tessellator.geometryOf(member.shape));
      if (!instancing) {
        addCopies(document, node, mesh, posesOf(member));
        continue;
      }
      const instances = instancing.createInstancedMesh();
      for (const [semantic, values] of Object.entries(posesOf(member))) {
        if (values)
          instances.setAttribute(
            semantic,
            accessor(document, semantic === 'ROTATION' ? 'VEC4' : 'VEC3', values),
          );
      }
      node.setMesh(mesh).setExtension(EXTMeshGPUInstancing.EXTENSION_NAME, instances);
    }
  }
  return new WebIO().registerExtensions([EXTMeshGPUInstancing]).writeBinary(document);
}

function scaledRoot(document: Document, { name, box }: Packing): Node {
  const scale = PLAIN_SIDE / Math.max(...sidesOf(box));
  return document
    .createNode(name)
    .setScale([scale, scale, scale])
    .setTranslation(perAxis((axis) => -scale * centreOf(box)[axis]))
    .setExtras({ angstromsPerMetre: 1 / scale });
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
    atoms: member.atoms,
    spheres: spheresOf(member.shape),
  };
}

/** For viewers that draw true spheres in place of the mesh. */
function spheresOf(shape: StoredShape): number[][] | undefined {
  if (shape.kind === 'sphere') return [[0, 0, 0, shape.radius]];
  return shape.kind === 'beads' ? chunked(shape.beads) : undefined;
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
