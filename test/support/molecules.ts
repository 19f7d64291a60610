/** Molecules for tests, and slow, obvious checks of their atoms that use nothing from the product. */
import { readFileSync } from 'node:fs';
import { Random } from '../../src/geometry/random.js';
import { separation } from './brute-force.js';
import { dataPath } from './data.js';
import { add, size, turned, unit } from './solids.js';

export const BONDI = { H: 1.2, C: 1.7, N: 1.55, O: 1.52, P: 1.8, S: 1.8 };

export const structure = (name, atomic = {}, rest = {}) => ({
  type: 'structure',
  representations: { atomic: { name, ...atomic } },
  ...rest,
});

/** Files of the upstream data, by their last names. */
export const dataFiles = (...paths) =>
  Object.fromEntries(paths.map((path) => [path.split('/').at(-1), readFileSync(dataPath(path))]));

/** A random chain with bonds of 1.5 Å, pulled towards a point far from the origin. */
export function coil(count, seed, pull = 0.25) {
  const random = new Random(seed);
  const home = [40, -25, 60];
  let at = home;
  return Array.from({ length: count }, (_, index) => {
    const away = add(at, home, -1);
    at = add(
      at,
      unit(add([random.normal(), random.normal(), random.normal()], away, -pull / Math.cbrt(count))),
      1.5,
    );
    const element = 'CCNOCHSP'[index % 8];
    return {
      name: `${element}${index % 8}`,
      element,
      residue: 1 + (index >> 3),
      at: at.map((value) => Number(value.toFixed(3))),
    };
  });
}

/** Carbons all over a sphere about the origin, less a round window of this radius at each pole. */
export function shell(radius, window = 0) {
  const count = Math.round(4 * radius * radius);
  return Array.from({ length: count }, (_, index) => {
    const z = 1 - (2 * index + 1) / count;
    const [ring, angle] = [Math.sqrt(1 - z * z), index * 2.399963229728653];
    const at = [ring * Math.cos(angle), ring * Math.sin(angle), z].map((value) =>
      Number((radius * value).toFixed(3)),
    );
    return { name: 'C', element: 'C', residue: 1 + (index % 9999), at };
  }).filter(({ at }) => size([at[0], at[1], 0]) >= window);
}

export function atomLine(
  { name, element = '', residueName = 'LIG', chain = 'A', residue = 1, alternate = ' ', at },
  index = 0,
) {
  const place = at.map((value) => value.toFixed(3).padStart(8)).join('');
  const label = `${name.length > 3 ? name : ` ${name}`.padEnd(4)}${alternate}${residueName.padStart(3)} ${chain}${String(residue).padStart(4)}`;
  return `ATOM  ${String((index + 1) % 1e5).padStart(5)} ${label}    ${place}  1.00  0.00          ${element.padStart(2)}`;
}

export const pdbOf = (atoms, head = []) => [...head, ...atoms.map(atomLine), 'END', ''].join('\n');

/** REMARK 350 for chain A. An operator is three rows of four numbers. */
export const assemblyRemarks = (operators) => [
  'REMARK 350 BIOMOLECULE: 1',
  'REMARK 350 APPLY THE FOLLOWING TO CHAINS: A',
  ...operators.flatMap((rows, copy) =>
    rows.map(
      (row, at) =>
        `REMARK 350   BIOMT${at + 1}${String(copy + 1).padStart(4)}${row.map((value) => value.toFixed(6).padStart(12)).join('')}`,
    ),
  ),
];

/** Every atom of an entry of a JSON result, copy by copy. */
export function placedAtoms({ name, positions, rotations, origin }, atoms, radius) {
  return positions.map((position, copy) =>
    atoms.map(({ at, element }) => ({
      body: `${name} ${copy}`,
      centre: add(position, turned(rotations[copy], add(at, origin, -1))),
      radius: radius ?? BONDI[element],
    })),
  );
}

/** Between the surfaces of the nearest two balls of two bodies, across periodic walls too. */
export function leastGap(result, ours, theirs) {
  let least = Infinity;
  for (const a of ours)
    for (const b of theirs)
      least = Math.min(least, separation(result, a.centre, b.centre) - a.radius - b.radius);
  return least;
}

/** Over all pairs of bodies. Only those that are plainly far apart are not compared atom by atom. */
export function leastGapAmong(result, bodies) {
  const reaches = bodies.map((balls) =>
    Math.max(...balls.map(({ centre, radius }) => size(add(centre, balls[0].centre, -1)) + radius)),
  );
  let least = Infinity;
  for (const [index, ours] of bodies.entries()) {
    for (const [other, theirs] of bodies.slice(0, index).entries()) {
      const near = (balls, [{ centre }], reach) =>
        balls.filter((ball) => separation(result, ball.centre, centre) < reach + ball.radius + 1);
      if (separation(result, ours[0].centre, theirs[0].centre) > reaches[index] + reaches[other] + 1)
        continue;
      least = Math.min(
        least,
        leastGap(result, near(ours, theirs, reaches[other]), near(theirs, ours, reaches[index])),
      );
    }
  }
  return least;
}

/** Give an object of any shape one atom and a topology, so that it can be written in every format. */
export const ONE_ATOM = {
  representations: { atomic: { name: 'atom.pdb' }, topology: { name: 'atom.itp' } },
  files: {
    'atom.pdb': pdbOf([{ name: 'C', element: 'C', residueName: 'ONE', residue: 1, at: [0, 0, 0] }]),
    'atom.itp': '[ moleculetype ]\nOne 1\n[ atoms ]\n1 X 1 ONE C 1 0\n',
  },
};
