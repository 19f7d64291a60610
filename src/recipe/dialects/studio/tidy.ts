/** cellPACK Studio saves format 2.0 and 2.1 with the spellings of its own database. */
import { pointer } from '../../../input/fault.js';
import { isObject, type JsonObject } from '../../../input/json.js';
import type { Reporter } from '../../../input/reporter.js';
import type { Located } from '../../document.js';

/** Rewrites them in place. */
export function tidyStudio({ value, reporter }: Located<JsonObject>): Located<JsonObject> {
  const target = reporter.within();
  for (const section of ['objects', 'composition']) {
    const entries = isObject(value[section]) ? Object.entries(value[section]) : [];
    for (const [key, fields] of entries) {
      if (!isObject(fields)) continue;
      if (section === 'composition' && fields.name === key && fields.regions) delete fields.name;
      tidyFields(fields, pointer('', section, key), reporter, target);
    }
  }
  return { value, reporter: target };
}

function tidyFields(fields: JsonObject, path: string, source: Reporter, target: Reporter): void {
  const { partners, representations } = fields;
  if (isObject(partners) && 'all_partners' in partners) {
    const { all_partners: all, ...table } = partners;
    const isListed = Array.isArray(all) && all.length > 0;
    if (isListed) target.moved(`${path}/partners`, source, `${path}/partners/all_partners`);
    if (isListed || Object.keys(table).length > 0) fields.partners = isListed ? all : table;
    else delete fields.partners;
  }
  if (!isObject(representations)) return;
  delete representations.active;
  if (!('collision' in representations) || representations.packing) return;
  representations.packing = representations.collision;
  delete representations.collision;
  target.moved(`${path}/representations/packing`, source, `${path}/representations/collision`);
}
