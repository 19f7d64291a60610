/** Checks on compartments and their contents, once it is known which have a given place. */

import { IDENTITY, rotate } from '../../geometry/rotation.js';
import { AXES, addScaled } from '../../geometry/vector.js';
import { reachRange } from '../capacity.js';
import { EXTERIOR, hostsOf, type Member, type Space } from '../plan.js';
import { AMOUNTS } from './amount-fields.js';
import { boundsOfCompartment, solidOfCompartment } from './bounds.js';
import type { Listing } from './composition.js';
import { sampleCorners } from './membranes.js';

/** Of a compartment's size: what it may stick out by through rounding alone. */
const TOLERANCE = 1e-6;

export function checkCompartments(members: Member[], listings: Listing[], space: Space): void {
  for (const [index, member] of members.entries()) {
    checkMolarity(members, index, listings[index], space);
    if (!member.membrane) continue;
    checkOwnGradients(members, index, listings[index]);
    checkMeshInParent(member, members[member.host], listings[index]);
  }
}

function checkMeshInParent(
  { name, shape, membrane }: Member,
  parent: Member | undefined,
  { spec, path }: Listing,
): void {
  const offset = membrane?.offset;
  if (shape.kind !== 'mesh' || !offset || !parent) return;
  const solid = solidOfCompartment(parent);
  const turn = membrane.fixedTurn ?? IDENTITY;
  const margin = TOLERANCE * solid.radius;
  const corners = sampleCorners(shape.mesh);
  const outside = corners.filter(
    (point) => solid.depth(addScaled(point, rotate(point, turn, point), offset, 1), 2 * margin) < -margin,
  );
  if (outside.length === 0) return;
  spec.reporter.warn(
    path,
    `The membrane of "${name}" lies ${outside.length < corners.length ? 'partly ' : ''}outside "${parent.name}", where nothing of its contents can go. A mesh with a count of 1 keeps its file's coordinates.`,
    'compartment-outside-parent',
  );
}

function checkOwnGradients(members: Member[], index: number, { spec }: Listing): void {
  // A base object may lend its gradient to everything, and a compartment with a given place does not follow it.
  if (members[index].membrane?.offset && spec.inherits('gradient')) return;
  const {
    name,
    gradients,
    orientation: { rule },
  } = members[index];
  for (const { name: gradient, from } of rule.kind === 'gradient' ? rule.gradients : gradients) {
    if (from.kind !== 'membrane' || ![from.member, ...hostsOf(members, from.member)].includes(index))
      continue;
    const source =
      from.member === index ? 'its own membrane' : `"${members[from.member].name}", which is inside it`;
    spec.error(
      'gradient',
      `"${name}" cannot be placed by the gradient "${gradient}": that is measured from ${source}.`,
    );
  }
}

/** An amount becomes one count, for every copy of the compartment. */
function checkMolarity(members: Member[], index: number, { spec }: Listing, space: Space): void {
  const { host, countOptions } = members[index];
  const field = AMOUNTS.find((amount) => spec.fields[amount]);
  if (!field || countOptions || host === EXTERIOR) return;
  const { name, sizeOptions } = members[host];
  if (sizeOptions) {
    spec.warn(
      field,
      `"${name}" varies in size, but every copy gets the same count, so the concentration varies.`,
      'amount-inexact',
    );
  }
  if (
    mayBeCut(
      hostsOf(members, index).map((around) => members[around]),
      space,
    )
  ) {
    spec.warn(
      field,
      `The box may cut copies of "${name}", but each gets the count of a whole one. Set "box_containment" to "whole".`,
      'amount-inexact',
    );
  }
}

/** Of a packed compartment, given first, before those around it. */
function mayBeCut(nest: Member[], space: Space): boolean {
  if (nest[0].membrane?.fixedAt || space.wholeInBox) return false;
  if (AXES.every((axis) => space.flat[axis] || space.periods[axis] > 0)) return false;
  return nest.every((member) =>
    member.membrane?.fixedAt
      ? isFixedAndCut(member, space)
      : member.membrane?.offset || member.wallGap < reachRange(member)[1],
  );
}

function isFixedAndCut(member: Member, { box, flat }: Space): boolean {
  const { membrane, measures } = member;
  const at = membrane?.fixedAt;
  if (!at || member.shape.kind === 'plane') return false;
  const [low, high] = boundsOfCompartment(member);
  const excess = (axis: number): number =>
    Math.max(box[0][axis] - at[axis] - low[axis], at[axis] + high[axis] - box[1][axis]);
  return AXES.some((axis) => !flat[axis] && excess(axis) > TOLERANCE * measures.reach);
}
