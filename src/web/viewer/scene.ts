import {
  Box3Helper,
  type BufferGeometry,
  DoubleSide,
  GLSL3,
  InstancedMesh,
  Scene,
  ShaderMaterial,
  Vector2,
  Vector4,
} from 'three';
import type { AtomsJson } from '../../export/atomic/spheres.js';
import type { Vec3 } from '../../geometry/vector.js';
import { Balls, outlineStrengthOf } from './balls.js';
import type { View } from './culling.js';
import { type Batch, type Budget, batchesOf } from './level-of-detail.js';
import type { Member, Model } from './model.js';
import { atomsOf, type Representation, representationOf } from './representation.js';
import { MEMBRANE, SOLID } from './shaders.js';

/** A model as things to draw: the bodies, which get depth cues, and what is laid over them. */
export class PackingScene {
  /** The bodies that need their triangles. */
  readonly solids = new Scene();
  readonly overlay = new Scene();
  /** A plane. Points on its positive side are cut away. */
  readonly cut = new Vector4();
  /** What every material knows of the frame. The resolution is in the pixels that are drawn. */
  readonly frame = { pixelRatio: { value: 1 }, resolution: { value: new Vector2() } };
  readonly balls = new Balls(this.frame);
  readonly box: Box3Helper;
  readonly model: Model;
  hidden: ReadonlySet<number> = new Set();
  /** By member index. */
  colours: Vec3[];
  /** Whether the last frame had any. */
  showsAtoms = false;
  private readonly meshes = new Map<Member, InstancedMesh<BufferGeometry, ShaderMaterial>>();
  private readonly representations: Representation[] = [];

  constructor(model: Model) {
    this.model = model;
    this.colours = model.members.map(({ color }) => color);
    for (const member of model.members) {
      const representation =
        member.mesh && member.kind === 'ingredient' && representationOf(member, member.mesh);
      if (representation) this.representations.push(representation);
      else if (member.mesh) this.addMesh(member, member.mesh);
    }
    this.box = new Box3Helper(model.box, 0x8792a2);
    Object.assign(this.box.material, { transparent: true, opacity: 0.7, depthWrite: false });
    this.overlay.add(this.box);
  }

  get hasAtoms(): boolean {
    return this.representations.some(({ member }) => member.atoms);
  }

  get ballBodies(): number {
    return this.representations.reduce((sum, { copies }) => sum + copies, 0);
  }

  setAtoms({ ingredients }: AtomsJson): void {
    // The compartments come first among the members.
    const first = this.model.members.length - ingredients.length;
    for (const representation of this.representations)
      representation.atoms = atomsOf(representation, ingredients[representation.member.index - first]);
  }

  /** Readies the meshes for a frame, and gives its balls. */
  arrange(view: View, budget: Budget): Batch[] {
    const { pixelSize } = view;
    for (const [{ index, radius }, mesh] of this.meshes) {
      mesh.visible = !this.hidden.has(index);
      mesh.material.uniforms.paint.value = [...this.colours[index], outlineStrengthOf(radius / pixelSize)];
    }
    const shown = this.representations.filter(({ member }) => !this.hidden.has(member.index));
    const batches = batchesOf(shown, view, budget);
    this.showsAtoms = batches.some(({ representation, level }) => level === representation.atoms);
    return batches;
  }

  dispose(): void {
    for (const { geometry, material } of [...this.meshes.values(), this.balls.points, this.balls.squares]) {
      geometry.dispose();
      material.dispose();
    }
    for (const object of [...this.meshes.values(), this.box]) object.dispose();
  }

  private addMesh(member: Member, source: InstancedMesh): void {
    const isMembrane = member.kind === 'compartment';
    const material = new ShaderMaterial({
      ...(isMembrane ? MEMBRANE : SOLID),
      glslVersion: GLSL3,
      side: DoubleSide,
      transparent: isMembrane,
      depthWrite: !isMembrane,
      uniforms: {
        ...this.frame,
        cut: { value: this.cut },
        middle: { value: source.geometry.boundingSphere?.center },
        paint: { value: [] },
        member: { value: [0, 8, 16].map((shift) => (((member.index + 1) >> shift) & 255) / 255) },
        isFibre: { value: member.isFibre },
      },
    });
    const mesh = new InstancedMesh(source.geometry, material, 0);
    Object.assign(mesh, { instanceMatrix: source.instanceMatrix, count: source.count, frustumCulled: false });
    this.meshes.set(member, mesh);
    (isMembrane ? this.overlay : this.solids).add(mesh);
  }
}
