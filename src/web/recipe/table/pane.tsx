import { parse } from 'jsonc-parser';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { post } from '../../service/client.js';
import { useLoad } from '../../shell/loading.js';
import { attempt } from '../../shell/notice.js';
import type { Finding } from '../check.js';
import { type Draft, draft, EMPTY_DRAFT, formOf, offerUndo, rewrite } from '../draft.js';
import { setValue } from '../json/edit.js';
import { formatJson } from '../json/format.js';
import { shownTab } from '../tabs.js';
import { fitsContents, radiusFor, setSides, sidesOf, UNIT_SYMBOLS, unitOf } from './box.js';
import { type CellProps, FIRST_RADII } from './cells.js';
import { CellInput, InJson } from './inputs.js';
import { addCompartment, addIngredient } from './listings.js';
import { fieldsOf, formatOf, readTables } from './rows.js';
import { SHAPES } from './shapes.js';
import { emptyRecipe, FIRST_COUNT, stemOf } from './start.js';
import { RowTable } from './table.js';

const BLANK_RECIPE = emptyRecipe('recipe');

/** The tables hold no state: they are read from the recipe's text, and every change is an edit of that. */
export function TablesPane({ findings }: { findings: Finding[] }): JSX.Element {
  const current = draft.value;
  const { recipe, config, assets } = current;
  const format = useMemo(() => formatOf(recipe.text), [recipe.text]);
  const isLocked = format === 'other';
  const migration = useLoad(
    async (signal) => (isLocked ? migrated(current, signal) : undefined),
    isLocked ? [recipe, assets] : [null, null],
  );
  const source = {
    current: recipe.text,
    blank: BLANK_RECIPE,
    other: migration.isLoading ? undefined : migration.value,
  }[format];
  const tables = useMemo(() => (source === undefined ? undefined : readTables(source)), [source]);
  if (!source || !tables) {
    const hint =
      isLocked && migration.isLoading ? 'Reading…' : 'The tables appear once the recipe can be read.';
    return (
      <p class="tables muted">
        {hint}{' '}
        <button type="button" class="link" onClick={() => (shownTab.value = 'recipe')}>
          Open {recipe.name}
        </button>
      </p>
    );
  }

  const shared = {
    tables,
    config: fieldsOf(parse(config.text)),
    findings: isLocked ? [] : findings,
    isLocked,
  };
  const radius = (kind: keyof typeof FIRST_RADII): number => radiusFor(tables.recipe, FIRST_RADII[kind]);
  const add = (change: (text: string) => string): void =>
    rewrite((text) => (format === 'blank' ? formatJson(change(source)) : change(text)));
  return (
    <div class="tables">
      {format === 'blank' && (
        <p class="hint">Drop structure files or a table anywhere on the page, or add an ingredient here.</p>
      )}
      {isLocked && (
        <p class="hint row apart">
          This is {recipe.name} as format 2.1, which packs the same. Convert it to edit the rows.
          <button type="button" onClick={() => attempt(() => convert(source))}>
            Convert
          </button>
        </p>
      )}
      {format !== 'blank' && <Overview {...shared} />}
      <RowTable
        noun="ingredient"
        onAdd={() =>
          add((text) => addIngredient(text, 'ingredient', { radius: radius('ingredient') }, FIRST_COUNT))
        }
        {...shared}
      />
      <RowTable
        noun="compartment"
        onAdd={() =>
          add((text) =>
            addCompartment(
              text,
              'compartment',
              fitsContents(tables.recipe) && !sidesOf(tables.recipe) ? {} : { radius: radius('compartment') },
            ),
          )
        }
        {...shared}
      />
      {tables.unused.length > 0 && (
        <p class="unused muted">
          In no region:{' '}
          {tables.unused.map((name) => (
            <InJson key={name} path={['objects', name]}>
              {name}
            </InJson>
          ))}
        </p>
      )}
      {Object.entries(SHAPES).map(([type, { dimensions }]) => (
        <datalist key={type} id={`files-${type}`}>
          {assets.map(({ name }) => dimensions[0]?.accepts?.(name) && <option key={name} value={name} />)}
        </datalist>
      ))}
    </div>
  );
}

function Overview({
  tables: { recipe },
  config,
  isLocked,
}: Omit<CellProps, 'row'> & { isLocked: boolean }): JSX.Element {
  return (
    <fieldset class="overview row" disabled={isLocked}>
      <div class="field">
        Name
        <CellInput
          label="Name of the recipe"
          value={String(recipe.name ?? '')}
          onCommit={(name) => rewrite((text) => setValue(text, ['name'], name))}
        />
      </div>
      <div class="field">
        Box, in {UNIT_SYMBOLS[unitOf(recipe)]} like all lengths
        {config.bounding_box ? (
          <InJson document="config" path={['bounding_box']}>
            set in the config
          </InJson>
        ) : fieldsOf(recipe.options).bounding_box ? (
          <InJson path={['options', 'bounding_box']}>set in the options</InJson>
        ) : (
          <CellInput
            label="Sides of the box"
            value={sidesOf(recipe)?.join(' × ') ?? ''}
            placeholder="to fit the contents"
            onCommit={(typed) => rewrite((text) => setSides(text, recipe, typed))}
          />
        )}
      </div>
    </fieldset>
  );
}

/** Without the config, which the service would write into the recipe. */
async function migrated(current: Draft, signal: AbortSignal): Promise<string> {
  const recipe = await post('recipes/migrate', formOf({ ...current, config: EMPTY_DRAFT.config }), signal);
  return formatJson(JSON.stringify(recipe));
}

function convert(text: string): void {
  const before = draft.value;
  draft.value = { ...before, recipe: { name: `${stemOf(before.recipe.name)}.json`, text }, isEdited: true };
  offerUndo(`Converted ${before.recipe.name}.`, before);
}
