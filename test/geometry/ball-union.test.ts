import { describe, expect, test } from 'vitest';
import { Cluster } from '../../src/geometry/balls/cluster.js';
import { prepareBallUnion } from '../../src/geometry/balls/union.js';
import { Body } from '../../src/geometry/body.js';
import { PACKING, VERIFYING } from '../../src/geometry/contact.js';
import { Random } from '../../src/geometry/random.js';
import { randomDirection, randomRotation, rotation } from '../../src/geometry/rotation.js';
import { partsOf } from '../../src/geometry/shape.js';
import { fromPose, toRotation, transform } from '../../src/geometry/transform.js';
import { vector } from '../../src/geometry/vector.js';
import { BONDI, coil, leastGap } from '../support/molecules.js';
import { boxOf, planOf } from '../support/recipes.js';
import { ASSETS, add, apart, capsule, dot, moved, SHAPES, turned } from '../support/solids.js';

const OPEN = {
  boundingBox: [
    [0, 0, 0],
    [0, 0, 0],
  ],
  periodic: false,
};
const flat = (balls) => Float64Array.from(balls.flatMap(({ centre, radius }) => [...centre, radius]));
const ballsOf = (atoms) => atoms.map(({ at, element }) => ({ centre: at, radius: BONDI[element] }));
const placed = (balls, { position, turn }) =>
  balls.map(({ centre, radius }) => ({ centre: add([...position], turned([...turn], centre)), radius }));

function molecule(balls, groups = [{ balls: flat(balls) }]) {
  const shape = { kind: 'atoms', union: prepareBallUnion(groups) };
  return {
    balls,
    shape,
    packer: () => new Body(shape),
    verifier: () => new Body(shape, partsOf(shape, false)),
  };
}

const mixed = new Random(9);
const MOLECULES = {
  atom: molecule(ballsOf(coil(1, 1))),
  small: molecule(ballsOf(coil(40, 2))),
  globule: molecule(ballsOf(coil(500, 3))),
  string: molecule(ballsOf(coil(200, 4, 0))),
  'mixed sizes': molecule(
    coil(150, 5, 0.1).map(({ at }) => ({ centre: at, radius: 0.05 + 5 * mixed.uniform() ** 4 })),
  ),
};

/** Brings `b` from afar to where the product says that it just touches `a`. Returns how to set it off by a gap. */
function approach(a, b, from, random) {
  const direction = [...randomDirection(vector(), random)];
  const target = add([...a.part(0).centre], add([...b.part(0).centre], [...b.position], -1), -1);
  const setOff = (away) => b.position.set(add(target, direction, away));
  let [blocked, clear] = [from, from];
  const meetsAt = (away) => {
    setOff(away);
    return a.overlaps(b, PACKING);
  };
  while (blocked > 0 && !meetsAt(blocked)) [clear, blocked] = [blocked, blocked - 0.5];
  while (clear - blocked > 1e-9) {
    const middle = (clear + blocked) / 2;
    if (meetsAt(middle)) blocked = middle;
    else clear = middle;
  }
  return (gap) => setOff(clear + gap);
}

const names = Object.keys(MOLECULES);
const pairs = names.flatMap((first, at) => names.slice(at).map((second) => [first, second]));

test.each(pairs)(
  '%s and %s overlap exactly when two of their atoms do, near contact and deep within',
  (first, second) => {
    const random = new Random(names.indexOf(first), names.indexOf(second));
    const [ours, theirs] = [MOLECULES[first], MOLECULES[second]];
    const [a, b, checkA, checkB] = [ours.packer(), theirs.packer(), ours.verifier(), theirs.verifier()];
    const verdicts = new Set();
    for (let trial = 0; trial < 6; trial++) {
      a.position.set([0, 0, 0].map(() => random.between(-3000, 3000)));
      for (const body of [a, b]) randomRotation(body.turn, random);
      const setOff = approach(a, b, 120, random);
      for (const gap of [1e-6, -1e-6, 0.3, -0.3, -4]) {
        setOff(gap);
        for (const [check, body] of [
          [checkA, a],
          [checkB, b],
        ]) {
          check.position.set(body.position);
          check.turn.set(body.turn);
        }
        const truth = leastGap(OPEN, placed(ours.balls, a), placed(theirs.balls, b)) < 0;
        expect([a.overlaps(b, PACKING), b.overlaps(a, PACKING), checkA.overlaps(checkB, VERIFYING)]).toEqual([
          truth,
          truth,
          truth,
        ]);
        verdicts.add(truth);
      }
    }
    expect(verdicts.size).toBe(2);
  },
);

test('an assembly too large to write out meets a molecule as its copies would', () => {
  const random = new Random(11);
  const subunit = ballsOf(coil(400, 6));
  const poses = Array.from({ length: 260 }, () => ({
    turn: randomRotation(rotation(), random),
    position: vector([0, 0, 0].map(() => random.between(-90, 90))),
  }));
  const transforms = Float64Array.from(
    poses.flatMap(({ turn, position }) => [...fromPose(transform(), turn, position)]),
  );
  const all = poses.flatMap((pose) => placed(subunit, pose));
  const assembly = molecule(all, [{ balls: flat(subunit), transforms }]);
  expect(assembly.shape.union.clusters.map(({ cluster }) => cluster.balls.length)).toEqual([4 * 400]);
  const [a, b] = [assembly.packer(), MOLECULES.small.packer()];
  for (let trial = 0; trial < 4; trial++) {
    randomRotation(b.turn, random);
    // Some lines of approach miss every subunit.
    let setOff = null;
    do {
      setOff = approach(a, b, 300, random);
      setOff(-1e-6);
    } while (!a.overlaps(b, PACKING));
    setOff(1e-6);
    const visitor = placed(MOLECULES.small.balls, b);
    const gap = leastGap(
      OPEN,
      all.filter(({ centre }) => apart(centre, visitor[0].centre) < 30),
      visitor,
    );
    expect(gap).toBeGreaterThan(0);
    expect(gap).toBeLessThan(2e-6);
  }
});

const KINDS = {
  ...SHAPES,
  link: { object: { type: 'grow', radius: 0.4, uLength: 6 }, pieces: [capsule([0, 0, -3], [0, 0, 3], 0.4)] },
};

test.each(Object.keys(KINDS))('a molecule meets a %s exactly when one of its atoms does', (name) => {
  const random = new Random(12);
  const { small } = MOLECULES;
  const [a, b] = [
    small.packer(),
    new Body(planOf(boxOf(50, { it: KINDS[name].object }), { assets: ASSETS }).members[0].shape),
  ];
  const verdicts = new Set();
  for (let trial = 0; trial < 6; trial++) {
    for (const body of [a, b]) randomRotation(body.turn, random);
    const setOff = approach(a, b, 30, random);
    for (const gap of [1e-5, -1e-5, -1]) {
      setOff(gap);
      const pieces = moved(KINDS[name].pieces, [...b.position], [...b.turn]);
      const truth = placed(small.balls, a).some(({ centre, radius }) =>
        pieces.some((nearest) => apart(nearest(centre), centre) < radius),
      );
      expect([a.overlaps(b, PACKING), b.overlaps(a, PACKING)]).toEqual([truth, truth]);
      verdicts.add(truth);
    }
  }
  expect(verdicts.size).toBe(2);
});

describe.each(names)('%s', (name) => {
  const { balls, shape, packer } = MOLECULES[name];

  test('its grid never promises more clearance than there is', () => {
    const random = new Random(13);
    const cluster = new Cluster(shape.union.clusters[0].cluster);
    let promised = 0;
    for (let trial = 0; trial < 1500; trial++) {
      const point = add(
        balls[random.below(balls.length)].centre,
        [...randomDirection(vector(), random)],
        25 * random.uniform() ** 2,
      );
      const clearance = Math.sqrt(cluster.squaredClearance(vector(point)));
      expect(clearance).toBeLessThanOrEqual(
        Math.max(0, leastGap(OPEN, balls, [{ centre: point, radius: 0 }])),
      );
      promised += clearance;
    }
    expect(promised).toBeGreaterThan(500);
  });

  test('its reach and its extent are those of its outermost atoms', () => {
    const body = packer();
    const direction = randomDirection(vector(), new Random(14));
    expect(body.reach).toBeCloseTo(
      Math.max(...balls.map(({ centre, radius }) => apart(centre, [0, 0, 0]) + radius)),
      9,
    );
    expect(body.extent(direction)).toBeCloseTo(
      Math.max(...balls.map(({ centre, radius }) => dot(centre, direction) + radius)),
      9,
    );
  });
});

test('the volume of two balls that overlap is that of the formula', () => {
  const { volume } = prepareBallUnion([{ balls: Float64Array.of(0, 0, 0, 2, 2, 0, 0, 2) }]);
  const lens = (Math.PI * (4 * 2 + 2) * (2 * 2 - 2) ** 2) / 12;
  expect(volume / (2 * (4 / 3) * Math.PI * 8 - lens)).toBeCloseTo(1, 1.5);
});

test('a rotation comes back from its matrix', () => {
  const random = new Random(15);
  for (let trial = 0; trial < 200; trial++) {
    const turn = randomRotation(rotation(), random);
    const back = toRotation(rotation(), fromPose(transform(), turn, vector()));
    expect(Math.abs(back.reduce((sum, part, at) => sum + part * turn[at], 0))).toBeCloseTo(1, 12);
  }
});
