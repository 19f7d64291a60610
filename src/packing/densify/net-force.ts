import type { Push } from './push.js';

/** The sum of the pushes on one body. */
export class NetForce {
  /** Force, then torque about the body's position. */
  readonly sums = new Float64Array(6);
  /** The sums that the getters below name, in their order. */
  readonly tallies = new Float64Array(4);
  hasTrueOverlap = false;

  get pushes(): number {
    return this.tallies[0];
  }

  get squaredLevers(): number {
    return this.tallies[1];
  }

  get depths(): number {
    return this.tallies[2];
  }

  get squaredDepths(): number {
    return this.tallies[3];
  }

  clear(): void {
    for (let at = 0; at < 6; at++) this.sums[at] = 0;
    for (let at = 0; at < 4; at++) this.tallies[at] = 0;
    this.hasTrueOverlap = false;
  }

  add({ depth, isTrue, direction, point }: Push, position: Float64Array): void {
    if (depth <= 0) return;
    const { sums, tallies } = this;
    let lever = 0;
    for (let axis = 0; axis < 3; axis++) {
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      const twist =
        (point[next] - position[next]) * direction[last] - (point[last] - position[last]) * direction[next];
      sums[axis] += depth * direction[axis];
      sums[3 + axis] += depth * twist;
      lever += twist * twist;
    }
    tallies[0]++;
    tallies[1] += lever;
    tallies[2] += depth;
    tallies[3] += depth * depth;
    this.hasTrueOverlap ||= isTrue;
  }
}
