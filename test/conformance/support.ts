import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pack, validate } from '../../src/index.js';
import { dataPath } from '../support/data.js';

export const read = (path) => readFileSync(dataPath(path));
export const filesIn = (...folders) =>
  Object.fromEntries(
    folders.flatMap((folder) =>
      readdirSync(dataPath(folder))
        .filter((name) => !name.endsWith('.json'))
        .map((name) => [name, read(`${folder}/${name}`)]),
    ),
  );

/** The file, and as its assets those beside it whose names match. */
function open(path, pattern = /\.(obj|dae)$|kinase/) {
  const names = readdirSync(dataPath(dirname(path)), { recursive: true }).filter((name) =>
    pattern.test(name),
  );
  const assets = Object.fromEntries(names.map((name) => [name, read(`${dirname(path)}/${name}`)]));
  return { recipe: read(path), assets };
}

export function validateFile(path, { pattern, config } = {}) {
  const { recipe, assets } = open(path, pattern);
  return validate(recipe, { assets, config });
}

/** The JSON result, with each entry under its name in `named`, and the message of each code in `said`. */
export async function packFile(path, { pattern, config, edit } = {}) {
  const { recipe, assets } = open(path, pattern);
  const packing = await pack(edit ? edit(recipe.toString()) : recipe, { assets, config, seed: 1 });
  const parsed = async (format) => JSON.parse(Buffer.from(await packing.toBytes(format)));
  const result = await parsed('json');
  const warnings = packing.warnings.filter(({ code }) => code !== 'unused-file');
  return {
    ...result,
    read: parsed,
    warnings,
    placed: result.ingredients.reduce((sum, { placed }) => sum + placed, 0),
    named: Object.fromEntries(
      [...result.compartments, ...result.ingredients].map((entry) => [entry.name, entry]),
    ),
    said: Object.fromEntries(
      warnings.map(({ code }) => [
        code,
        warnings
          .filter((other) => other.code === code)
          .map(({ message }) => message)
          .join('\n'),
      ]),
    ),
  };
}
