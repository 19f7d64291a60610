/** An ingredient's `pdb` and `source`: its structure, and how it sits on a membrane. */

import { InputError } from '../../../input/fault.js';
import { gunzipped } from '../../../input/gzip.js';
import type { Asset } from '../../assets/library.js';
import { isStructureName, locationOf, locationOfEntry, pathParts } from '../../assets/location.js';
import { DEFAULT_LIMITS } from '../../limits.js';
import type { Rewrite } from '../rewrite.js';
import type { RecipeFiles } from './includes.js';
import type { V1Ingredient } from './schema.js';

type Source = NonNullable<V1Ingredient['source']>;

export interface NamedStructure {
  name: string;
  /** Whether its file is at hand. */
  isThere: boolean;
}

const ATOMIC = 'representations/atomic';
const DENSITY_MAP = /^EMD[-_]?\d+|\.(map|mrc)(\.gz)?$/i;
/** A chain, a model or both, as NGL's selections spell them: `:A`, `:A/2`. */
const SELECTION_TERM = /^:?(\w{1,4})?(?:\/(\d+))?$/;

export function migrateStructure(
  old: V1Ingredient,
  rewrite: Rewrite,
  files: RecipeFiles,
): NamedStructure | undefined {
  const name = (old.pdb ?? old.source?.pdb)?.trim();
  if (!name || DENSITY_MAP.test(name)) return undefined;
  const sourceKey = old.pdb === undefined ? 'source/pdb' : 'pdb';
  const isFile = isStructureName(name);
  const path = files.usesDatabase && isFile && pathParts(name).length === 1 ? 'default' : undefined;
  const file = isFile ? { ...(path && { path }), name: files.expand(name) } : { id: name };
  rewrite.put(ATOMIC, { ...file, ...(files.usesDatabase && { format: '.pdb' }) }, sourceKey);
  for (const key of ['name', 'id']) rewrite.put(`${ATOMIC}/${key}`, undefined, sourceKey);
  const asset = files.assets.lookUp(
    'id' in file ? locationOfEntry(name) : locationOf(path, file.name, 'other'),
  );

  const { source = {} } = old;
  rewrite.put(`${ATOMIC}/assembly`, assemblyOf(source, asset), 'source/bu');
  migrateSelection(source, rewrite);
  const { center, translate, offset } = source.transform ?? {};
  // An offset counts from the mean of the atoms, even in a file that has its own membrane.
  const isFromMean = asset && center !== false && offset?.some(Boolean);
  rewrite.put(`${ATOMIC}/transform/center`, isFromMean ? 'mean' : center, 'source/transform/center');
  rewrite.put(`${ATOMIC}/transform/translate`, translate, 'source/transform/translate');
  if (source.transform?.rotate !== undefined) {
    const message = 'This rotation is ignored. Turn the atoms in their file, or set "principalVector".';
    rewrite.source.warn('/source/transform/rotate', message, 'transform-ignored');
  }
  return { name, isThere: asset !== undefined };
}

function assemblyOf(source: Source, asset: Asset | undefined): string | undefined {
  const written =
    source.bu?.trim().replace(/^BU\s*/i, '') ?? ('bu' in source || source.biomt ? '1' : undefined);
  if (written && /^A?S?U$/i.test(written)) return 'none';
  // Mesoscope asks every file for its first assembly, and takes one that has none as it stands.
  return written === '1' && asset && !definesAssemblies(asset.bytes) ? undefined : written;
}

function definesAssemblies(bytes: Uint8Array): boolean {
  try {
    const { buffer, byteOffset, length } = gunzipped(bytes, DEFAULT_LIMITS.gunzippedBytes) ?? bytes;
    const content = Buffer.from(buffer, byteOffset, length);
    return content.includes('BIOMT1') || content.includes('pdbx_struct_assembly_gen');
  } catch (error) {
    // Reading its atoms reports the damage.
    if (error instanceof InputError) return false;
    throw error;
  }
}

function migrateSelection({ selection = '', model }: Source, rewrite: Rewrite): void {
  const words = selection.split(/[\s,;()]+/).filter((word) => word !== '' && word.toLowerCase() !== 'or');
  const terms = words.map((word) => (/^(and|not|\d\d+)$/i.test(word) ? null : SELECTION_TERM.exec(word)));
  if (terms.includes(null)) {
    const message = `The selection "${selection.trim()}" is more than a list of chains, so all atoms are kept. Write it as ":A or :B".`;
    rewrite.source.warn('/source/selection', message, 'value-assumed');
    terms.length = 0;
  }
  const chains = terms.flatMap((term) => term?.[1] ?? []);
  rewrite.put(`${ATOMIC}/chains`, chains.length > 0 ? [...new Set(chains)] : undefined, 'source/selection');
  // Model 0 is the editor's way to say the first.
  const chosen = model ?? Number(terms.find((term) => term?.[2])?.[2]);
  rewrite.put(`${ATOMIC}/model`, chosen || undefined, model ? 'source/model' : 'source/selection');
}

/** Editors write the offset of `source` everywhere, though it counts only on a membrane. */
export function migrateOffset({ source }: V1Ingredient, rewrite: Rewrite, isOnMembrane: boolean): void {
  const preferred = source?.transform?.offset;
  if (!preferred) return;
  const { offset = preferred } = rewrite.result;
  const isSame = JSON.stringify(offset) === JSON.stringify(preferred);
  if (isOnMembrane && !isSame)
    rewrite.source.warn(
      '/offset',
      'No effect: the other offset, in "source.transform", is used.',
      'transform-ignored',
    );
  if (isOnMembrane) rewrite.put('offset', preferred, 'source/transform/offset');
  else if (isSame) delete rewrite.result.offset;
}
