import { drawnBeads } from '../../geometry/balls/union.js';
import { isPeriodic } from '../../geometry/periodic.js';
import { partsOf, type Shape } from '../../geometry/shape.js';
import { facetsOf } from '../../geometry/tessellation.js';
import { clamp, diagonalOf } from '../../geometry/vector.js';
import type { Packing, StoredShape } from '../result.js';
import type { PackingState } from './packing-state.js';

/** For structures: as many as a viewer draws with ease, and the bounds for one copy. */
const DRAWN_BEADS = { inAll: 250_000, least: 8, most: 500 };

/** Its columns are views of the shared state. */
export function collectPacking(state: PackingState): Packing {
  const { plan, seed, populations } = state;
  const { name, version, rootName, unit, space } = plan;
  const copies = plan.members.reduce(
    (sum, { shape }, index) => sum + (shape.kind === 'atoms' ? populations[index].placed : 0),
    0,
  );
  const beadsPerCopy = clamp(Math.floor(DRAWN_BEADS.inAll / copies), DRAWN_BEADS.least, DRAWN_BEADS.most);
  const members = plan.members.map((member, index) => {
    const { name, object, type, host, region, color, display, shape, measures, molecule, membrane, mode } =
      member;
    return {
      name,
      object,
      type,
      isCompartment: membrane !== undefined,
      ...(membrane?.thickness && { thickness: membrane.thickness }),
      ...(mode.kind === 'lipid' && { isLipid: true }),
      host,
      region,
      color,
      display,
      shape: state.memo(`stored shape ${index}`, () => storedShape(shape, beadsPerCopy)),
      radius:
        shape.kind === 'fibre'
          ? shape.radius
          : shape.kind === 'plane'
            ? diagonalOf(space.box) / 2
            : measures.reach,
      ...(molecule && { atoms: molecule.atoms, origin: molecule.origin }),
      requested: state.requested(index),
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
    ...(unit !== 'angstrom' && { unit }),
    box: space.box,
    periodic: isPeriodic(space),
    members,
  };
}

function storedShape(shape: Shape, beadsPerCopy: number): StoredShape {
  if (shape.kind === 'atoms') return { kind: 'beads', beads: drawnBeads(shape.union, beadsPerCopy) };
  if (shape.kind === 'beads' || shape.kind === 'lobes') return { kind: 'beads', beads: shape.beads };
  if (shape.kind === 'plane')
    return { kind: 'mesh', centre: [0, 0, 0], corners: facetsOf(partsOf(shape)[0]).corners };
  return shape.kind === 'mesh'
    ? { kind: 'mesh', centre: shape.mesh.centre, corners: shape.mesh.corners }
    : shape;
}
