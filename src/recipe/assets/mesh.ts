import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { OpenMeshError } from '../../geometry/mesh/close.js';
import { type MeshData, prepareMesh } from '../../geometry/mesh/prepare.js';
import type { IndexedMesh } from '../../geometry/mesh/topology.js';
import { didYouMean } from '../../input/suggest.js';
import { overLimit } from '../limits.js';
import { parseCollada } from './collada.js';
import type { Geometry } from './geometry.js';
import type { Asset } from './library.js';
import { assetError } from './lines.js';
import { extensionOf } from './location.js';
import { parseObj } from './obj.js';
import { parsePly, parseStl } from './stl-ply.js';
import { structureHint } from './structure-hint.js';
import { transformed } from './transforms.js';

const PARSERS = new Map([
  ['obj', parseObj],
  ['dae', parseCollada],
  ['stl', parseStl],
  ['ply', parsePly],
]);

export interface MeshRequest {
  format?: string;
  meshName?: string;
  mostTriangles: number;
  /** Ångströms per unit of the file. */
  scale: number;
  appliesTransforms?: boolean;
}

export interface LoadedMesh {
  mesh: MeshData;
  /** What was chosen, mended or left out. */
  notes: string[];
  /** The transforms of the file's scene that were not applied. */
  ignored: string[];
}

const prepared = new LRUCache<string, LoadedMesh>({
  maxSize: 128 * 2 ** 20,
  sizeCalculation: ({ mesh }) => 2 * mesh.corners.byteLength + mesh.labels.cells.length,
});

/** Prepared meshes are cached by content, in each thread. */
export function loadMesh(asset: Asset, request: MeshRequest): LoadedMesh {
  const formats = [extensionOf(asset.name), request.format?.toLowerCase().replace(/^\./, '') ?? ''];
  const parse = formats.map((format) => PARSERS.get(format)).find(Boolean);
  if (!parse)
    throw assetError(`A mesh must be an .obj, .dae, .stl or .ply file.${structureHint(asset.name)}`);
  return load(asset.bytes, [formats, request], () => {
    const notes: string[] = [];
    const { placements = [], ...geometry } = choose(parse(asset.bytes), request.meshName, notes);
    if (placements.length > 1)
      notes.push(`The scene shows the mesh ${placements.length} times, but one is used.`);
    const [transforms = []] = placements;
    const vertices = request.appliesTransforms
      ? transformed(geometry.vertices, transforms)
      : geometry.vertices;
    const ignored = request.appliesTransforms ? [] : transforms.map(({ label }) => label);
    return { mesh: prepare({ ...geometry, vertices }, request, notes, asset.name), notes, ignored };
  });
}

/** One that the recipe itself holds. */
export function loadInlineMesh(vertices: number[], faces: number[], request: MeshRequest): LoadedMesh {
  if (vertices.length % 3 !== 0 || faces.length % 3 !== 0 || faces.length === 0)
    throw assetError('An inline mesh needs three numbers for each vertex, and three for each face.');
  const stray = faces.find((corner) => 3 * corner >= vertices.length);
  if (stray !== undefined)
    throw assetError(
      `A face uses vertex ${stray}, but there are only ${vertices.length / 3}, counted from 0.`,
    );
  const geometry = { vertices: Float64Array.from(vertices), faces: Int32Array.from(faces) };
  return load(geometry.vertices, [faces, request], () => {
    const notes: string[] = [];
    return { mesh: prepare(geometry, request, notes), notes, ignored: [] };
  });
}

function load(content: Uint8Array | Float64Array, settings: unknown, make: () => LoadedMesh): LoadedMesh {
  const key = createHash('sha256').update(content).update(JSON.stringify(settings)).digest('hex');
  const loaded = prepared.get(key) ?? make();
  prepared.set(key, loaded);
  return loaded;
}

function prepare(
  { vertices, faces }: IndexedMesh,
  request: MeshRequest,
  notes: string[],
  file?: string,
): MeshData {
  if (faces.length / 3 > request.mostTriangles)
    throw overLimit('triangles', request.mostTriangles, { path: '', file }, 'triangles');
  try {
    const { mesh, holes, fragments } = prepareMesh({
      faces,
      vertices: vertices.map((value) => value * request.scale),
    });
    if (holes > 0) notes.push(`Holes in the mesh were closed: ${holes}.`);
    if (fragments > 0) notes.push(`Stray fragments of the mesh were left out: ${fragments}.`);
    return mesh;
  } catch (error) {
    throw error instanceof OpenMeshError ? assetError(error.message) : error;
  }
}

function choose(all: Geometry[], name: string | undefined, notes: string[]): Geometry {
  const filled = all.filter((geometry) => geometry.faces.length > 0);
  const named = filled.find((geometry) => name !== undefined && geometry.names.includes(name));
  if (named) return named;
  const whole = filled.filter((geometry) => !geometry.isGroup);
  if (whole.length === 0) throw assetError('The file has no faces.');
  const names = filled.map((geometry) => geometry.names.find(Boolean) ?? '').filter(Boolean);
  if (name !== undefined && whole.length > 1) {
    throw assetError(
      `No geometry is named "${name}"; there are ${names.join(', ')}.${didYouMean(name, names)}`,
    );
  }
  if (name !== undefined) notes.push(`No geometry is named "${name}", so the file's only one is used.`);
  if (whole.length > 1)
    notes.push(`The first of ${whole.length} geometries is used. meshName picks another.`);
  return whole[0];
}
