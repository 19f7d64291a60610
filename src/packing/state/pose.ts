import type { Body } from '../../geometry/body.js';
import { copyRotation, IDENTITY } from '../../geometry/rotation.js';
import type { Shape } from '../../geometry/shape.js';
import { copy, vector } from '../../geometry/vector.js';
import type { Copies } from '../result.js';

const from = vector();
const to = vector();

/** A fibre is handled link by link; anything else is one piece. */
export function piecesPerCopy(shape: Shape): number {
  return shape.kind === 'fibre' ? shape.segments : 1;
}

/** Puts a body where a piece was placed. Pieces are counted through all copies. */
export function loadPose(
  body: Body,
  shape: Shape,
  { positions, rotations, radii, paths }: Copies,
  piece: number,
): Body {
  if (paths) {
    const joint = piece + Math.floor(piece / piecesPerCopy(shape));
    body.span(copy(from, paths, 3 * joint), copy(to, paths, 3 * joint + 3));
    return body;
  }
  copy(body.position, positions, 3 * piece);
  copyRotation(body.turn, rotations ?? IDENTITY, rotations ? 4 * piece : 0);
  if (radii) body.resize(radii[piece]);
  return body;
}
