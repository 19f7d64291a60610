import type { PackedMember, Packing } from '../packing/result.js';
import { compartmentsOf, ingredientsOf } from '../packing/result.js';
import { EXTERIOR } from '../recipe/plan.js';
import { beadsOf, chunked } from './beads.js';
import { pathOf } from './bodies.js';
import { opened } from './json-text.js';
import { jsonRows, jsonTuples } from './rows.js';
import type { Chunks } from './source.js';

/** cellPACK's result file, which has the layout of a format 1.0 recipe. */
export function* writeCellpack(packing: Packing): Chunks {
  const { name, version, members } = packing;
  const compartments = compartmentsOf(packing);
  const ingredients = ingredientsOf(packing);
  // cellPACK numbers compartments from 1, with the minus sign for an interior.
  function* region(listed: PackedMember[], id: number): Chunks {
    yield '{"ingredients":';
    yield* table(listed, (member) => ingredient(member, id));
    yield '}';
  }

  yield `${opened({ recipe: { name, version } })},"cytoplasme":`;
  yield* region(
    ingredients.filter(({ host }) => host === EXTERIOR),
    0,
  );
  yield ',"compartments":';
  yield* table(compartments, function* (compartment, index) {
    const contents = ingredients.filter(({ host }) => members[host] === compartment);
    yield opened({ name: compartment.name, radius: compartment.radius });
    yield* placements(compartment);
    yield ',"surface":';
    yield* region(
      contents.filter((member) => member.region !== 'interior'),
      index + 1,
    );
    yield ',"interior":';
    yield* region(
      contents.filter((member) => member.region === 'interior'),
      -index - 1,
    );
    yield '}';
  });
  yield '}\n';
}

/** An object keyed by name. A name that is taken gets a number, or its bodies would be lost. */
function* table(members: PackedMember[], write: (member: PackedMember, index: number) => Chunks): Chunks {
  const keys = new Set<string>();
  yield '{';
  for (const [index, member] of members.entries()) {
    let key = member.name;
    for (let number = 2; keys.has(key); number++) key = `${member.name}_${number}`;
    keys.add(key);
    yield `${index > 0 ? ',' : ''}\n${JSON.stringify(key)}:`;
    yield* write(member, index);
  }
  yield '}';
}

function* ingredient(member: PackedMember, id: number): Chunks {
  const { name, shape, radius, placed } = member;
  const levels = shape.kind === 'sphere' || shape.kind === 'fibre' ? [] : [chunked(beadsOf(shape))];
  yield opened({
    name,
    compartment_id: id,
    radius,
    positions: levels.map((beads) => ({ coords: beads.flatMap((bead) => bead.slice(0, 3)) })),
    radii: levels.map((beads) => ({ radii: beads.map((bead) => bead[3]) })),
    ...(shape.kind === 'fibre' && { nbCurve: placed }),
  });
  yield* placements(member);
  for (let copy = 0; copy < placed; copy++) {
    const path = pathOf(member, copy);
    if (!path) break;
    yield `,"curve${copy}":`;
    yield* jsonTuples(path, 3);
  }
  yield '}';
}

function* placements({ placed, positions, rotations, radii }: PackedMember): Chunks {
  yield ',"results":';
  yield* jsonRows(placed, (out, copy) => {
    out
      .ascii('[[')
      .numbers(positions, 3 * copy, 3)
      .ascii('],[');
    if (!rotations) return out.ascii('1.0,0,0,0]]');
    // The scalar comes first. cellPACK's reader tells a quaternion from a matrix by whether Python reads that as a float.
    out.numbers(rotations, 4 * copy + 3).ascii(Number.isInteger(rotations[4 * copy + 3]) ? '.0,' : ',');
    return out.numbers(rotations, 4 * copy, 3).ascii(']]');
  });
  if (!radii) return;
  yield ',"result_radii":';
  yield* jsonRows(placed, (out, copy) => out.numbers(radii, copy));
}
