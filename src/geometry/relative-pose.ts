import type { Convex, ConvexForm } from './forms/form.js';
import { compose, invert, rotate, rotation, unrotate } from './rotation.js';
import type { Solid } from './solid.js';
import { addScaled, copy, dot, scale, subtract, type Vector, vector } from './vector.js';

/** One solid as seen from the frame of another, its host, and shrunk a little about its centre. */
export class RelativePose implements Convex {
  readonly centre = vector();
  readonly turn = rotation();
  private form: ConvexForm | undefined;
  private shrink = 1;
  private readonly direction = vector();

  set(host: Solid, solid: Solid, shrink: number): this {
    host.toLocal(this.centre, solid.centre);
    compose(this.turn, invert(this.turn, host.turn), solid.turn);
    this.form = solid.form && 'support' in solid.form ? solid.form : undefined;
    this.shrink = shrink;
    return this;
  }

  toHost(out: Vector, point: Vector): Vector {
    return addScaled(out, this.centre, rotate(out, this.turn, point), this.shrink);
  }

  fromHost(out: Vector, point: Vector): Vector {
    return scale(out, unrotate(out, this.turn, subtract(out, point, this.centre)), 1 / this.shrink);
  }

  support(out: Vector, direction: Vector): void {
    this.form?.support(out, unrotate(this.direction, this.turn, direction));
    this.toHost(out, out);
  }
}

/** A triangle, for the convex test. */
export class Facet implements Convex {
  readonly corners = [vector(), vector(), vector()];

  load(corners: Float64Array, at: number): this {
    for (let corner = 0; corner < 3; corner++) copy(this.corners[corner], corners, at + 3 * corner);
    return this;
  }

  support(out: Vector, direction: Vector): void {
    const { corners } = this;
    const better = dot(corners[0], direction) >= dot(corners[1], direction) ? corners[0] : corners[1];
    copy(out, dot(better, direction) >= dot(corners[2], direction) ? better : corners[2]);
  }
}
