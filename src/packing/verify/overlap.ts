/** The verifier's check for overlaps: a broad phase over the parts' bounding balls, then the exact test of each pair. */
import { overlaps, VERIFYING } from '../../geometry/contact.js';
import { someTouchingPair } from '../../geometry/pairs/pairs.js';
import { isPeriodic } from '../../geometry/periodic.js';
import { fibreSelfGap } from '../../geometry/shape.js';
import { Solid } from '../../geometry/solid.js';
import { addScaled, copy, distance, subtract, vector } from '../../geometry/vector.js';
import { piecesPerCopy } from '../state/pose.js';
import type { Copy, Scene } from './scene.js';
import { type Share, Slab } from './slab.js';
import { spineScreen } from './spine-screen.js';

/** One periodic image of one part, as the pair search knows it. */
interface Entry extends Copy {
  ball: number;
  piece: number;
  solid: Solid;
  /** From where the part was placed to this image. */
  shift: Float64Array;
  centre: Float64Array;
}

/** The first overlap in a slab: of two bodies, or of a body and a membrane that it should be outside of. */
export function findOverlap(scene: Scene, share: Share): string | undefined {
  const { balls, owners } = new Slab(scene, share).gather();
  const entries = [0, 1].map(
    (): Entry => ({
      ball: -1,
      member: 0,
      copy: 0,
      piece: 0,
      solid: new Solid(),
      shift: vector(),
      centre: vector(),
    }),
  );
  const load = (entry: Entry, ball: number): Entry => {
    // A large body meets many small ones in a row.
    if (entry.ball === ball) return entry;
    entry.ball = ball;
    entry.member = owners[3 * ball];
    entry.piece = owners[3 * ball + 1];
    entry.copy = Math.floor(entry.piece / piecesPerCopy(scene.plan.members[entry.member].shape));
    const body = scene.body(entry.member, entry.piece);
    const { solid, shift } = entry;
    solid.copyFrom(body.part(owners[3 * ball + 2]));
    subtract(shift, copy(shift, balls, 4 * ball), solid.centre);
    addScaled(entry.centre, body.position, shift, 1);
    copy(solid.centre, balls, 4 * ball);
    return entry;
  };
  const [a, b] = entries;
  const wraps = isPeriodic(scene.plan.space);
  const arePlainlyApart = spineScreen(scene, balls, owners);
  const found = someTouchingPair(balls, (first, second) => {
    // Most touching pairs are beads of one body, which need no closer look in a box that does not wrap.
    const samePiece =
      owners[3 * first] === owners[3 * second] && owners[3 * first + 1] === owners[3 * second + 1];
    if (samePiece && !wraps) return false;
    return !arePlainlyApart(first, second) && conflicts(scene, load(a, first), load(b, second));
  });
  return found ? `${scene.describe(a)} overlaps ${scene.describe(b)}` : undefined;
}

function conflicts(scene: Scene, a: Entry, b: Entry): boolean {
  const { members, space } = scene.plan;
  const { shape, membrane } = members[a.member];
  const other = members[b.member].membrane;
  const areFixed = members[a.member].fixed && members[b.member].fixed;
  // A fixed body may be made for the box, as a periodic membrane is, and meet its own image.
  if (areFixed) return a.member !== b.member && overlaps(a.solid, b.solid, { ...VERIFYING, hollow: true });
  if (a.member === b.member && a.copy === b.copy && distance(a.shift, b.shift) < 1e-6 * a.solid.radius) {
    if (shape.kind !== 'fibre') return false;
    const apart = Math.abs(a.piece - b.piece);
    if (Math.min(apart, shape.closed ? shape.segments - apart : apart) < fibreSelfGap(shape)) return false;
  }
  if (other && !membrane) return conflicts(scene, b, a);
  if (membrane && (scene.isWithin(b, a) || scene.isWithin(a, b) || (membrane.offset && other?.offset)))
    return false;
  if (membrane && !other && !space.wholeInMembranes) {
    return (
      members[b.member].shape.kind !== 'fibre' &&
      a.solid.depth(b.centre, a.solid.radius) > 1e-9 * a.solid.radius
    );
  }
  return overlaps(a.solid, b.solid, VERIFYING);
}
