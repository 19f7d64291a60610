/** A structure file's format is told from its content, since its name may say anything. */
import { decodeText } from '../input/text.js';
import { readBinaryCif } from './formats/cif-binary.js';
import { readCifText } from './formats/cif-text.js';
import { readGro } from './formats/gro.js';
import { readMmcif } from './formats/mmcif.js';
import { readPdb } from './formats/pdb.js';
import { listed, type ReadingOptions, type StructureFile, structureError } from './structure-file.js';

/** `bytes` are not gzipped. */
export function readStructureFile(bytes: Uint8Array, options: ReadingOptions): StructureFile {
  const file = readByFormat(bytes, options);
  if (file.atoms.count > 0) return file;
  const { model } = options;
  if (model === undefined || file.models.length === 0 || file.models.includes(model))
    throw structureError('The file has no atoms.');
  throw structureError(`There is no model ${model}. The file has ${listed(file.models)}.`);
}

function readByFormat(bytes: Uint8Array, options: ReadingOptions): StructureFile {
  // A MessagePack map of a few keys.
  if (bytes[0] >> 4 === 8) return readMmcif(readBinaryCif(bytes, options), options);
  const text = decodeText(bytes);
  const firstWords = /^[ \t]*[^#\s].*/m.exec(text)?.[0] ?? '';
  const isGro = /^[^\r\n]*(\r\n?|\n)[ \t]*\d+[ \t]*[\r\n]/.test(text);
  if (isGro) return readGro(text, options);
  if (/^\s*(data_|loop_|_\w+\.)/i.test(firstWords)) return readMmcif(readCifText(text), options);
  if (/^(ATOM[ \d]|HETATM|HEADER|REMARK|CRYST1)/m.test(text)) return readPdb(text, options);
  if (firstWords === '') throw structureError('The file is empty.');
  const hint = firstWords.trimStart().startsWith('<') ? ' It looks like a web page or XML.' : '';
  throw structureError(`This is not a PDB, mmCIF, BinaryCIF or .gro file.${hint}`, 1);
}
