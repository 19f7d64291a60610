import type { JsonObject } from '../../../input/json.js';

/** What Mesoscope and autoPACK write for their own use, whatever the author meant. */
const NOTES = new Set([
  'buildtype',
  'comments',
  'confidence',
  'custom_data',
  'encapsulatingGrid',
  'freePtsUpdateThrehod',
  'ingredient_id',
  'ingtype',
  'label',
  'mWeight',
  'normals',
  'path',
  'sprite',
  'types',
  'uniprot',
]);

/** A key that begins with `_` is switched off, and `custom_data` lists the author's own notes. */
export function isNote(key: string, { custom_data: own }: JsonObject): boolean {
  return key.startsWith('_') || NOTES.has(key) || (Array.isArray(own) && own.includes(key));
}
