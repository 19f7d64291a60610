/** NumPy's .npz: a zip with an .npy file per array. */
import type { PackedMember, Packing } from '../packing/result.js';
import { distinctNames } from './bodies.js';
import type { Chunks, Emit, ExportSource } from './source.js';
import { inRecipeUnit } from './units.js';
import { type ZipEntry, ZipWriter } from './zip-writer.js';

const MAGIC = '\x93NUMPY\x01\x00';
/** The data starts at a multiple of this. */
const ALIGNMENT = 64;

/** In the recipe's unit. With all replicates, each has a folder. */
export async function writeNpz(source: ExportSource, emit: Emit): Promise<void> {
  const zip = new ZipWriter();
  if (source.allReplicates) {
    for (let replicate = 0; replicate < source.replicates; replicate++)
      await emit(zip.add(filesOf(await source.packing(replicate), `${replicate}/`)));
  } else await emit(zip.add(filesOf(await source.packing(), '')));
  await emit(zip.end());
}

function* filesOf(stored: Packing, folder: string): Generator<ZipEntry> {
  const packing = inRecipeUnit(stored);
  const { box, seed, unit = 'angstrom', members } = packing;
  const characters = Uint32Array.from(unit, (letter) => letter.charCodeAt(0));
  yield [`${folder}bounding_box.npy`, npy('<f8', [2, 3], Float64Array.from(box.flat()))];
  yield [`${folder}seed.npy`, npy('<i8', [], BigInt64Array.of(BigInt(seed)))];
  yield [`${folder}unit.npy`, npy(`<U${unit.length}`, [], characters)];
  for (const [member, name] of distinctNames(packing, members)) {
    for (const [field, shape, values] of arraysOf(member))
      yield [`${folder}${name}/${field}.npy`, npy('<f8', shape, values)];
  }
}

function* arraysOf(member: PackedMember): Generator<[string, number[], Float64Array]> {
  const { placed, positions, rotations, radii, radius, paths, shape, origin } = member;
  yield ['positions', [placed, 3], positions];
  yield [
    'rotations',
    [placed, 4],
    rotations ?? new Float64Array(4 * placed).map((_, at) => Number(at % 4 === 3)),
  ];
  yield ['radii', [placed], radii ?? new Float64Array(placed).fill(radius)];
  if (paths && shape.kind === 'fibre')
    yield ['paths', [placed, placed > 0 ? paths.length / placed / 3 : shape.segments + 1, 3], paths];
  if (origin) yield ['origin', [3], Float64Array.from(origin)];
}

function npy(type: string, shape: number[], values: ArrayBufferView): Chunks {
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(' ')})}`;
  const size = ALIGNMENT * Math.ceil((MAGIC.length + 2 + fields.length + 1) / ALIGNMENT);
  const header = Buffer.from(`${`${MAGIC}..${fields}`.padEnd(size - 1)}\n`, 'latin1');
  header.writeUInt16LE(size - MAGIC.length - 2, MAGIC.length);
  return [header, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)];
}
