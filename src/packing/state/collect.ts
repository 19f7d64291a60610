import type { Shape } from '../../geometry/shape.js';
import { totalCount } from '../../recipe/plan.js';
import type { Packing, StoredShape } from '../result.js';
import { isPeriodic } from '../space/periodic.js';
import type { PackingState } from './packing-state.js';

/** Its columns are views of the shared state. */
export function collectPacking({ plan, seed, populations, counts }: PackingState): Packing {
  const { name, version, rootName, space } = plan;
  const members = plan.members.map((member, index) => {
    const { name, object, type, host, region, color, display, shape, measures } = member;
    return {
      name,
      object,
      type,
      isCompartment: member.membrane !== undefined,
      host,
      region,
      color,
      display,
      shape: storedShape(shape),
      radius: shape.kind === 'fibre' ? shape.radius : measures.reach,
      requested: totalCount(plan.members, index, counts),
      placed: populations[index].placed,
      ...populations[index].copies(),
    };
  });
  return {
    formatVersion: 1,
    name,
    version,
    rootName,
    seed,
    box: space.box,
    periodic: isPeriodic(space),
    members,
  };
}

function storedShape(shape: Shape): StoredShape {
  return shape.kind === 'mesh'
    ? { kind: 'mesh', centre: shape.mesh.centre, corners: shape.mesh.corners }
    : shape;
}
