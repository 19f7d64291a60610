/** The one place that knows every dialect. */
import { InputError } from '../../input/fault.js';
import type { Findings } from '../../input/findings.js';
import { isObject, type JsonObject } from '../../input/json.js';
import { describeValue } from '../../input/schema-fault.js';
import type { AssetLibrary } from '../assets/library.js';
import { howToPackStructure } from '../assets/structure-hint.js';
import { dialectOf, isSerialized } from '../classify.js';
import { type Located, openDocument } from '../document.js';
import type { RecipeLimits } from '../limits.js';
import type { InputFile } from '../submission.js';
import { withCurrentGradients } from './gradients.js';
import { readSerialized } from './serialized/read.js';
import { tidyStudio } from './studio/tidy.js';
import { readTable } from './table/read.js';
import { migrateV1 } from './v1/migrate.js';
import { migrateOptions } from './v1/options.js';
import { readXml } from './xml/read.js';

/** By their first bytes, as Latin-1. */
const OTHER_FILES: [RegExp, string][] = [
  [
    /^(HEADER|REMARK|CRYST1|TITLE |MODEL |ATOM {2}|HETATM|data_)[^,;\t]*(\n|$)/,
    `This is a structure, not a recipe. Send it as an asset of one. ${howToPackStructure('protein.pdb')}`,
  ],
  [
    /^\xd0\xcf.\xe0/,
    'This is an old or encrypted Excel workbook. Save it as .xlsx or CSV, without a password.',
  ],
];
const REACTIONS =
  'This is a reaction CSV, not a table of ingredients. Give it to "mesopack reactions" or POST /reactions.';

/** The file as JSON. XML and tables come as format 1.0. */
export function openRecipeFile(
  file: InputFile,
  findings: Findings,
  assets: AssetLibrary,
  limits: RecipeLimits,
): Located<JsonObject> {
  const dialect = dialectOf(file.bytes);
  const start = Buffer.from(file.bytes.subarray(0, 100)).toString('latin1');
  const message =
    dialect === 'reactions' ? REACTIONS : OTHER_FILES.find(([pattern]) => pattern.test(start))?.[1];
  if (message)
    throw new InputError('unreadable', [
      { path: '', message, ...(file.name !== undefined && { file: file.name }) },
    ]);
  if (dialect === 'xml') return readXml(file, findings, assets);
  return dialect === 'table'
    ? readTable(file, findings, limits.members)
    : openDocument(file, findings, limits.jsonDepth);
}

/** With the layout of format 2, still to be checked. `isTable` says that its files are the user's own, not cellPACK's. */
export function toFormat2(
  recipe: Located<JsonObject>,
  assets: AssetLibrary,
  isTable: boolean,
): Located<JsonObject> {
  const opened = isSerialized(recipe.value) ? readSerialized(recipe) : recipe;
  if (isFormat1(opened)) return migrateV1(opened, assets, { usesDatabase: !isTable });
  return withCurrentGradients(tidyStudio(withCurrentOptions(opened)), false);
}

function withCurrentOptions(recipe: Located<JsonObject>): Located<JsonObject> {
  const { options } = recipe.value;
  if (!isObject(options)) return recipe;
  const reporter = recipe.reporter.within();
  const written = { value: options, reporter: recipe.reporter.within('/options') };
  return { value: { ...recipe.value, options: migrateOptions(written, reporter, '/options') }, reporter };
}

function isFormat1({ value, reporter }: Located<JsonObject>): boolean {
  const looksOld =
    ['recipe', 'cytoplasme', 'compartments'].some((key) => key in value) && !('composition' in value);
  const written = value.format_version ?? undefined;
  if (written === undefined) {
    if (!looksOld)
      reporter.warn(
        '/format_version',
        'There is no "format_version". From its keys, this is read as "2.1".',
        'format-assumed',
      );
    return looksOld;
  }
  const version = typeof written === 'object' ? '' : String(written);
  if (/^(1|2|(1\.0|2\.0|2\.1)(\.\d+)?)$/.test(version)) return version.startsWith('1');
  reporter.error('/format_version', `Expected "1.0", "2.0" or "2.1"; found ${describeValue(written)}.`);
  reporter.discard('/format_version');
  return looksOld;
}
