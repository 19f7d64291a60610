import {
  compartmentsOf,
  hostName,
  ingredientsOf,
  type PackedMember,
  type Packing,
} from '../packing/result.js';
import { pathOf, writeRotation } from './bodies.js';
import { list, opened } from './json-text.js';
import { jsonRows, jsonTuples } from './rows.js';
import type { Chunks } from './source.js';
import { inRecipeUnit } from './units.js';

export function* writeJson(stored: Packing): Chunks {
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

function* entry(member: PackedMember, place: object): Chunks {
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
  yield* jsonTuples(positions, 3);
  if (rotations || member.isCompartment || paths) {
    yield ',"rotations":';
    yield* jsonRows(placed, (out, copy) => writeRotation(out.ascii('['), member, copy).ascii(']'));
  }
  if (radii) {
    yield ',"radii":';
    yield* jsonRows(placed, (out, copy) => out.numbers(radii, copy));
  }
  if (paths) {
    yield ',"paths":';
    const fibres = Array.from({ length: placed }, (_, copy) => pathOf(member, copy) ?? paths);
    yield* list(fibres, (path) => jsonTuples(path, 3));
  }
  yield '}';
}
