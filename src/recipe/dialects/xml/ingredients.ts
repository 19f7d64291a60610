import type { Element } from '@xmldom/xmldom';
import { pointer } from '../../../input/fault.js';
import type { JsonObject } from '../../../input/json.js';
import type { AssetLibrary } from '../../assets/library.js';
import { baseName } from '../../assets/location.js';
import { dialectOf } from '../../classify.js';
import { type Located, openDocument } from '../../document.js';
import { XmlDocument } from './document.js';

/** Those of a region's element: from the files that it includes, then its own. */
export function ingredientsOf(
  region: Element,
  document: XmlDocument,
  assets: AssetLibrary,
): Located<JsonObject>[] {
  const { value, reporter } = document.open(region);
  for (const key of Object.keys(value))
    if (key !== 'include')
      reporter.warn(pointer('', key), `Unknown key "${key}" has no effect.`, 'unknown-key');
  const locations = String(value.include ?? '')
    .split(',')
    .map((location) => location.trim());
  const included = locations.filter(Boolean).map((include) => ({ value: { include }, reporter }));
  const own = document.childrenOf(region, 'ingredient').map((element) => ingredientOf(element, document));
  return [...included, ...own].flatMap((ingredient) => withInclude(ingredient, assets) ?? []);
}

function ingredientOf(element: Element, document: XmlDocument): Located<JsonObject> {
  document.childrenOf(element);
  return document.open(element);
}

/** An included file may be XML or JSON. The attributes beside `include` replace its own. */
function withInclude(ingredient: Located<JsonObject>, assets: AssetLibrary): Located<JsonObject> | undefined {
  const {
    value: { include, ...changes },
    reporter,
  } = ingredient;
  if (typeof include !== 'string' || include === '') return ingredient;
  const file = assets.read(include, reporter, '/include', (asset) => {
    if (dialectOf(asset.bytes) !== 'xml') return openDocument(asset, reporter.findings);
    const document = new XmlDocument(asset, reporter.findings);
    const element = document.root.getElementsByTagName('ingredient').item(0) ?? document.root;
    return ingredientOf(element, document);
  });
  if (!file) return undefined;
  const target = file.reporter.within();
  for (const key of Object.keys(changes)) target.moved(pointer('', key), reporter, pointer('', key));
  const name = baseName(include).replace(/\.\w+$/, '');
  return { value: { name, ...file.value, ...changes }, reporter: target };
}
