import type { Analysis } from '../analysis/analyse.js';
import type { Packing } from '../packing/result.js';
import type { Plan } from '../recipe/plan.js';
import type { AtomicMember } from './atomic/gro.js';
import type { Model } from './models.js';
import type { FormatOptions } from './options.js';
import type { Emit, ExportSource } from './source.js';

export interface PackingFormat {
  contentType: string;
  extension: string;
  /** One file holds every replicate. */
  coversReplicates?: true;
  /** One file can hold every replicate, if that is asked for. */
  joinsReplicates?: true;
  options?: (keyof FormatOptions)[];
  write(source: ExportSource, emit: Emit): Promise<void>;
}

const JSON_TYPE = 'application/json; charset=utf-8';

// Each writer is imported on first use, so that a command loads only the formats that it writes.
export const PACKING_FORMATS: Record<string, PackingFormat> = {
  json: {
    contentType: JSON_TYPE,
    extension: 'json',
    write: async (source, emit) => emit((await import('./json.js')).writeJson(await source.packing())),
  },
  csv: {
    contentType: 'text/csv; charset=utf-8',
    extension: 'csv',
    joinsReplicates: true,
    async write(source, emit) {
      const { writeCsv } = await import('./csv.js');
      if (!source.allReplicates) return emit(writeCsv(await source.packing()));
      for (let replicate = 0; replicate < source.replicates; replicate++)
        await emit(writeCsv(await source.packing(replicate), replicate));
    },
  },
  simularium: {
    contentType: JSON_TYPE,
    extension: 'simularium',
    coversReplicates: true,
    write: async (source, emit) => (await import('./simularium/trajectory.js')).writeSimularium(source, emit),
  },
  cellpack: {
    contentType: JSON_TYPE,
    extension: 'cellpack.json',
    write: async (source, emit) =>
      emit((await import('./cellpack.js')).writeCellpack(await source.packing())),
  },
  cif: {
    contentType: 'chemical/x-mmcif; charset=utf-8',
    extension: 'cif',
    async write(source, emit) {
      const { writeCif } = await import('./cif.js');
      await emit(writeCif(...(await withModels(source))));
    },
  },
  glb: {
    contentType: 'model/gltf-binary',
    extension: 'glb',
    async write(source, emit) {
      const { writeGlb } = await import('./glb/scene.js');
      await emit([await writeGlb(await source.packing())]);
    },
  },
  'ome-tiff': {
    contentType: 'image/tiff',
    extension: 'ome.tiff',
    options: ['channels'],
    async write(source, emit) {
      const { channelBytes, writeOmeTiff } = await import('./image/ome-tiff.js');
      const plan = await source.plan();
      await source.reserve?.(channelBytes(plan, source));
      await emit(writeOmeTiff(await source.packing(), plan, source));
    },
  },
  analysis: {
    contentType: JSON_TYPE,
    extension: 'analysis.json',
    coversReplicates: true,
    write: async (source, emit) => emit([JSON.stringify(await analysisOf(source)), '\n']),
  },
  report: {
    contentType: 'text/html; charset=utf-8',
    extension: 'html',
    coversReplicates: true,
    async write(source, emit) {
      const { PICTURE_WIDTH, writeReport } = await import('./report/page.js');
      const packing = await source.packing(0);
      const picture = await pictureOf(source, packing, { width: PICTURE_WIDTH });
      await emit([await writeReport(await analysisOf(source), { picture, unit: packing.unit })]);
    },
  },
  zip: {
    contentType: 'application/zip',
    extension: 'zip',
    async write(source, emit) {
      const { writeZip } = await import('./zip.js');
      await emit(writeZip(await source.packing(), await source.submission()));
    },
  },
  gro: {
    contentType: 'chemical/x-gromacs-gro; charset=utf-8',
    extension: 'gro',
    async write(source, emit) {
      const { writeGro } = await import('./atomic/gro.js');
      await emit(writeGro(...(await withAtoms(source))));
    },
  },
  gromacs: {
    contentType: 'application/zip',
    extension: 'gromacs.zip',
    async write(source, emit) {
      const { writeGromacs } = await import('./atomic/gromacs.js');
      await emit(writeGromacs(...(await withAtoms(source))));
    },
  },
  mesoscale: {
    contentType: 'application/zip',
    extension: 'mesoscale.zip',
    async write(source, emit) {
      const { writeMesoscale } = await import('./mesoscale.js');
      await emit(writeMesoscale(...(await withModels(source))));
    },
  },
  png: {
    contentType: 'image/png',
    extension: 'png',
    options: ['width', 'cut', 'view'],
    write: async (source, emit) => emit([await pictureOf(source, await source.packing(), source.options)]),
  },
  npz: {
    contentType: 'application/zip',
    extension: 'npz',
    joinsReplicates: true,
    write: async (source, emit) => (await import('./npz.js')).writeNpz(source, emit),
  },
  'cryo-et': {
    contentType: 'application/zip',
    extension: 'cryo-et.zip',
    options: ['voxelSize'],
    async write(source, emit) {
      const { writeTomogram } = await import('./cryo-et/tomogram.js');
      await emit(await writeTomogram(await source.packing(), await source.plan(), source));
    },
  },
  'simularium-beads': {
    contentType: JSON_TYPE,
    extension: 'beads.simularium',
    coversReplicates: true,
    write: async (source, emit) =>
      (await import('./simularium/trajectory.js')).writeSimularium(source, emit, true),
  },
  blender: {
    contentType: 'model/gltf-binary',
    extension: 'blender.glb',
    async write(source, emit) {
      const { writeGlb } = await import('./glb/scene.js');
      await emit([await writeGlb(await source.packing(), { isPlain: true })]);
    },
  },
  atoms: {
    contentType: JSON_TYPE,
    extension: 'atoms.json',
    async write(source, emit) {
      const { writeAtomSpheres } = await import('./atomic/spheres.js');
      await emit(writeAtomSpheres(await source.packing(), await source.plan()));
    },
  },
  mvsx: {
    contentType: 'application/zip',
    extension: 'mvsx',
    async write(source, emit) {
      const { writeMolViewSpec } = await import('./molviewspec.js');
      await emit(writeMolViewSpec(...(await withModels(source))));
    },
  },
};

async function pictureOf(source: ExportSource, packing: Packing, options?: FormatOptions): Promise<Buffer> {
  const { writePng } = await import('./picture/png.js');
  return writePng(packing, await source.plan(), options);
}

async function withModels(source: ExportSource): Promise<[Packing, Model[]]> {
  const { modelsOf } = await import('./models.js');
  const packing = await source.packing();
  return [packing, await modelsOf(packing, source.plan)];
}

async function withAtoms(source: ExportSource): Promise<[Packing, AtomicMember[], Plan]> {
  const { atomicMembers } = await import('./atomic/gro.js');
  const [packing, plan] = [await source.packing(), await source.plan()];
  return [packing, atomicMembers(packing, plan, source.mostAtoms), plan];
}

async function analysisOf(source: ExportSource): Promise<Analysis> {
  const { analyse } = await import('../analysis/analyse.js');
  return analyse(await source.plan(), source);
}
