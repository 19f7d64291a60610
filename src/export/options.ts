/** What a download may be asked for, besides its format. */
import { invalid } from '../input/fault.js';
import { checkChoice } from '../input/options.js';
import { directionOf } from './picture/view.js';

export interface FormatOptions {
  /** `png`: in pixels. */
  width?: number;
  /** `png`: the share of the depth that is cut away, from 0 (nothing) to 1. */
  cut?: number;
  /** `png`: the side to look from, as `x`, `-x` and so on, or a direction such as `1,1,2`. */
  view?: string;
  /** `cryo-et`: in ångström. */
  voxelSize?: number;
  /** `ome-tiff`: what each channel holds. */
  channels?: 'ingredients' | 'regions';
}

export const WIDTHS = { least: 64, usual: 2000, most: 6000 };
export const VOXEL_SIZES = { least: 0.5, usual: 10, most: 1e6 };

const CHECKS: Record<keyof FormatOptions, (value: unknown) => void> = {
  width: (value) => checkRange('width', value, WIDTHS, 'a whole number of pixels', Number.isInteger),
  cut: (value) => checkRange('cut', value, { least: 0, most: 1 }, 'the share of the depth to cut away'),
  view: (value) => directionOf(typeof value === 'string' ? value : ''),
  voxelSize: (value) => checkRange('voxelSize', value, VOXEL_SIZES, 'a length in ångström'),
  channels: (value) => checkChoice('/channels', 'channels', String(value), ['ingredients', 'regions']),
};

export const FORMAT_OPTIONS = Object.keys(CHECKS);

/** Throws unless each option that is given is one of those that the format has, and in range. */
export function checkFormatOptions(options: FormatOptions, format: string, known: string[] = []): void {
  const given: Record<string, unknown> = { ...options };
  for (const [name, check] of Object.entries(CHECKS)) {
    if (given[name] === undefined) continue;
    if (!known.includes(name)) throw invalid(`The ${format} format has no option "${name}".`, `/${name}`);
    check(given[name]);
  }
}

function checkRange(
  name: string,
  value: unknown,
  { least, most }: { least: number; most: number },
  meaning: string,
  isOfKind = Number.isFinite,
): void {
  if (typeof value === 'number' && isOfKind(value) && value >= least && value <= most) return;
  throw invalid(`"${name}" is ${meaning}, from ${least} to ${most.toLocaleString('en')}.`, `/${name}`);
}
