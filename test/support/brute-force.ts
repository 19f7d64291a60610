/** Slow and obvious checks of a JSON result. They use nothing from the product. */
import { expect } from 'vitest';

const TOUCHING = 1 - 1e-9;

export function separation({ boundingBox, periodic }, a, b) {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const side = periodic ? boundingBox[1][axis] - boundingBox[0][axis] : 0;
    const apart = a[axis] - b[axis];
    squared += (side > 0 ? apart - side * Math.round(apart / side) : apart) ** 2;
  }
  return Math.sqrt(squared);
}

export const ballsOf = (entries) =>
  entries.flatMap((entry) =>
    entry.positions.map((centre, copy) => ({ entry, centre, radius: entry.radii?.[copy] ?? entry.radius })),
  );

export function overlappingPairs(result, balls = ballsOf(result.ingredients)) {
  const xs = Float64Array.from(balls, ({ centre }) => centre[0]);
  const reach = balls.reduce((most, { radius }) => Math.max(most, 2 * radius), 0);
  const width = result.periodic ? result.boundingBox[1][0] - result.boundingBox[0][0] : Infinity;
  let pairs = 0;
  for (let i = 0; i < balls.length; i++) {
    for (let j = 0; j < i; j++) {
      // Most pairs are too far apart along x alone, either way round a periodic box.
      const alongX = Math.abs(xs[i] - xs[j]);
      if (alongX > reach && width - alongX > reach) continue;
      const [a, b] = [balls[i], balls[j]];
      if (!(separation(result, a.centre, b.centre) < (a.radius + b.radius) * TOUCHING)) continue;
      if (a.body === undefined || a.body !== b.body) pairs++;
    }
  }
  return pairs;
}

/** The first three guarantees, for spheres in spherical compartments. */
export function expectSoundSpheres(result) {
  const [low, high] = result.boundingBox;
  const membranes = ballsOf(result.compartments);
  const lineage = (name) => {
    const compartment = result.compartments.find((entry) => entry.name === name);
    return compartment ? [name, ...lineage(compartment.parent)] : [];
  };
  const faults = [];
  for (const ball of [...ballsOf(result.ingredients), ...membranes]) {
    const { entry, centre, radius } = ball;
    if (centre.some((value, axis) => value < low[axis] || value > high[axis]))
      faults.push(`${entry.name} is outside the box`);
    const onSurface = entry.region === 'surface';
    const inside = [];
    const anchoredOn = [];
    for (const membrane of membranes.filter((other) => other !== ball)) {
      const gap = separation(result, centre, membrane.centre);
      if (onSurface && Math.abs(gap - membrane.radius) < 1e-9 * membrane.radius)
        anchoredOn.push(membrane.entry.name);
      else if (gap + radius * TOUCHING <= membrane.radius) inside.push(membrane.entry.name);
      else if (
        entry.parent &&
        lineage(membrane.entry.parent).includes(entry.name) &&
        gap + membrane.radius * TOUCHING <= radius
      )
        continue;
      else if (gap < (radius + membrane.radius) * TOUCHING)
        faults.push(`${entry.name} crosses ${membrane.entry.name}`);
    }
    const around = lineage(entry.parent ?? entry.compartment).slice(
      onSurface || entry.region === 'outer_leaflet' ? 1 : 0,
    );
    if (String(inside.sort()) !== String(around.sort()))
      faults.push(`${entry.name} is in [${inside}], not [${around}]`);
    if (onSurface && String(anchoredOn) !== entry.compartment)
      faults.push(`${entry.name} is not on ${entry.compartment}`);
  }
  expect(faults).toEqual([]);
  expect(overlappingPairs(result)).toBe(0);
  for (const { positions, placed } of result.ingredients) expect(positions).toHaveLength(placed);
}
