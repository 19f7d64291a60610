import { overlaps } from './contact.js';
import { between, compose, rotate, rotation } from './rotation.js';
import { measureShape, partsOf, type Shape, type ShapeMeasures, Z_AXIS } from './shape.js';
import { Solid } from './solid.js';
import type { Tolerance } from './tolerance.js';
import { addScaled, distance, normalize, subtract, type Vector, vector } from './vector.js';

const direction = vector();

/** A shape that can be moved about: set `position` and `turn`, then ask for its parts. */
export class Body {
  readonly position = vector();
  readonly turn = rotation();
  readonly measures: ShapeMeasures;
  /** The parts at the origin, unturned. */
  readonly model: Solid[];
  /** From `position` to the farthest point. */
  reach: number;
  /** Half a compartment's thickness. Its model and its reach include that. */
  readonly skin: number;
  private readonly isSphere: boolean;
  private readonly placed: Solid[];

  constructor(shape: Shape, model = partsOf(shape), measures = measureShape(shape), skin = 0) {
    this.model = model;
    this.measures = measures;
    this.skin = skin;
    this.reach = measures.reach + skin;
    this.isSphere = shape.kind === 'sphere';
    // A sphere's one part shares its position.
    this.placed = model.map((part) =>
      part.form
        ? new Solid().copyFrom(part)
        : Solid.ball(this.isSphere ? this.position : vector(), part.radius),
    );
  }

  get partCount(): number {
    return this.placed.length;
  }

  /** Worked out on each call, since most candidates fail before their last part. */
  part(index: number): Solid {
    const placed = this.placed[index];
    if (this.isSphere) return placed;
    const model = this.model[index];
    addScaled(placed.centre, this.position, rotate(placed.centre, this.turn, model.centre), 1);
    if (placed.form) compose(placed.turn, this.turn, model.turn);
    return placed;
  }

  /** For a sphere whose size varies from copy to copy. */
  resize(radius: number): void {
    this.reach = radius + this.skin;
    this.placed[0].radius = this.reach;
  }

  /** Lays a fibre's link between two joints. */
  span(from: Vector, to: Vector): void {
    subtract(direction, to, from);
    addScaled(this.position, from, direction, 0.5);
    between(this.turn, Z_AXIS, normalize(direction, direction));
  }

  /** Its greatest coordinate along a unit direction. */
  extent(along: Vector): number {
    let most = -Infinity;
    for (let index = 0; index < this.partCount; index++)
      most = Math.max(most, this.part(index).extent(along));
    return most;
  }

  overlaps(other: Body, tolerance: Tolerance): boolean {
    if (distance(this.position, other.position) >= this.reach + other.reach) return false;
    for (let index = 0; index < other.partCount; index++) other.part(index);
    for (let index = 0; index < this.partCount; index++) {
      const part = this.part(index);
      if (distance(part.centre, other.position) >= part.radius + other.reach) continue;
      for (const theirs of other.placed) if (overlaps(part, theirs, tolerance)) return true;
    }
    return false;
  }
}
