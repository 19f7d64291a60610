import {
  compartmentsOf,
  hostName,
  ingredientsOf,
  type PackedMember,
  type Packing,
} from '../packing/result.js';
import { pathOf, rotationText } from './bodies.js';
import { joined, list, opened, rows } from './text.js';
import { inRecipeUnit } from './units.js';

export function* writeJson(stored: Packing): Generator<string> {
  const packing = inRecipeUnit(stored);
  const { formatVersion, name, seed, unit, box, periodic } = packing;
  yield `${opened({ formatVersion, name, seed, unit, boundingBox: box, periodic })},"compartments":`;
  yield* list(compartmentsOf(packing), (member) => entry(member, { parent: hostName(packing, member) }));
  yield ',"ingredients":';
  yield* list(ingredientsOf(packing), (member) =>
    entry(member, { compartment: hostName(packing, member), region: member.region }),
  );
  yield '}\n';
}

function* entry(member: PackedMember, place: object): Generator<string> {
  const {
    name,
    object,
    type,
    requested,
    placed,
    radius,
    color,
    positions,
    rotations,
    radii,
    paths,
    atoms,
    origin,
    thickness,
  } = member;
  yield `\n${opened({ name, object, type, ...place, requested, placed, radius, thickness, color, atoms, origin })},"positions":`;
  yield* rows(placed, (copy) => `[${joined(positions, 3 * copy, 3)}]`);
  if (rotations || member.isCompartment || paths) {
    yield ',"rotations":';
    yield* rows(placed, (copy) => `[${rotationText(member, copy)}]`);
  }
  if (radii) {
    yield ',"radii":';
    yield* rows(placed, (copy) => String(radii[copy]));
  }
  if (paths) {
    yield ',"paths":';
    const fibres = Array.from({ length: placed }, (_, copy) => pathOf(member, copy) ?? paths);
    yield* list(fibres, (path) => rows(path.length / 3, (joint) => `[${joined(path, 3 * joint, 3)}]`));
  }
  yield '}';
}
