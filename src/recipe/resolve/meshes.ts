import type { Shape } from '../../geometry/shape.js';
import { InputError } from '../../input/fault.js';
import { baseName } from '../assets/location.js';
import { type LoadedMesh, loadInlineMesh, loadMesh, type MeshRequest } from '../assets/mesh.js';
import type { Listing } from './composition.js';
import type { Spec } from './inherit.js';
import { locate } from './representations.js';
import type { ShapeSources } from './shapes.js';

const FIELD = 'representations/mesh';

/** From its file, or else from the recipe itself. Nothing, once the reason has been reported. */
export function resolveMesh(
  { spec }: Listing,
  { assets, limits, scale, appliesTransforms }: ShapeSources,
): Shape | undefined {
  const { meshName, representations: { mesh = {} } = {} } = spec.fields;
  const request = {
    meshName,
    format: mesh.format,
    mostTriangles: limits.triangles,
    scale,
    appliesTransforms,
  };
  const location = locate(spec, 'mesh');
  const field = `${FIELD}/${location === undefined && mesh.vertices ? 'vertices' : 'name'}`;
  if (location !== undefined && mesh.vertices)
    spec.warn(`${FIELD}/vertices`, 'No effect: the mesh is read from its file.');
  const loaded =
    location === undefined
      ? readInline(spec, request)
      : assets.read(location, spec.reporter, spec.pathOf(...field.split('/')), (asset) =>
          loadMesh(asset, request),
        );
  if (!loaded) return undefined;
  for (const note of loaded.notes) spec.warn(field, note, 'mesh-changed');
  if (loaded.ignored.length > 0) {
    const message = `The scene of "${baseName(location ?? '')}" has a transform that is ignored, as in cellPACK. It is ${loaded.ignored.slice(0, 5).join(' ')}. To apply it, set "mesh_transforms" to true in the config, or use --mesh-transforms.`;
    spec.warn(field, message, 'transform-ignored');
  }
  if ('transform' in mesh && /[1-9]/.test(JSON.stringify(mesh.transform ?? 0)))
    spec.warn(
      `${FIELD}/transform`,
      'This transform is ignored. To move a compartment, give it a "position".',
      'transform-ignored',
    );
  return { kind: 'mesh', mesh: loaded.mesh };
}

function readInline(spec: Spec, request: MeshRequest): LoadedMesh | undefined {
  const { vertices, faces } = spec.fields.representations?.mesh ?? {};
  if (!vertices && !spec.reporter.wasDiscarded(spec.pathOf('representations', 'mesh', 'vertices')))
    return spec.error(`${FIELD}/name`, 'A mesh needs a file, in "representations.mesh".');
  try {
    // They were converted with the recipe's other lengths.
    return vertices && loadInlineMesh(vertices, faces ?? [], { ...request, scale: 1 });
  } catch (error) {
    if (!(error instanceof InputError) || error.refusal === 'too-large') throw error;
    return spec.error(`${FIELD}/faces`, error.faults[0].message);
  }
}
