import { TRANSFORM_FLOATS, transform } from '../geometry/transform.js';
import type { PackedMember, Packing } from '../packing/result.js';
import { ATOM_SITE_FIELDS, atomSiteRow } from './atomic/atom-site.js';
import { outputName } from './bodies.js';
import { loop, quoted } from './cif-syntax.js';
import type { Model } from './models.js';
import { rows } from './rows.js';
import type { Chunks } from './source.js';

interface Chain extends Model {
  id: string;
  entity: number;
  /** The number of its first operator. */
  first: number;
}

const OPERATOR_FIELDS = [1, 2, 3].map(
  (row) => `matrix[${row}][1] matrix[${row}][2] matrix[${row}][3] vector[${row}]`,
);

/** mmCIF with an entity per member, each drawn once, and an assembly with an operator per body. */
export function* writeCif(packing: Packing, models: Model[]): Chunks {
  const members = entitiesOf(models);
  const entities = new Map(members.map((member, index) => [member, index + 1]));
  let operators = 0;
  const chains = models.map((model, index): Chain => {
    operators += model.copies;
    return {
      ...model,
      id: chainId(index),
      entity: entities.get(model.member) ?? 0,
      first: operators - model.copies + 1,
    };
  });
  yield `data_mesopack\n_entry.id mesopack\n_struct.entry_id mesopack\n_struct.title ${quoted(packing.name)}\n`;
  if (chains.length === 0) return;
  yield* loop(
    'entity',
    'id type pdbx_description',
    members.map((member, index) => `${index + 1} polymer ${quoted(outputName(packing, member))}`),
  );
  yield* loop(
    'struct_asym',
    'id entity_id',
    chains.map(({ id, entity }) => `${id} ${entity}`),
  );
  // Mol* draws only the spheres of a file that has any.
  if (chains.every(({ balls }) => balls)) {
    yield* loop('entity_poly', 'entity_id type pdbx_strand_id', polymerRows(chains));
    yield* loop('ihm_model_list', 'model_id model_name', [`1 'seed ${packing.seed}'`]);
    yield* loop(
      'ihm_sphere_obj_site',
      'id entity_id asym_id seq_id_begin seq_id_end Cartn_x Cartn_y Cartn_z object_radius model_id',
      sphereRows(chains),
    );
  }
  yield* loop('atom_site', ATOM_SITE_FIELDS, atomRows(chains));
  yield* loop('pdbx_struct_assembly', 'id details method_details oligomeric_details oligomeric_count', [
    `1 author_defined_assembly mesopack packing ${operators}`,
  ]);
  yield* loop(
    'pdbx_struct_assembly_gen',
    'assembly_id oper_expression asym_id_list',
    chains.map(({ id, first, copies }) => `1 (${first}-${first + copies - 1}) ${id}`),
  );
  yield* loop('pdbx_struct_oper_list', `id ${OPERATOR_FIELDS.join(' ')} type`, []);
  for (const chain of chains) yield* operatorRows(chain);
}

/** In the order of their ids, which count from 1. */
export function entitiesOf(models: Model[]): PackedMember[] {
  return [...new Set(models.map(({ member }) => member))];
}

/** A to Z, then AA, AB and so on. */
function chainId(index: number): string {
  return (index < 26 ? '' : chainId(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** Mol* opens a scene of 5,000 balls or more with only its peptides and nucleic acids, so balls pass for peptides. */
function* polymerRows(chains: Chain[]): Generator<string> {
  const strands = new Map<number, string>();
  for (const { id, entity } of chains)
    strands.set(entity, strands.has(entity) ? `${strands.get(entity)},${id}` : id);
  for (const [entity, ids] of strands) yield `${entity} polypeptide(L) ${ids}`;
}

function* sphereRows(chains: Chain[]): Generator<string> {
  let serial = 0;
  for (const { id, entity, balls } of chains)
    for (const [index, ball] of (balls?.() ?? []).entries())
      yield `${++serial} ${entity} ${id} ${index + 1} ${index + 1} ${ball.join(' ')} 1`;
}

function* atomRows(chains: Chain[]): Generator<string> {
  let serial = 0;
  for (const { id, entity, sites } of chains)
    for (const site of sites()) yield atomSiteRow(++serial, entity, id, site);
}

function operatorRows({ transforms, translations, first, copies }: Chain): Chunks {
  if (translations)
    return rows(copies, (out, copy) => {
      out.whole(first + copy);
      out.ascii(' 1 0 0 ').numbers(translations, 3 * copy);
      out.ascii(' 0 1 0 ').numbers(translations, 3 * copy + 1);
      out.ascii(' 0 0 1 ').numbers(translations, 3 * copy + 2);
      out.ascii(' other\n');
    });
  const each = transforms(transform())[Symbol.iterator]();
  const rounded = transform();
  return rows(copies, (out, copy) => {
    const m = each.next().value;
    out.whole(first + copy);
    for (let at = 0; at < TRANSFORM_FLOATS; at++) {
      rounded[at] = at % 4 === 3 ? m[at] : Math.round(m[at] * 1e9) / 1e9;
      out.ascii(' ').numbers(rounded, at);
    }
    out.ascii(' other\n');
  });
}
