import { InputError } from '../input/fault.js';
import { gunzipped } from '../input/gzip.js';
import { isZip } from '../input/zip.js';
import { workbookToCsv } from './dialects/table/workbook.js';
import type { InputFile } from './submission.js';

/** Once unpacked. It is held many times over while it is read. */
const LARGEST_RECIPE = 2 ** 26;

export function isWorkbook(zipped: { name: string }[]): boolean {
  return zipped.some(({ name }) => name === 'xl/workbook.xml');
}

/** A workbook as CSV, a gzipped recipe as its text, and any other as it is. All else then reads, stores and edits text. */
export async function decompressRecipe({ name, bytes }: InputFile, mostBytes: number): Promise<InputFile> {
  const most = Math.min(mostBytes, LARGEST_RECIPE);
  if (isZip(bytes)) return { name, bytes: await workbookToCsv({ name, bytes }, most) };
  const content = gunzipped(bytes, most);
  if (content) return { name, bytes: content === bytes ? bytes : new Uint8Array(content) };
  const message = `A gzipped recipe may unpack to at most ${most} bytes.`;
  throw new InputError('too-large', [{ path: '', message, ...(name !== undefined && { file: name }) }]);
}
