import { pointer } from '../../../input/fault.js';
import type { JsonObject } from '../../../input/json.js';
import type { Reporter } from '../../../input/reporter.js';
import { type Located, presentEntries } from '../../document.js';
import { gradientEntries } from '../../resolve/gradients.js';
import { lineageOf } from '../../resolve/inherit.js';
import type { ObjectFields } from '../../schema/object.js';
import { type GradientFields, modeSettings, type PackingRecipe } from '../../schema/recipe.js';

type PartnerTable = Exclude<NonNullable<ObjectFields['partners']>, unknown[]>;

const DEFAULT_BINDING = 0.5;

/**
 * Format 2.0 to 2.1, in place: partner tables become lists, and gradient settings move into
 * `mode_settings`. A 2.1 recipe goes through it too, since real files mix the spellings.
 */
export function migrateV2({ value: recipe, reporter }: Located<PackingRecipe>): Located<PackingRecipe> {
  const target = reporter.within();
  const hasAttractors = everyObject(recipe).some(({ fields }) => fields.is_attractor);
  if (hasAttractors && Number.parseFloat(recipe.format_version ?? '') === 2) keepDefaultBinding(recipe);
  recipe.format_version = '2.1';

  // A table merges with the one it inherits key by key, and a list would not. So all are merged before any changes.
  const tables = everyObject(recipe).flatMap(({ fields, path, parent }) => {
    if (!isTable(fields.partners)) return [];
    const layers = [{ fields, path }, ...lineageOf(parent, recipe.objects ?? {})].filter(
      (layer) => 'partners' in layer.fields,
    );
    const end = layers.findIndex((layer) => !isTable(layer.fields.partners));
    const merging = layers.slice(0, end < 0 ? undefined : end);
    const table: PartnerTable = Object.assign({}, ...merging.map((layer) => layer.fields.partners).reverse());
    const pathOf = (key: string): string =>
      `${merging.find((layer) => key in (layer.fields.partners ?? {}))?.path ?? path}/partners/${key}`;
    return [{ fields, path, table, pathOf }];
  });
  for (const { fields, path, table, pathOf } of tables) {
    for (const [index] of (table.names ?? []).entries()) {
      target.moved(`${path}/partners/${index}/name`, reporter, `${pathOf('names')}/${index}`);
    }
    if ('excluded_names' in table)
      target.moved(`${path}/excluded_partners`, reporter, pathOf('excluded_names'));
    listPartners(fields, table, reporter, pathOf);
    if (hasAttractors) fields.attractor_probability ??= bindingOf(table);
  }

  for (const [key, gradient] of gradientEntries(recipe)) {
    gatherSettings(gradient, pointer('/gradients', key), reporter, target);
  }
  return { value: recipe, reporter: target };
}

function isTable(partners: ObjectFields['partners']): partners is PartnerTable {
  return partners !== undefined && !Array.isArray(partners);
}

function everyObject(recipe: PackingRecipe): { fields: ObjectFields; path: string; parent?: string }[] {
  const objects = presentEntries(recipe.objects).map(([key, fields]) => ({
    fields,
    path: pointer('/objects', key),
    parent: fields.inherit,
  }));
  const entries = presentEntries(recipe.composition).flatMap(([key, entry]) => {
    const path = pointer('/composition', key);
    const inline = presentEntries(entry.regions).flatMap(([region, items]) =>
      items.flatMap((item, index) =>
        typeof item === 'string'
          ? []
          : [{ fields: item, path: pointer(path, 'regions', region, index), parent: item.object }],
      ),
    );
    return [{ fields: entry, path, parent: entry.object }, ...inline];
  });
  return [...objects, ...entries];
}

/** Without a table, format 2.0 still binds to attractors with a table's default, where 2.1 always binds. */
function keepDefaultBinding(recipe: PackingRecipe): void {
  for (const { fields, parent } of everyObject(recipe)) {
    if (!fields.packing_mode?.endsWith('Partner')) continue;
    const lineage = [fields, ...lineageOf(parent, recipe.objects ?? {}).map((layer) => layer.fields)];
    if (lineage.every((layer) => (layer.partners ?? layer.attractor_probability) === undefined))
      fields.attractor_probability = DEFAULT_BINDING;
  }
}

/** cellPACK reads a negative repulsion as the probability of binding. */
function bindingOf({
  probability_binding: binding,
  probability_repelled: repelled = 0,
}: PartnerTable): number {
  return repelled < 0 ? -repelled : (binding ?? DEFAULT_BINDING);
}

function listPartners(
  fields: ObjectFields,
  table: PartnerTable,
  reporter: Reporter,
  pathOf: (key: string) => string,
): void {
  const { names = [], positions = [], weight, probability_repelled: repelled } = table;
  if (positions.length > names.length)
    reporter.error(pathOf('positions'), 'There are more positions than partners.');
  if (Array.isArray(weight) && weight.length > 0 && weight.length !== names.length) {
    reporter.error(pathOf('weight'), 'Give one weight, or one per partner.');
  }
  fields.partners = names.map((name, index) => {
    const ownWeight = Array.isArray(weight) ? weight[index] : weight;
    return {
      name,
      binding_probability: bindingOf(table),
      ...(positions[index] && { position: positions[index] }),
      ...(ownWeight !== undefined && { weight: ownWeight }),
    };
  });
  if ('excluded_names' in table) fields.excluded_partners = table.excluded_names;
  if ('probability_repelled' in table)
    fields.probability_repelled = (repelled ?? 0) < 0 ? undefined : repelled;
}

function gatherSettings(gradient: GradientFields, path: string, reporter: Reporter, target: Reporter): void {
  const flat: JsonObject = gradient;
  for (const key of [...Object.keys(modeSettings), 'gblob', 'scale_distance_between']) {
    const value = flat[key];
    delete flat[key];
    if (value === undefined) continue;
    gradient.mode_settings ??= {};
    const settings: JsonObject = gradient.mode_settings;
    if (settings[key] !== undefined && JSON.stringify(settings[key]) !== JSON.stringify(value)) {
      reporter.error(`${path}/${key}`, `"${key}" is also given in "mode_settings", with another value.`);
    }
    settings[key] = value;
    target.moved(`${path}/mode_settings/${key}`, reporter, `${path}/${key}`);
  }
}
