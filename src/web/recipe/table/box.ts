/** The recipe's box, as its three sides. */
import type { JsonObject } from '../../../input/json.js';
import { ANGSTROMS_PER, roundOff, type Unit } from '../../../recipe/units.js';
import { setValue } from '../json/edit.js';
import { fieldsOf } from './rows.js';

export const UNIT_SYMBOLS: Record<Unit, string> = { angstrom: 'Å', nm: 'nm', um: 'µm' };

/** In Å: the side of a box that is not given, and the radius of a small protein. */
const USUAL = { side: 100, radius: 20 };

export function unitOf({ unit }: JsonObject): Unit {
  const name = String(unit).toLowerCase();
  return Object.hasOwn(ANGSTROMS_PER, name) ? (name as Unit) : 'angstrom';
}

export const fitsContents = ({ options }: JsonObject): boolean => Boolean(fieldsOf(options).fit_to_contents);

function cornersOf({ bounding_box: box }: JsonObject): number[][] | undefined {
  const isBox =
    Array.isArray(box) && box.length === 2 && box.every((corner) => corner?.length === 3 && corner.map);
  return isBox ? box.map((corner) => corner.map(Number)) : undefined;
}

/** Nothing if it is fitted to the contents. */
export function sidesOf(recipe: JsonObject): number[] | undefined {
  const [low, high] = cornersOf(recipe) ?? [];
  if (low) return high.map((end, axis) => roundOff(end - low[axis]));
  return fitsContents(recipe) ? undefined : Array(3).fill(USUAL.side / ANGSTROMS_PER[unitOf(recipe)]);
}

/** A share of the box's middle side, which a flat box has too. */
export function radiusFor(recipe: JsonObject, share: number): number {
  const side = sidesOf(recipe)?.toSorted((a, b) => a - b)[1];
  return Number((side ? share * side : USUAL.radius / ANGSTROMS_PER[unitOf(recipe)]).toPrecision(2));
}

/** From one number or three; none fits the box to its contents. A corner at the origin stays there, and else the middle does. */
export function setSides(text: string, recipe: JsonObject, typed: string): string {
  const numbers = typed
    .split(/[\s×x*]+/)
    .filter(Boolean)
    .map(Number);
  if (numbers.length === 0)
    return setValue(setValue(text, ['bounding_box'], undefined), ['options', 'fit_to_contents'], true);
  if (![1, 3].includes(numbers.length) || !numbers.every((side) => side > 0 && side < Infinity))
    throw new Error(`"${typed}" is no box. Give one side or three, as in 500 × 500 × 200.`);
  const [low = [0, 0, 0], high = low] = cornersOf(recipe) ?? [];
  const sides = low.map((_, axis) => numbers[axis] ?? numbers[0]);
  const start = low.some(Boolean)
    ? low.map((end, axis) => roundOff((end + high[axis] - sides[axis]) / 2))
    : low;
  return setValue(text, ['bounding_box'], [start, start.map((end, axis) => roundOff(end + sides[axis]))]);
}
