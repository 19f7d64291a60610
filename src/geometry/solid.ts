import type { BallUnionForm } from './forms/ball-union.js';
import type { ConvexForm } from './forms/form.js';
import type { HalfSpaceForm } from './forms/half-space.js';
import type { LobesForm } from './forms/lobes.js';
import type { MeshForm } from './forms/mesh.js';
import type { OffsetForm } from './forms/offset.js';
import { copyRotation, rotate, rotation, unrotate } from './rotation.js';
import { addScaled, copy, distance, dot, subtract, type Vector, vector } from './vector.js';

export type AnyForm = ConvexForm | MeshForm | BallUnionForm | LobesForm | HalfSpaceForm | OffsetForm;

const local = vector();
const NO_TURN = rotation();

/** A form at a place in the world; with no form, a ball. Instances are reused, so that hot loops allocate nothing. */
export class Solid {
  readonly centre: Float64Array;
  readonly turn: Float64Array;
  /** The ball itself, or one that holds the form. */
  radius = 0.5;
  form: AnyForm | undefined = undefined;

  constructor(centre = vector(), turn = rotation()) {
    this.centre = centre;
    this.turn = turn;
  }

  /** A ball that is never given a form. Such balls share one turn, since a cell has thousands. */
  static ball(centre: Vector, radius: number): Solid {
    const ball = new Solid(centre, NO_TURN);
    ball.radius = radius;
    return ball;
  }

  setBall(centre: Vector, radius: number): this {
    copy(this.centre, centre);
    this.radius = radius;
    this.form = undefined;
    return this;
  }

  copyFrom(other: Solid): this {
    this.setBall(other.centre, other.radius);
    this.form = other.form;
    copyRotation(this.turn, other.turn);
    return this;
  }

  toLocal(out: Vector, point: Vector): Vector {
    return unrotate(out, this.turn, subtract(out, point, this.centre));
  }

  toWorld(out: Vector, point: Vector): Vector {
    return addScaled(out, this.centre, rotate(out, this.turn, point), 1);
  }

  /** Distance to the surface, positive inside. Beyond `limit`, only the sign need be right. */
  depth(point: Vector, limit: number): number {
    const inBall = this.radius - distance(point, this.centre);
    return this.form && inBall > -limit ? this.form.depth(this.toLocal(local, point), limit) : inBall;
  }

  farthest(point: Vector): number {
    return this.form
      ? this.form.farthest(this.toLocal(local, point))
      : distance(point, this.centre) + this.radius;
  }

  /** Its greatest coordinate along a unit direction. */
  extent(direction: Vector): number {
    return (
      dot(this.centre, direction) + (this.form?.extent(unrotate(local, this.turn, direction)) ?? this.radius)
    );
  }
}
