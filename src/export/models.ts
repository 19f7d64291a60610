/** A packing as rigid models with a transform per copy, which is how viewers of molecules want it. */
import { multiply, transform } from '../geometry/transform.js';
import type { Vector } from '../geometry/vector.js';
import type { PackedMember, Packing } from '../packing/result.js';
import type { Molecule, Plan } from '../recipe/plan.js';
import { residueStarts } from '../structure/atoms.js';
import { MARTINI, resolutionOf, TRACE_RADII } from '../structure/resolution.js';
import { type Site, sitesOf } from './atomic/atom-site.js';
import { moleculesIn, poseOfCopy, posesOfMolecules, subunitFrames } from './atomic/placed-atoms.js';
import { beadsOf, chunked, dotsPerMembrane, traceFibre, traceMembrane, traceSphere } from './beads.js';
import { hasLipids, pathOf, placedMembers, radiusOf } from './bodies.js';

/** Atoms or balls about an origin, and where their copies go. */
export interface Model {
  member: PackedMember;
  /** x, y, z and radius of each. Absent where there are atoms. */
  balls?: () => number[][];
  sites(): Iterable<Site>;
  /** Of atoms: their size as a multiple of their element's. */
  sizeFactor?: number;
  copies: number;
  /** Each is written into `out`, over the one before. */
  transforms(out: Vector): Iterable<Vector>;
  /** x, y and z of each copy, if the transforms are no more than these shifts. */
  translations?: Float64Array;
}

/** In ångström, as Mol* draws it. */
export const CARBON_RADIUS = 1.7;
/** Beads that stand for several atoms would be dust at an atom's size. */
const SIZE_FACTORS = {
  atomic: 1,
  trace: TRACE_RADII.protein / CARBON_RADIUS,
  martini: MARTINI.radius / CARBON_RADIUS,
};
/** Transforms are rigid, so each size needs a model. Rounding keeps the models few. */
const RADIUS_DIGITS = 3;
/** An assembly with more is written as its subunits, with a transform for each. */
const MOST_EXPANDED_ATOMS = 200_000;

/** Compartments first. The plan is asked for only if there are atoms. */
export async function modelsOf(packing: Packing, plan: () => Promise<Plan>): Promise<Model[]> {
  const members = packing.members.some(({ atoms }) => atoms) ? (await plan()).members : [];
  return placedMembers(packing).flatMap((member) => {
    const molecule = members[packing.members.indexOf(member)]?.molecule;
    return molecule ? atomModels(member, molecule) : hasLipids(packing, member) ? [] : ballModels(member);
  });
}

function atomModels(member: PackedMember, molecule: Molecule): Model[] {
  const subunits = molecule.assembly.map((subunit) => ({
    atoms: subunit.atoms,
    frames: subunitFrames(molecule, subunit),
  }));
  const sizeFactor = SIZE_FACTORS[resolutionOf(subunits[0].atoms)];
  if (molecule.atoms > MOST_EXPANDED_ATOMS && subunits.some(({ frames }) => frames.length > 1)) {
    return subunits.map(({ atoms, frames }) => ({
      member,
      sites: () => sitesOf(atoms, [transform()]),
      sizeFactor,
      copies: moleculesIn(member) * frames.length,
      *transforms(out) {
        for (const pose of posesOfMolecules(member, molecule, transform()))
          for (const frame of frames) yield multiply(out, pose, frame);
      },
    }));
  }
  function* sites(): Generator<Site> {
    let residue = 1;
    for (const { atoms, frames } of subunits) {
      yield* sitesOf(atoms, frames, residue);
      residue += frames.length * (residueStarts(atoms).length - 1);
    }
  }
  return [
    {
      member,
      sites,
      sizeFactor,
      copies: moleculesIn(member),
      transforms: (out) => posesOfMolecules(member, molecule, out),
    },
  ];
}

function ballModels(member: PackedMember): Model[] {
  const { placed, positions, rotations, radii, paths } = member;
  if (!paths && !radii) {
    const transforms = (out: Vector): Iterable<Vector> => posesOfMolecules(member, {}, out);
    const translations = rotations ? undefined : positions;
    return [{ ...ballsOfCopy(member, 0), copies: placed, transforms, translations }];
  }
  const alike = new Map<number, number[]>();
  for (let copy = 0; copy < placed; copy++) {
    const key = paths ? copy : drawnRadius(member, copy);
    if (!alike.get(key)?.push(copy)) alike.set(key, [copy]);
  }
  return Array.from(alike.values(), (copies) => ({
    ...ballsOfCopy(member, copies[0]),
    copies: copies.length,
    *transforms(out) {
      for (const copy of copies) yield poseOfCopy(member, copy, out);
    },
  }));
}

function ballsOfCopy(member: PackedMember, copy: number): Pick<Model, 'member' | 'balls' | 'sites'> {
  const balls = (): number[][] =>
    chunked(beadsOfCopy(member, copy)).map((ball) => ball.map((value) => Number(value.toPrecision(8))));
  return { member, balls, sites: () => balls().map(siteOfBall) };
}

/** Most programs expand only atoms, so each ball has one at its centre. As a Cα, Mol* would double the ball's size. */
function siteOfBall(ball: number[], index: number): Site {
  return {
    residue: index + 1,
    position: ball,
    temperature: ball[3],
    group: 'HETATM',
    element: 'C',
    name: 'C',
    residueName: 'UNL',
  };
}

function drawnRadius(member: PackedMember, copy: number): number {
  return member.radii ? Number(radiusOf(member, copy).toPrecision(RADIUS_DIGITS)) : member.radius;
}

function beadsOfCopy(member: PackedMember, copy: number): ArrayLike<number> {
  const { shape, isCompartment } = member;
  const radius = drawnRadius(member, copy);
  if (shape.kind === 'fibre') return traceFibre(pathOf(member, copy) ?? new Float64Array(), radius);
  const dots = dotsPerMembrane(member.placed);
  if (shape.kind === 'sphere') return isCompartment ? traceSphere(radius, dots) : [0, 0, 0, radius];
  return isCompartment ? traceMembrane(shape, dots) : beadsOf(shape);
}
