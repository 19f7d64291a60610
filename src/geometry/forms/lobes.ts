import {
  addScaled,
  copy,
  cross,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  set,
  subtract,
  type Vector,
  vector,
} from '../vector.js';
import type { Form } from './form.js';

export interface Lobe {
  centre: Vector;
  radius: number;
}

/** Where the surfaces of two lobes cross: a circle about a unit axis. */
interface Crease extends Lobe {
  axis: Vector;
}

/** Of a lobe's radius: a point this little inside it is still on its surface. */
const HAIR = 1e-9;

const [candidate, way, foot, outwards] = [vector(), vector(), vector(), vector()];

/** A few balls fused into one compartment. Depths are true distances to the surface of their union. */
export class LobesForm implements Form {
  readonly radius: number;
  readonly volume: number;
  readonly lobes: Lobe[];
  private readonly creases: Crease[];
  /** On the surface, where three lobes meet. */
  private readonly corners: Vector[];

  constructor(lobes: Lobe[], volume: number) {
    this.lobes = lobes;
    this.volume = volume;
    this.radius = this.farthest(vector());
    this.creases = lobes.flatMap((lobe, index) =>
      lobes.slice(0, index).flatMap((other) => creaseOf(lobe, other)),
    );
    this.corners = this.creases.flatMap((crease) =>
      lobes.flatMap((lobe) => crossingsOf(crease, lobe).filter((point) => this.isExposed(point))),
    );
  }

  depth(point: Vector, limit: number): number {
    const { centre, radius } = this.deepestLobe(point);
    const least = radius - distance(point, centre);
    return least <= 0 || least >= limit ? least : this.nearest(foot, outwards, point);
  }

  farthest(point: Vector): number {
    return Math.max(...this.lobes.map(({ centre, radius }) => distance(centre, point) + radius));
  }

  extent(direction: Vector): number {
    return Math.max(...this.lobes.map(({ centre, radius }) => dot(centre, direction) + radius));
  }

  /** Is the point inside no lobe? */
  isExposed(point: Vector): boolean {
    return this.lobes.every(({ centre, radius }) => distance(point, centre) >= radius * (1 - HAIR));
  }

  /** Finds the surface's nearest point and its normal, and returns how far it is. Neither output may be the input. */
  nearest(out: Vector, normal: Vector, point: Vector): number {
    let least = Infinity;
    const isBetter = (): boolean => {
      const away = distance(candidate, point);
      if (away >= least || !this.isExposed(candidate)) return false;
      least = away;
      copy(out, candidate);
      return true;
    };
    const tryLobe = ({ centre, radius }: Lobe): void => {
      if (length(normalize(way, subtract(way, point, centre))) === 0) set(way, 1, 0, 0);
      addScaled(candidate, centre, way, radius);
      if (isBetter()) copy(normal, way);
    };
    tryLobe(this.deepestLobe(point));
    if (least < Infinity) return least;

    this.lobes.forEach(tryLobe);
    const onLobe = least;
    for (const { centre, axis, radius } of this.creases) {
      addScaled(way, subtract(way, point, centre), axis, -dot(way, axis));
      if (length(way) > HAIR * radius) normalize(way, way);
      else perpendicular(way, axis);
      addScaled(candidate, centre, way, radius);
      isBetter();
    }
    for (const corner of this.corners) {
      copy(candidate, corner);
      isBetter();
    }
    if (least < onLobe) normalize(normal, subtract(normal, out, point));
    return least;
  }

  private deepestLobe(point: Vector): Lobe {
    let [deepest] = this.lobes;
    for (const lobe of this.lobes)
      if (lobe.radius - distance(point, lobe.centre) > deepest.radius - distance(point, deepest.centre))
        deepest = lobe;
    return deepest;
  }
}

function creaseOf(a: Lobe, b: Lobe): Crease[] {
  const apart = distance(a.centre, b.centre);
  if (apart >= a.radius + b.radius || apart <= Math.abs(a.radius - b.radius)) return [];
  const axis = normalize(vector(), subtract(vector(), b.centre, a.centre));
  const along = (apart ** 2 + a.radius ** 2 - b.radius ** 2) / (2 * apart);
  return [
    {
      centre: addScaled(vector(), a.centre, axis, along),
      axis,
      radius: Math.sqrt(a.radius ** 2 - along ** 2),
    },
  ];
}

/** The points at which a circle passes through a lobe's surface. */
function crossingsOf({ centre, axis, radius }: Crease, lobe: Lobe): Vector[] {
  const towards = subtract(vector(), lobe.centre, centre);
  const squared = dot(towards, towards);
  const aside = length(addScaled(towards, towards, axis, -dot(towards, axis)));
  const along = (radius ** 2 + squared - lobe.radius ** 2) / (2 * aside);
  if (aside < HAIR * radius || Math.abs(along) > radius) return [];
  const across = cross(vector(), axis, normalize(towards, towards));
  const middle = addScaled(vector(), centre, towards, along);
  return [-1, 1].map((sign) =>
    addScaled(vector(), middle, across, sign * Math.sqrt(radius ** 2 - along ** 2)),
  );
}
