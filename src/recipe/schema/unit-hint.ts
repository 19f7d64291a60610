import { QUANTITY, UNITS } from '../quantities.js';

const WANTED = {
  length: 'in ångström, unless the recipe has a "unit"',
  molarity: 'in mol/L',
  massConcentration: 'in g/L, as "mass_concentration"',
  mass: 'in daltons',
  fraction: 'as a share of 1',
};

/** To end a message with, if a number was written with its unit. */
export function unitHint(given: unknown): string {
  const [, figure, symbol] = (typeof given === 'string' && QUANTITY.exec(given)) || [];
  const unit = UNITS.find(({ spelling }) => spelling.test(symbol ?? ''));
  const value = unit && Number((Number(figure) * unit.factor).toPrecision(12));
  return unit && Number.isFinite(value) ? ` Write the number alone, ${WANTED[unit.measures]}: ${value}.` : '';
}
