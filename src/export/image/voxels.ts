import { Body } from '../../geometry/body.js';
import { someImage } from '../../geometry/periodic.js';
import type { Solid } from '../../geometry/solid.js';
import { AXES, perAxis, set, sidesOf, type Vec3, vector } from '../../geometry/vector.js';
import type { PackedMember } from '../../packing/result.js';
import { loadPose, piecesPerCopy } from '../../packing/state/pose.js';
import type { ImageOptions, Member, Space } from '../../recipe/plan.js';

const LIT = 255;
/** In ångström. */
const FINE_VOXEL = 2;
/** The axes of an image's columns, rows and planes, as cellPACK orders them. */
const ORDERS: Record<ImageOptions['axis'], Vec3> = { z: [0, 1, 2], y: [0, 2, 1], x: [1, 2, 0] };

/** Voxels over the box. Every triple is per axis of the box, not of the image. */
export interface VoxelGrid {
  counts: Vec3;
  size: Vec3;
  /** The centre of the first voxel. */
  first: Vec3;
  /** From one voxel to the next, in a channel's bytes. */
  strides: Vec3;
  order: Vec3;
}

export function gridOver({ box }: Space, { voxelSize: size, axis: stacked }: ImageOptions): VoxelGrid {
  const sides = sidesOf(box);
  // The margin keeps 0.3 / 0.1 from being 2.
  const counts = perAxis((axis) => Math.max(1, Math.floor(sides[axis] / size[axis] + 1e-9)));
  const first = perAxis((axis) => box[0][axis] + Math.min(size[axis], sides[axis]) / 2);
  const order = ORDERS[stacked];
  const steps = [1, counts[order[0]], counts[order[0]] * counts[order[1]]];
  return { counts, size, first, strides: perAxis((axis) => steps[order.indexOf(axis)]), order };
}

/** Draws one channel after another into the same voxels. */
export class Painter {
  private readonly voxels: Uint8Array;
  private readonly grid: VoxelGrid;
  private readonly space: Space;
  private readonly hollow: boolean;
  private readonly point = vector();
  private readonly from = new Int32Array(3);
  private readonly to = new Int32Array(3);

  constructor(grid: VoxelGrid, space: Space, hollow: boolean) {
    this.voxels = new Uint8Array(grid.counts[0] * grid.counts[1] * grid.counts[2]);
    this.grid = grid;
    this.space = space;
    this.hollow = hollow;
  }

  /** The bytes are reused by the next call. */
  paint(members: [Member, PackedMember][]): Uint8Array {
    this.voxels.fill(0);
    for (const [member, copies] of members) this.add(member, copies);
    return this.voxels;
  }

  private add({ shape: packed, membrane }: Member, copies: PackedMember): void {
    // Voxels that are wider than atoms would sample them as noise.
    const isCoarse = packed.kind === 'atoms' && Math.max(...this.grid.size) > FINE_VOXEL;
    const shape = isCoarse && copies.shape.kind === 'beads' ? copies.shape : packed;
    const body = new Body(shape);
    const shell = membrane && this.hollow ? Math.max(...this.grid.size, membrane.thickness) / 2 : 0;
    for (let piece = 0; piece < copies.placed * piecesPerCopy(shape); piece++) {
      loadPose(body, shape, copies, piece);
      for (let index = 0; index < body.partCount; index++) {
        const part = body.part(index);
        const draw = (): boolean => {
          // So that a body smaller than a voxel still shows.
          if (!this.fill(part, shell) && !membrane) this.mark(part.centre);
          return false;
        };
        // A compartment with a place of its own does not wrap.
        if (membrane?.fixedAt) draw();
        else someImage(part.centre, part.radius + shell, this.space, draw);
      }
    }
  }

  /** Lights the voxels whose centres are in the solid, or within `shell` of its surface. Says whether there were any. */
  private fill(solid: Solid, shell: number): boolean {
    const { voxels, point, from, to } = this;
    const { first, size, strides } = this.grid;
    this.bound(solid, shell);
    const isBall = !solid.form && shell === 0;
    const { centre, radius } = solid;
    let any = false;
    for (let k = from[2]; k <= to[2]; k++) {
      for (let j = from[1]; j <= to[1]; j++) {
        set(point, 0, first[1] + j * size[1], first[2] + k * size[2]);
        // Half the chord that this row cuts from the ball around the solid; NaN if it misses.
        const half = Math.sqrt(
          (radius + shell) ** 2 - (point[1] - centre[1]) ** 2 - (point[2] - centre[2]) ** 2,
        );
        const last = Math.min(to[0], Math.floor((centre[0] + half - first[0]) / size[0]));
        for (let i = Math.max(from[0], Math.ceil((centre[0] - half - first[0]) / size[0])); i <= last; i++) {
          point[0] = first[0] + i * size[0];
          if (!isBall && !covers(solid, point, shell)) continue;
          voxels[i * strides[0] + j * strides[1] + k * strides[2]] = LIT;
          any = true;
        }
      }
    }
    return any;
  }

  private bound(solid: Solid, shell: number): void {
    const { first, size, counts } = this.grid;
    // Only convex forms are symmetric, and quick to measure.
    const isTight = solid.form && 'support' in solid.form;
    for (const axis of AXES) {
      this.point.fill(0)[axis] = 1;
      const reach = shell + (isTight ? solid.extent(this.point) - solid.centre[axis] : solid.radius);
      const centre = solid.centre[axis] - first[axis];
      this.from[axis] = Math.min(counts[axis], Math.max(0, Math.ceil((centre - reach) / size[axis])));
      this.to[axis] = Math.max(-1, Math.min(counts[axis] - 1, Math.floor((centre + reach) / size[axis])));
    }
  }

  private mark(point: Float64Array): void {
    const { first, size, counts, strides } = this.grid;
    let voxel = 0;
    for (const axis of AXES) {
      const step = Math.round((point[axis] - first[axis]) / size[axis]);
      if (step < 0 || step >= counts[axis]) return;
      voxel += step * strides[axis];
    }
    this.voxels[voxel] = LIT;
  }
}

function covers(solid: Solid, point: Float64Array, shell: number): boolean {
  return shell > 0
    ? Math.abs(solid.depth(point, 2 * shell)) <= shell
    : solid.depth(point, Number.MIN_VALUE) >= 0;
}
