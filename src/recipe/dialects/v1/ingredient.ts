import type { JsonObject } from '../../../input/json.js';
import { AMOUNTS } from '../../resolve/amount-fields.js';
import { levelRadii } from '../../resolve/tree-levels.js';
import type { Rewrite } from '../rewrite.js';
import { migrateGeometry } from './geometry.js';
import type { RecipeFiles } from './includes.js';
import { migratePartners } from './partners.js';
import { convertedFields, RENAMED_INGREDIENT_KEYS, V1_TYPES, type V1Ingredient } from './schema.js';
import { migrateOffset, migrateStructure } from './source.js';
import { standIn } from './stand-in.js';

interface Setting {
  name: string;
  isOnMembrane: boolean;
  files: RecipeFiles;
}

/** Writes the ingredient's fields, amounts included, to `rewrite`. */
export function migrateIngredient(
  old: V1Ingredient,
  rewrite: Rewrite,
  { name, isOnMembrane, files }: Setting,
): { isWanted: boolean; hasShape: boolean } {
  const type = migrateType(old, rewrite);
  const hasRadii = levelRadii(old.radii?.at(-1)).length > 0;
  rewrite.carry(old, RENAMED_INGREDIENT_KEYS, Object.keys(convertedFields));
  migrateAppearance(old, rewrite);
  const treeFile = old.sphereFile && files.expand(old.sphereFile);
  rewrite.putFile('packing', treeFile, 'sphereFile');
  migrateMesh(old, rewrite, files);
  const structure = migrateStructure(old, rewrite, files);
  migrateOffset(old, rewrite, isOnMembrane);
  // The inline spheres are kept to serve when the file is missing.
  if (type !== 'multi_sphere' || !treeFile || (hasRadii && !files.assets.lookUp(treeFile)))
    migrateGeometry(old, type, rewrite);
  migratePartners(old, rewrite);

  const isWanted = asksForCopies(rewrite.result);
  if (type === 'grow' && isWanted && rewrite.result.length === undefined)
    rewrite.source.warn(
      '',
      `The fibre "${name}" has no "length", so it is a stub of 10 Å or one segment.`,
      'value-assumed',
    );
  const hasShape =
    hasRadii || !needsStandIn(old, rewrite) || standIn(old, rewrite, { name, structure, isWanted });
  return { isWanted, hasShape };
}

function migrateType(old: V1Ingredient, rewrite: Rewrite): string {
  const { source } = rewrite;
  const typeKey = old.Type !== undefined || source.wasDiscarded('/Type') ? 'Type' : 'type';
  const written = old[typeKey] ?? 'SingleSphere';
  const type = V1_TYPES[written] ?? written;
  if (old.type !== undefined && (V1_TYPES[old.type] ?? old.type) !== type)
    source.error('/Type', '"Type" and "type" are one setting, but their values differ.');
  rewrite.put('type', type, typeKey);
  return type;
}

function migrateAppearance(old: V1Ingredient, rewrite: Rewrite): void {
  const { color } = rewrite.result;
  const isChannel = (value: unknown): boolean => typeof value === 'number' && value <= 255;
  if (Array.isArray(color) && color.every(isChannel) && color.some((value) => value > 1)) {
    rewrite.result.color = color.map((value) => value / 255);
  }
  if (old.orientBiasRotRangeMin !== undefined || old.orientBiasRotRangeMax !== undefined) {
    const range = [old.orientBiasRotRangeMin ?? -Math.PI, old.orientBiasRotRangeMax ?? Math.PI];
    rewrite.put('orient_bias_range', range, 'orientBiasRotRangeMin');
  }
}

function migrateMesh(
  { meshFile, meshType, coordsystem }: V1Ingredient & JsonObject,
  rewrite: Rewrite,
  files: RecipeFiles,
): void {
  if (typeof meshFile === 'object') {
    // On any other type, it is the editor's own picture of the beads.
    if (rewrite.result.type === 'mesh') rewrite.putMesh(meshFile, 'meshFile');
  } else if (meshFile && meshFile !== meshType) {
    rewrite.putFile('mesh', files.expand(meshFile), 'meshFile');
    rewrite.put('representations/mesh/coordinate_system', coordsystem, 'coordsystem');
  }
}

/** With no amount at all, it has the default count. */
function asksForCopies(fields: JsonObject): boolean {
  const amounts = ['count', ...AMOUNTS].map((key) => fields[key]).filter((amount) => amount !== undefined);
  return amounts.length === 0 || amounts.some((amount) => amount !== 0 && amount !== '0');
}

/** Of an ingredient that has no `radii`. */
function needsStandIn(old: V1Ingredient & JsonObject, { result, source }: Rewrite): boolean {
  const { type, radius, size_options: sizes, encapsulating_radius: around } = result;
  if (radius || sizes || source.discardedUnder('')) return false;
  if (type === 'multi_sphere') return !old.sphereFile && !old.representations;
  // A sphere may give its radius that way, but empty `radii` show that an editor made no beads.
  return type === 'grow' || (type === 'single_sphere' && (old.radii !== undefined || !around));
}
