/** How many copies a row asks for, by the rules of recipe/resolve/members.ts. */
import { roundOff } from '../../../recipe/units.js';
import { setValue } from '../json/edit.js';
import { clearField, reread } from './fields.js';
import { fieldOf, isGiven, layerOf, type Row } from './rows.js';

/** `scale` turns the recipe's number into the table's. */
export const AMOUNT_UNITS = {
  count: { label: 'copies', scale: 1 },
  molarity: { label: 'mM', scale: 1000 },
  mass_concentration: { label: 'g/L', scale: 1 },
  volume_fraction: { label: '% vol', scale: 100 },
};

export type AmountField = keyof typeof AMOUNT_UNITS;

export interface Amount {
  field: AmountField;
  /** In the table's unit. */
  value: number;
}

const FIELDS = Object.keys(AMOUNT_UNITS) as AmountField[];
const CONCENTRATIONS = FIELDS.filter((field) => field !== 'count');
const DEFAULT_COUNT = 5;

/** Those in force, which add up. There is at least one. */
export function amountsOf(row: Row): Amount[] {
  const entry = row.layers[0].fields;
  const asked = CONCENTRATIONS.filter((field) => isGiven(entry[field]));
  const written = (field: AmountField): unknown => {
    const isSetAside = field === 'count' ? asked.some((other) => Number(entry[other])) : asked.length > 0;
    return isSetAside ? entry[field] : fieldOf(row, field);
  };
  const given = FIELDS.filter((field) => isGiven(written(field))).map((field) => ({
    field,
    value: roundOff(Number(written(field)) * AMOUNT_UNITS[field].scale),
  }));
  const positive = given.filter(({ value }) => value !== 0);
  if (positive.length > 0) return positive;
  return [given[0] ?? { field: 'count', value: row.isCompartment ? 1 : DEFAULT_COUNT }];
}

/** In words, where one number does not say it. */
export function describeAmount(row: Row): string | undefined {
  const amounts = amountsOf(row);
  if (fieldOf(row, 'position')) return 'fixed in place';
  if (fieldOf(row, 'count_options')) return 'drawn at random';
  if (amounts.length === 1 && Number.isFinite(amounts[0].value)) return undefined;
  return amounts.map(({ field, value }) => `${value} ${AMOUNT_UNITS[field].label}`).join(' + ');
}

/** Makes it the row's only amount. */
export function setAmount(text: string, row: Row, { field, value }: Amount): string {
  const [entry, object] = row.layers;
  const [{ field: before }] = amountsOf(row);
  const layer =
    row.ownsObject && layerOf(row, before) === object && !layerOf({ layers: [entry] }, field)
      ? object
      : entry;
  const number = field === 'count' ? Math.round(value) : roundOff(value / AMOUNT_UNITS[field].scale);
  let edited = setValue(text, [...layer.path, field], number);
  if (before !== field) edited = clearField(edited, row, [before]);
  // What comes from an object that others use is switched off here.
  for (const other of amountsOf(reread(edited, row)))
    if (other.field !== field && other.value !== 0)
      edited = setValue(edited, [...entry.path, other.field], 0);
  return edited;
}
