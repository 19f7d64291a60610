import type { JSX } from 'preact';
import { IconButton } from '../../shell/icon.js';
import { draft, rewrite } from '../draft.js';
import { AMOUNT_UNITS, type AmountField, amountsOf, describeAmount, setAmount } from './amounts.js';
import { fitsContents, radiusFor, UNIT_SYMBOLS, unitOf } from './box.js';
import { clearField, membraneOf, setField, setLipids } from './fields.js';
import { CellInput, CellSelect, InJson } from './inputs.js';
import { moveRow, placesFor } from './listings.js';
import { fieldOf, fieldsOf, layerOf, type Place, REGIONS, type Row, type Tables } from './rows.js';
import {
  ASSEMBLY,
  dimensionsOf,
  hasAssemblySwitch,
  SHAPES,
  setDimension,
  setShape,
  typeOf,
} from './shapes.js';

export interface CellProps {
  row: Row;
  tables: Tables;
  /** The config's fields, which override the recipe's. */
  config: Record<string, unknown>;
}

/** Shares of the box's side. */
export const FIRST_RADII = { ingredient: 0.03, compartment: 0.35 };

/** The config and the recipe's `options` can set a compartment's shape and lipids over its entry. */
function overrideOf(
  { row: { key = '' }, tables, config }: CellProps,
  fields: string[],
): JSX.Element | undefined {
  const sets = (options: unknown): boolean =>
    fields.some((field) => field in fieldsOf(fieldsOf(fieldsOf(options).compartments)[key]));
  if (sets(config))
    return (
      <InJson document="config" path={['compartments', key]}>
        set in the config
      </InJson>
    );
  return sets(tables.recipe.options) ? (
    <InJson path={['options', 'compartments', key]}>set in the options</InJson>
  ) : undefined;
}

export function ShapeCell(props: CellProps): JSX.Element {
  const { row, tables } = props;
  const kind = row.isCompartment ? 'compartment' : 'ingredient';
  const type = typeOf(row);
  const offered = Object.entries(SHAPES).filter(
    ([name, { only = kind, isJsonOnly }]) => name === type || (only === kind && !isJsonOnly),
  );
  const usual = {
    radius: radiusFor(tables.recipe, FIRST_RADII[kind]),
    assets: draft.value.assets.map(({ name }) => name),
  };
  const unit = UNIT_SYMBOLS[unitOf(tables.recipe)];
  return (
    overrideOf(props, ['radius', 'mesh']) ?? (
      <>
        <CellSelect
          label={`Shape of ${row.name}`}
          value={type}
          options={offered.map(([name, { label }]) => [name, label])}
          onChoose={(chosen) => rewrite((text) => setShape(text, row, chosen, usual))}
        />
        {dimensionsOf(row).map((dimension) => {
          const { label, keys, value, accepts } = dimension;
          const path = [...(layerOf(row, keys[0]) ?? row.layers[1] ?? row.layers[0]).path, keys[0]];
          if (value === undefined)
            return (
              <InJson key={label} path={path}>
                in the JSON
              </InJson>
            );
          const isFitted = row.isCompartment && type === 'single_sphere' && fitsContents(tables.recipe);
          return (
            <span key={label} class={accepts ? 'dimension file' : 'dimension'}>
              {!accepts && <abbr title={`${label}, in ${unit}`}>{label === 'length' ? 'L' : label[0]}</abbr>}
              <CellInput
                label={`${label[0].toUpperCase()}${label.slice(1)} of ${row.name}`}
                value={value}
                isNumber={!accepts}
                placeholder={isFitted ? 'to fit' : label}
                list={accepts && `files-${type}`}
                onCommit={(typed) => rewrite((text) => setDimension(text, row, dimension, typed))}
              />
            </span>
          );
        })}
      </>
    )
  );
}

/** A file often holds only a part of the molecule. Another assembly than the first is a matter for the JSON. */
export function AssemblyCell({ row }: CellProps): JSX.Element | null {
  if (!hasAssemblySwitch(row)) return null;
  const isOn = fieldOf(row, ...ASSEMBLY) !== undefined;
  const toggle = (text: string): string =>
    isOn ? clearField(text, row, ASSEMBLY) : setField(text, row, ASSEMBLY, 1);
  return (
    <IconButton
      icon="assembly"
      label={`Biological assembly of ${row.name}`}
      isPressed={isOn}
      onClick={() => rewrite(toggle)}
    />
  );
}

export function AmountCell({ row }: CellProps): JSX.Element {
  const [{ field, value }] = amountsOf(row);
  const words = describeAmount(row);
  const written = ['position', 'count_options', field].find((key) => layerOf(row, key)) ?? field;
  if (words)
    return <InJson path={[...(layerOf(row, written) ?? row.layers[0]).path, written]}>{words}</InJson>;
  const units = Object.entries(AMOUNT_UNITS).filter(
    ([name]) => name !== 'mass_concentration' || name === field || typeOf(row) === 'structure',
  );
  function commit(typed: string): void {
    if (field === 'count' && !Number.isInteger(Number(typed)))
      throw new Error(`There cannot be ${typed} copies.`);
    rewrite((text) => setAmount(text, row, { field, value: Number(typed) }));
  }
  return (
    <>
      <CellInput label={`Amount of ${row.name}`} value={value} isNumber onCommit={commit} />
      <CellSelect
        label={`Unit for ${row.name}`}
        value={field}
        options={units.map(([name, { label }]) => [name, label])}
        onChoose={(chosen) =>
          rewrite((text) => setAmount(text, row, { field: chosen as AmountField, value }))
        }
      />
    </>
  );
}

export function WhereCell({ row, tables }: CellProps): JSX.Element {
  const places = placesFor(row, tables, REGIONS);
  const idOf = ({ compartment, region }: Place): string => `${compartment} · ${region.replace('_', ' ')}`;
  return (
    <CellSelect
      label={`Place of ${row.name}`}
      value={idOf(row)}
      options={places.map((place) => [
        idOf(place),
        place.compartment === tables.root
          ? 'the box'
          : `${place.region.replace('_', ' ')} of ${place.compartment}`,
      ])}
      onChoose={(chosen) => rewrite((text) => moveRow(text, row, places[places.map(idOf).indexOf(chosen)]))}
    />
  );
}

export function LipidsCell(props: CellProps): JSX.Element {
  const { row } = props;
  const membrane = membraneOf(row);
  const override = overrideOf(props, ['lipids']);
  if (override) return override;
  if (membrane === 'own lipids')
    return <InJson path={[...(layerOf(row, 'lipids')?.path ?? []), 'lipids']}>own lipids</InJson>;
  return (
    <label class="check">
      <input
        type="checkbox"
        aria-label={`Lipids of ${row.name}`}
        checked={membrane === 'lipids'}
        onChange={({ currentTarget }) => rewrite((text) => setLipids(text, row, currentTarget.checked))}
      />
      lipids
    </label>
  );
}
