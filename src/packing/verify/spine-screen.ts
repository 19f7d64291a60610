/** A rod's bounding ball meets dozens of others. This clears most such pairs without loading either body. */
import type { Spine } from '../../geometry/forms/form.js';
import { copyRotation } from '../../geometry/rotation.js';
import { Solid } from '../../geometry/solid.js';
import { compareSpines } from '../../geometry/spines.js';
import { copy } from '../../geometry/vector.js';
import type { Scene } from './scene.js';

const [ours, theirs] = [new Solid(), new Solid()];

/** Says whether two of a slab's balls hold convex parts that are plainly apart. */
export function spineScreen(
  scene: Scene,
  balls: Float64Array,
  owners: Int32Array,
): (first: number, second: number) => boolean {
  const spines = scene.plan.members.map(({ membrane }, member) =>
    membrane || scene.packing.members[member].placed === 0
      ? []
      : scene.body(member, 0).model.map(({ form }) => (form && 'spine' in form ? form.spine : undefined)),
  );
  if (!spines.flat().some(Boolean)) return () => false;
  const spineOf = (ball: number): Spine | undefined => spines[owners[3 * ball]][owners[3 * ball + 2]];
  const turns = new Float64Array(balls.length);
  for (let ball = 0; ball < balls.length / 4; ball++) {
    if (!spineOf(ball)) continue;
    const { turn } = scene.body(owners[3 * ball], owners[3 * ball + 1]).part(owners[3 * ball + 2]);
    for (let part = 0; part < 4; part++) turns[4 * ball + part] = turn[part];
  }
  const load = (solid: Solid, ball: number): Solid => {
    copy(solid.centre, balls, 4 * ball);
    copyRotation(solid.turn, turns, 4 * ball);
    solid.radius = balls[4 * ball + 3];
    return solid;
  };
  return (first, second) => {
    const own = spineOf(first);
    const other = own && spineOf(second);
    return !!own && !!other && compareSpines(load(ours, first), own, load(theirs, second), other) === 'apart';
  };
}
