/** Changes a row's fields, and no other row's. */
import { setValue } from '../json/edit.js';
import { placeOf } from './references.js';
import { fieldOf, layerOf, type Row, readTables } from './rows.js';

/** The same row, after an edit that moved none. */
export function reread(text: string, row: Row): Row {
  return readTables(text)?.rows.find(({ path }) => placeOf(path) === placeOf(row.path)) ?? row;
}

/** Where the field is written, if that is the row's own. Else in its object, or in its entry if the object is shared. */
export function setField(text: string, row: Row, keys: string[], value: unknown): string {
  const [entry, object] = row.layers;
  const layer = row.ownsObject && layerOf(row, ...keys) !== entry ? object : entry;
  return setValue(text, [...layer.path, ...keys], value);
}

/** Takes the field out of the row's own layers. One that it shares with others stays in force. */
export function clearField(text: string, row: Row, keys: string[]): string {
  const own = row.layers.slice(0, row.ownsObject ? 2 : 1);
  return own.reduce((edited, { path }) => setValue(edited, [...path, ...keys], undefined), text);
}

/** As `#rrggbb`, if it has a colour that can be read. */
export function colourOf(row: Row): string | undefined {
  const color = fieldOf(row, 'color');
  if (typeof color === 'string')
    return /^#[\da-f]{6}$/i.exec(color.trim().replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3'))?.[0].toLowerCase();
  if (!Array.isArray(color) || color.length !== 3) return undefined;
  const scale = color.some((channel) => channel > 1) ? 1 : 255;
  return `#${color
    .map((channel) =>
      Math.round(scale * channel)
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
}

export type Membrane = 'bare' | 'lipids' | 'own lipids';

export function membraneOf(row: Row): Membrane {
  const lipids = fieldOf(row, 'lipids');
  return typeof lipids === 'object' ? 'own lipids' : lipids && lipids !== 'false' ? 'lipids' : 'bare';
}

export function setLipids(text: string, row: Row, hasLipids: boolean): string {
  const entry = row.layers[0].path;
  const cleared = clearField(text, row, ['lipids']);
  const isInherited = membraneOf(reread(cleared, row)) !== 'bare';
  const edited = hasLipids === isInherited ? cleared : setValue(cleared, [...entry, 'lipids'], hasLipids);
  // Without regions, only its lipids made it a compartment.
  return reread(edited, row).isCompartment || !row.key
    ? edited
    : setValue(edited, [...entry, 'regions', 'interior'], []);
}
