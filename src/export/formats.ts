import type { Analysis } from '../analysis/analyse.js';
import type { Emit, ExportSource } from './source.js';

export interface PackingFormat {
  contentType: string;
  extension: string;
  /** One file holds every replicate. */
  coversReplicates?: true;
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
    write: async (source, emit) => emit((await import('./csv.js')).writeCsv(await source.packing())),
  },
  simularium: {
    contentType: JSON_TYPE,
    extension: 'simularium',
    coversReplicates: true,
    write: async (source, emit) => (await import('./simularium.js')).writeSimularium(source, emit),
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
    write: async (source, emit) => emit((await import('./cif.js')).writeCif(await source.packing())),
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
    async write(source, emit) {
      const { writeOmeTiff } = await import('./image/ome-tiff.js');
      await emit(writeOmeTiff(await source.packing(), await source.plan(), source.mostVoxels));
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
      const { writeReport } = await import('./report/page.js');
      await emit([await writeReport(await analysisOf(source))]);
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
};

async function analysisOf(source: ExportSource): Promise<Analysis> {
  const { analyse } = await import('../analysis/analyse.js');
  return analyse(await source.plan(), source);
}
