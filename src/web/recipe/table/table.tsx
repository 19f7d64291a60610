import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../shell/format.js';
import { Icon, IconButton } from '../../shell/icon.js';
import { attempt } from '../../shell/notice.js';
import type { Finding } from '../check.js';
import { draft, edit, offerUndo, rewrite } from '../draft.js';
import { AmountCell, AssemblyCell, type CellProps, LipidsCell, ShapeCell, WhereCell } from './cells.js';
import { extrasOf } from './extras.js';
import { colourOf, setField } from './fields.js';
import { CellInput, InJson } from './inputs.js';
import { removeFromConfig, removeRow, renameRow } from './listings.js';
import { placeOf, renamed } from './references.js';
import type { Row } from './rows.js';

/** A longer table gets a filter, and shows this many more rows at a time. */
const PAGE_ROWS = 30;

interface TableProps extends Omit<CellProps, 'row'> {
  noun: 'ingredient' | 'compartment';
  findings: Finding[];
  isLocked: boolean;
  onAdd(): void;
}

export function RowTable({ noun, findings, isLocked, onAdd, ...shared }: TableProps): JSX.Element {
  const [{ filter, most }, setView] = useState({ filter: '', most: PAGE_ROWS });
  const rows = shared.tables.rows.filter(({ isCompartment }) => isCompartment === (noun === 'compartment'));
  const hasFilter = rows.length > PAGE_ROWS;
  const matches = rows.filter(
    ({ name }) => !hasFilter || name.toLowerCase().includes(filter.trim().toLowerCase()),
  );
  const title = noun === 'ingredient' ? 'Ingredients' : 'Compartments';
  function add(): void {
    onAdd();
    // So that the new row is among those on show.
    if (rows.length >= PAGE_ROWS) setView({ filter: noun, most });
  }
  return (
    <section class={`${noun}s`} aria-label={title}>
      <div class="row apart">
        <h2>{title}</h2>
        {hasFilter && (
          <input
            type="search"
            aria-label={`Filter the ${noun}s`}
            placeholder={`Filter ${count(rows.length)} rows`}
            value={filter}
            onInput={({ currentTarget }) => setView({ filter: currentTarget.value, most: PAGE_ROWS })}
          />
        )}
        <button type="button" class="link" disabled={isLocked} onClick={() => attempt(add)}>
          <Icon name="add" /> Add {noun}
        </button>
      </div>
      <fieldset disabled={isLocked} hidden={matches.length === 0}>
        <table>
          <thead>
            <tr>
              {['Colour', 'Name', 'Shape', 'Amount', 'Where'].map((heading) => (
                <th key={heading} scope="col" class={heading.toLowerCase()}>
                  <span class={heading === 'Colour' ? 'unseen' : undefined}>{heading}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {matches.slice(0, most).map((row, at) => (
              <TableRow
                key={`${row.name} ${matches.slice(0, at).filter(({ name }) => name === row.name).length}`}
                row={row}
                findings={findings}
                {...shared}
              />
            ))}
          </tbody>
        </table>
      </fieldset>
      {matches.length > most && (
        <button type="button" class="link" onClick={() => setView({ filter, most: 4 * most })}>
          Show more of the {count(matches.length)} rows
        </button>
      )}
    </section>
  );
}

function TableRow({ findings, ...props }: CellProps & { findings: Finding[] }): JSX.Element {
  const { row } = props;
  const own = row.layers.slice(0, 2).map(({ path }) => `${placeOf(path)}/`);
  const finding = findings.find(({ path }) =>
    own.some((start) => `${path}/`.startsWith(start) && !path.startsWith(`${start}regions`)),
  );
  const colour = colourOf(row);
  const extras = extrasOf(row);
  return (
    <tr class={finding?.level} title={finding?.message}>
      <td class="colour">
        <input
          type="color"
          class={colour ? undefined : 'unset'}
          aria-label={`Colour of ${row.name}`}
          title={colour ?? 'Chosen when it is packed'}
          value={colour ?? '#999999'}
          onInput={({ currentTarget }) =>
            rewrite((text) => setField(text, row, ['color'], currentTarget.value))
          }
        />
      </td>
      <td class="name">
        <CellInput label={`Name of ${row.name}`} value={row.name} onCommit={(name) => rename(row, name)} />
      </td>
      <td class="shape">
        <ShapeCell {...props} />
        {row.isCompartment ? <LipidsCell {...props} /> : <AssemblyCell {...props} />}
      </td>
      <td class="amount">
        <AmountCell {...props} />
      </td>
      <td class="where">
        <WhereCell {...props} />
      </td>
      <td class="actions">
        {extras.length > 0 && (
          <InJson
            path={extras[0].path}
            label={`Also in the JSON: ${extras.map(({ name }) => name).join(', ')}`}
          >
            +{extras.length}
          </InJson>
        )}
        <IconButton icon="close" label={`Remove ${row.name}`} onClick={() => attempt(() => remove(row))} />
      </td>
    </tr>
  );
}

/** The config names compartments and lipids too. */
function rename(row: Row, name: string): void {
  rewrite((text) => renameRow(text, row, name));
  edit('config', renamed(draft.value.config.text, row.key ? 'composition' : 'objects', row.name, name));
}

function remove(row: Row): void {
  const before = draft.value;
  rewrite((text) => removeRow(text, row));
  edit('config', removeFromConfig(before.config.text, row, draft.value.recipe.text));
  offerUndo(`Removed ${row.name}.`, before);
}
