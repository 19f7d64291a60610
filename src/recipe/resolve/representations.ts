import type { AssetLibrary } from '../assets/library.js';
import { locationOf, locationOfEntry, remoteUrl } from '../assets/location.js';
import type { Display } from '../plan.js';
import type { Spec } from './inherit.js';

type Representation = 'packing' | 'mesh' | 'atomic' | 'topology';

/** As in cellPACK. */
const DEFAULT_FOLDERS = { packing: 'collisionTrees', mesh: 'geometries', atomic: 'other', topology: 'other' };

/** Where a representation's file is, if it names one. */
export function locate(spec: Spec, representation: Representation): string | undefined {
  const { representations = {} } = spec.fields;
  const { path, name } = representations[representation] ?? {};
  if (name) return locationOf(path, name, DEFAULT_FOLDERS[representation]);
  const id = representation === 'atomic' && representations.atomic?.id?.trim();
  return id ? locationOfEntry(id) : undefined;
}

export function resolveDisplay(spec: Spec, assets: AssetLibrary): Display {
  const { type, representations = {} } = spec.fields;
  const shown = (representation: Representation): string | undefined => {
    const name = representations[representation]?.name;
    return name && (remoteUrl(locate(spec, representation) ?? '')?.href ?? name);
  };
  const mesh = locate(spec, 'mesh');
  if (mesh !== undefined && type !== 'mesh')
    assets.checkDisplayFile(mesh, spec.reporter, spec.pathOf('representations', 'mesh', 'name'));
  return { mesh: shown('mesh'), structure: shown('atomic') ?? representations.atomic?.id };
}
