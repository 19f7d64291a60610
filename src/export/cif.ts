import { rotate } from '../geometry/rotation.js';
import { AXES, perAxis, unitAlong, vector } from '../geometry/vector.js';
import type { PackedMember, Packing } from '../packing/result.js';
import { beadsOf, chunked, traceFibre, traceSphere } from './beads.js';
import { outputName, pathOf, placedMembers, radiusOf } from './bodies.js';

/** Balls about the origin, and the copies of a member that look like that. */
interface Chain {
  id: string;
  entity: number;
  member: PackedMember;
  copies: number[];
  /** The number of its first operator. */
  first: number;
}

/** Operators are rigid, so each size needs a chain. Rounding keeps the chains few. */
const RADIUS_DIGITS = 3;
const UNIT_VECTORS = perAxis((along) => perAxis((axis) => Number(axis === along)));
const OPERATOR_FIELDS = [1, 2, 3].map(
  (row) => `matrix[${row}][1] matrix[${row}][2] matrix[${row}][3] vector[${row}]`,
);

/** mmCIF with an entity per member, each drawn once, and an assembly with an operator per body. */
export function* writeCif(packing: Packing): Generator<string> {
  const members = placedMembers(packing);
  const chains = chainsOf(members);
  yield `data_mesopack\n_entry.id mesopack\n_struct.title ${quoted(packing.name)}\n`;
  if (chains.length === 0) return;
  const entities = members.map(
    (member, index) => `${index + 1} polymer ${quoted(outputName(packing, member))}`,
  );
  yield* loop('entity', 'id type pdbx_description', entities);
  yield* loop(
    'struct_asym',
    'id entity_id',
    chains.map(({ id, entity }) => `${id} ${entity}`),
  );
  yield* loop('ihm_model_list', 'model_id model_name', [`1 'seed ${packing.seed}'`]);
  yield* loop(
    'ihm_sphere_obj_site',
    'id entity_id asym_id seq_id_begin seq_id_end Cartn_x Cartn_y Cartn_z object_radius model_id',
    beadRows(chains, (number, bead) => `${number} ${number} ${bead.join(' ')} 1`),
  );
  // Most programs, Mol*'s Mesoscale Explorer among them, expand only atoms. So each ball has one at its centre.
  yield* loop(
    'atom_site',
    'id label_entity_id label_asym_id label_seq_id Cartn_x Cartn_y Cartn_z B_iso_or_equiv group_PDB type_symbol label_atom_id label_comp_id occupancy pdbx_PDB_model_num',
    beadRows(chains, (number, bead) => `${number} ${bead.join(' ')} ATOM C CA UNK 1 1`),
  );
  yield* loop('pdbx_struct_assembly', 'id details', ['1 packing']);
  yield* loop(
    'pdbx_struct_assembly_gen',
    'assembly_id oper_expression asym_id_list',
    chains.map(({ id, first, copies }) => `1 (${first}-${first + copies.length - 1}) ${id}`),
  );
  yield* loop('pdbx_struct_oper_list', `id ${OPERATOR_FIELDS.join(' ')}`, operatorRows(chains));
}

function chainsOf(members: PackedMember[]): Chain[] {
  const chains: Chain[] = [];
  let first = 1;
  for (const [index, member] of members.entries()) {
    const alike = new Map<number, number[]>();
    for (let copy = 0; copy < member.placed; copy++) {
      const key = member.paths ? copy : member.radii ? drawnRadius(member, copy) : 0;
      const copies = alike.get(key) ?? [];
      if (copies.push(copy) === 1) alike.set(key, copies);
    }
    for (const copies of alike.values()) {
      chains.push({ id: chainId(chains.length), entity: index + 1, member, copies, first });
      first += copies.length;
    }
  }
  return chains;
}

/** A to Z, then AA, AB and so on. */
function chainId(index: number): string {
  return (index < 26 ? '' : chainId(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function drawnRadius(member: PackedMember, copy: number): number {
  return member.radii ? Number(radiusOf(member, copy).toPrecision(RADIUS_DIGITS)) : member.radius;
}

function beadsOfCopy(member: PackedMember, copy: number): ArrayLike<number> {
  const { shape, isCompartment } = member;
  const radius = drawnRadius(member, copy);
  if (shape.kind === 'fibre') return traceFibre(pathOf(member, copy) as Float64Array, radius);
  if (shape.kind === 'sphere') return isCompartment ? traceSphere(radius) : [0, 0, 0, radius];
  return beadsOf(shape);
}

/** Each row starts with a serial number, the entity and the chain. */
function* beadRows(chains: Chain[], rest: (number: number, bead: number[]) => string): Generator<string> {
  let serial = 0;
  for (const { id, entity, member, copies } of chains) {
    for (const [index, bead] of chunked(beadsOfCopy(member, copies[0])).entries())
      yield `${++serial} ${entity} ${id} ${rest(
        index + 1,
        bead.map((value) => Number(value.toPrecision(8))),
      )}`;
  }
}

function* operatorRows(chains: Chain[]): Generator<string> {
  const columns = perAxis(() => vector());
  for (const {
    member: { positions, rotations },
    copies,
    first,
  } of chains) {
    let rows = UNIT_VECTORS.map((row) => row.join(' '));
    for (const [index, copy] of copies.entries()) {
      if (rotations) {
        for (const axis of AXES) rotate(columns[axis], rotations.subarray(4 * copy), unitAlong(axis));
        rows = AXES.map((row) => columns.map((column) => Math.round(column[row] * 1e9) / 1e9).join(' '));
      }
      const at = 3 * copy;
      yield `${first + index} ${rows[0]} ${positions[at]} ${rows[1]} ${positions[at + 1]} ${rows[2]} ${positions[at + 2]}`;
    }
  }
}

function* loop(category: string, fields: string, rows: Iterable<string>): Generator<string> {
  yield '#\nloop_\n';
  for (const field of fields.split(' ')) yield `_${category}.${field}\n`;
  for (const row of rows) yield `${row}\n`;
}

/** CIF has no escapes: a value is kept to one line, between delimiters that it does not hold. */
function quoted(name: string): string {
  const text = name.replace(/\p{Cc}/gu, ' ');
  const quote = ["'", '"'].find((mark) => !text.includes(mark));
  return quote ? quote + text + quote : `\n;${text}\n;`;
}
