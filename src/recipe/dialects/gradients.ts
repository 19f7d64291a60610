/** autoPACK's spellings of gradients, which Mesoscope and cellPACK Studio still write. */
import { pointer } from '../../input/fault.js';
import { isObject, type JsonObject } from '../../input/json.js';
import type { Reporter } from '../../input/reporter.js';
import type { Located } from '../document.js';

/** Gives the modes `-X` and `direction` their present names. In format 1.0 the settings change meaning too. */
export function withCurrentGradients(
  { value, reporter }: Located<JsonObject>,
  isFormat1: boolean,
): Located<JsonObject> {
  const { gradients } = value;
  if (typeof gradients !== 'object' || gradients === null) return { value, reporter };
  const target = reporter.within();
  const entries = Object.entries(gradients).map(([key, gradient]) => {
    if (!isObject(gradient)) return [key, gradient];
    const renamed = withCurrentMode(gradient);
    return [
      key,
      isFormat1 ? withCurrentSettings(renamed, pointer('/gradients', key), reporter, target) : renamed,
    ];
  });
  const current = Array.isArray(gradients)
    ? entries.map(([, gradient]) => gradient)
    : Object.fromEntries(entries);
  return { value: { ...value, gradients: current }, reporter: target };
}

function withCurrentMode(gradient: JsonObject): JsonObject {
  const mode = String(typeof gradient.mode === 'string' && gradient.mode).trim();
  if (mode.toLowerCase() === 'direction') return { ...gradient, mode: 'vector' };
  if (!/^-[xyz]$/i.test(mode)) return gradient;
  return {
    ...gradient,
    mode: mode[1].toUpperCase(),
    reversed: !/^true$/i.test(JSON.stringify(gradient.reversed)),
  };
}

/** autoPACK writes a direction and a radius whatever the mode, and a radial gradient's direction is its centre. */
function withCurrentSettings(
  gradient: JsonObject,
  path: string,
  source: Reporter,
  target: Reporter,
): JsonObject {
  const { direction, radius, ...rest } = gradient;
  const mode = typeof rest.mode === 'string' ? rest.mode.trim().toLowerCase() : 'x';
  if (mode === 'vector') return { ...rest, direction };
  if (mode !== 'radial') return rest;
  if (rest.center || (isObject(rest.mode_settings) && rest.mode_settings.center)) return gradient;
  target.moved(`${path}/center`, source, `${path}/direction`);
  return { ...rest, center: direction, radius };
}
