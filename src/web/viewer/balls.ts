/** Balls as impostors, in two draws: small ones as points, large ones as squares. A draw per body would be far slower. */
import {
  BufferAttribute,
  BufferGeometry,
  GLSL3,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  type IUniform,
  Mesh,
  Points,
  Scene,
  ShaderMaterial,
} from 'three';
import type { Vec3 } from '../../geometry/vector.js';
import { scaleOf } from './culling.js';
import type { Batch } from './level-of-detail.js';
import { BALL_POINTS, BALL_SQUARES } from './shaders.js';

const SQUARE = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0];

/** From 0 to 1. Outlines would blacken bodies of a few pixels. */
export const outlineStrengthOf = (pixels: number): number => Math.min(Math.max((pixels - 2) / 4, 0), 1);

export class Balls extends Scene {
  readonly points: Points<BufferGeometry, ShaderMaterial>;
  readonly squares: Mesh<BufferGeometry, ShaderMaterial>;

  constructor(uniforms: Record<string, IUniform>) {
    super();
    const material = (shaders: object): ShaderMaterial =>
      new ShaderMaterial({ ...shaders, glslVersion: GLSL3, uniforms });
    this.points = new Points(new BufferGeometry(), material(BALL_POINTS));
    this.squares = new Mesh(new BufferGeometry(), material(BALL_SQUARES));
    for (const object of [this.points, this.squares]) object.frustumCulled = false;
    this.add(this.points, this.squares);
  }

  /** `largestPoint` is a radius, and `colours` are by member. */
  fill(batches: Batch[], colours: Vec3[], pixelSize: number, largestPoint: number): void {
    const isSmall = batches.map((batch) => largestIn(batch) <= largestPoint);
    const [small, large] = [true, false].map((wanted) =>
      columnsOf(
        batches.filter((_, at) => isSmall[at] === wanted),
        colours,
        pixelSize,
      ),
    );
    const points = new BufferGeometry();
    const squares = new InstancedBufferGeometry().setAttribute(
      'position',
      new BufferAttribute(new Float32Array(SQUARE), 3),
    );
    for (const name of ['ball', 'paint', 'identity'] as const) {
      points.setAttribute(name, new BufferAttribute(small[name], 4, name !== 'ball'));
      squares.setAttribute(name, new InstancedBufferAttribute(large[name], 4, name !== 'ball'));
    }
    points.setDrawRange(0, small.ball.length / 4);
    squares.instanceCount = large.ball.length / 4;
    for (const [object, geometry, { ball }] of [
      [this.points, points, small],
      [this.squares, squares, large],
    ] as const) {
      object.geometry.dispose();
      Object.assign(object, { geometry, visible: ball.length > 0 });
    }
  }
}

function largestIn({ level: { balls, poses }, copies, radiusScale }: Batch): number {
  let [radius, scale] = [0, 0];
  for (let at = 3; at < balls.length; at += 4) radius = Math.max(radius, balls[at]);
  for (let at = 0; at < copies.length; at++) scale = Math.max(scale, scaleOf(poses, 16 * copies[at]));
  return radius * scale * radiusScale;
}

/** Per ball: its place and radius in the world, its colour and the strength of its outline, and its member and copy. */
function columnsOf(
  batches: Batch[],
  colours: Vec3[],
  pixelSize: number,
): { ball: Float32Array; paint: Uint8Array; identity: Uint8Array } {
  const count = batches.reduce((sum, { level, copies }) => sum + (level.balls.length / 4) * copies.length, 0);
  const [ball, paint, identity] = [
    new Float32Array(4 * count),
    new Uint32Array(count),
    new Uint32Array(count),
  ];
  let next = 0;
  for (const { representation, level, copies, radiusScale } of batches) {
    const { balls, poses: p } = level;
    const { index, isFibre, region } = representation.member;
    // A leaflet should read as one sheet.
    const outline =
      outlineStrengthOf(representation.coarse.balls[3] / pixelSize) * (region.endsWith('leaflet') ? 0.4 : 1);
    const channels = [...colours[index], outline];
    const painted = channels.reduce(
      (bytes, channel, at) => bytes | (Math.round(255 * channel) << (8 * at)),
      0,
    );
    paint.fill(painted, next, next + (balls.length / 4) * copies.length);
    for (const copy of copies) {
      const at = 16 * copy;
      const scale = radiusScale * scaleOf(p, at);
      // A fibre's links share one outline.
      const own = (index + 1) | (isFibre ? 0 : copy << 24);
      for (let from = 0; from < balls.length; from += 4, next++) {
        const x = balls[from];
        const y = balls[from + 1];
        const z = balls[from + 2];
        ball[4 * next] = p[at] * x + p[at + 4] * y + p[at + 8] * z + p[at + 12];
        ball[4 * next + 1] = p[at + 1] * x + p[at + 5] * y + p[at + 9] * z + p[at + 13];
        ball[4 * next + 2] = p[at + 2] * x + p[at + 6] * y + p[at + 10] * z + p[at + 14];
        ball[4 * next + 3] = scale * balls[from + 3];
        identity[next] = own;
      }
    }
  }
  return { ball, paint: new Uint8Array(paint.buffer), identity: new Uint8Array(identity.buffer) };
}
