/** Where a recipe or a config mentions an object, a composition entry or a gradient by its name. */
import { applyEdits, type JSONPath, visit } from 'jsonc-parser';

export type Section = 'objects' | 'composition' | 'gradients';

interface NamePlace {
  pattern: RegExp;
  as: 'key' | 'value';
  of: Section;
  /** An entry's key will do too, where no object has that name. */
  isPartner?: true;
}

/** An object, an entry, or an entry within a region's list. */
const FIELDS = String.raw`^/(objects/[^/]+|composition/[^/]+(/regions/[^/]+/\d+)?)`;
const field = (path: string): RegExp => new RegExp(`${FIELDS}/(${path})$`);

export const NAME_PLACES: NamePlace[] = [
  { pattern: field('object|inherit'), as: 'value', of: 'objects' },
  { pattern: field('lipids/(outer|inner)/[^/]*'), as: 'key', of: 'objects' },
  { pattern: /^(\/options)?\/compartments\/[^/]+\/lipids\/(outer|inner)\/[^/]*$/, as: 'key', of: 'objects' },
  {
    pattern: field(
      String.raw`partners/(all_partners/)?\d+/name|(partners/(excluded_)?names|excluded_partners)/\d+`,
    ),
    as: 'value',
    of: 'objects',
    isPartner: true,
  },
  { pattern: /^\/composition\/[^/]+\/regions\/[^/]+\/\d+$/, as: 'value', of: 'composition' },
  { pattern: /^\/gradients\/[^/]+(\/mode_settings)?\/object$/, as: 'value', of: 'composition' },
  { pattern: /^(\/options)?\/compartments\/[^/]*$/, as: 'key', of: 'composition' },
  { pattern: field(String.raw`gradient(/\d+)?`), as: 'value', of: 'gradients' },
];

export interface Mention {
  name: string;
  offset: number;
  length: number;
  of: Section;
  isPartner?: boolean;
  /** It is the key under which the thing is defined. */
  isDefinition?: boolean;
}

/** A JSON Pointer. */
export const placeOf = (path: JSONPath): string =>
  path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');

export function mentionsIn(text: string): Mention[] {
  const mentions: Mention[] = [];
  function note(name: string, offset: number, length: number, path: JSONPath, as: NamePlace['as']): void {
    const pointer = placeOf(path);
    const place = NAME_PLACES.find((place) => place.as === as && place.pattern.test(pointer));
    const [section] = path;
    if (place) mentions.push({ name, offset, length, of: place.of, isPartner: place.isPartner });
    else if (as === 'key' && path.length === 2 && (section === 'objects' || section === 'composition'))
      mentions.push({ name, offset, length, of: section, isDefinition: true });
  }
  visit(text, {
    onObjectProperty: (key, offset, length, _line, _column, path) =>
      note(key, offset, length, [...path(), key], 'key'),
    onLiteralValue(value, offset, length, _line, _column, path) {
      if (typeof value === 'string') note(value, offset, length, path(), 'value');
    },
  });
  return mentions;
}

/** Renames a definition and every mention of it. */
export function renamed(text: string, section: Section, from: string, to: string): string {
  const mentions = mentionsIn(text).filter(({ name }) => name === from);
  const isObjectToo = mentions.some(({ of, isDefinition }) => isDefinition && of === 'objects');
  const edits = mentions
    .filter(({ of, isPartner }) => of === section || (isPartner && !isObjectToo))
    .map(({ offset, length }) => ({ offset, length, content: JSON.stringify(to) }));
  return applyEdits(text, edits);
}
