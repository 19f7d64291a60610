import type { Plan } from '../../recipe/plan.js';

/** Whether densifying may move a member's copies and add more. The rest stand still, as obstacles. */
export function isMovable({ members, space }: Plan, index: number): boolean {
  const { mode, shape, membrane, exclusion, region, host, jitter, fixed } = members[index];
  if (mode.kind !== 'scatter' || membrane || fixed || exclusion || shape.kind === 'mesh') return false;
  if (members.some((other) => other.exclusion?.members.includes(index))) return false;
  if (region === 'interior') return jitter.some((share, axis) => share === 1 && !space.flat[axis]);
  // Sliding over a mesh's edges would lift a leaflet's body off it, or sink it in.
  return region === 'surface' || members[host].shape.kind === 'sphere';
}
