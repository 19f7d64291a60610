import { type Bounds, centreOf, diagonalOf, unit, unitAlong, vector } from '../../geometry/vector.js';
import { pointer } from '../../input/fault.js';
import type { JsonObject } from '../../input/json.js';
import type { Reporter } from '../../input/reporter.js';
import { suggester } from '../../input/suggest.js';
import { type Located, presentEntries } from '../document.js';
import { EXTERIOR, type Gradient, type GradientSource } from '../plan.js';
import type { GradientFields, modeSettings, PackingRecipe } from '../schema/recipe.js';
import type { Listing } from './composition.js';
import type { Spec } from './inherit.js';

export interface GradientMix {
  gradients: Gradient[];
  pick: NonNullable<GradientFields['pick_mode']>;
}

const EXPONENTS = { linear: 1, square: 2, cube: 3 };
const DEFAULT_GBLOB = 4;
/** Beyond this, the weight underflows in most of the box. */
const MOST_GBLOB = 50;
const MODES_THAT_USE: Record<keyof typeof modeSettings, string[]> = {
  direction: ['vector'],
  center: ['vector', 'radial'],
  radius: ['radial'],
  object: ['surface'],
  scale_to_next_surface: ['surface'],
};

/** By key, or by index if they are a list. */
export function gradientEntries({ gradients }: PackingRecipe): [string, GradientFields][] {
  return Array.isArray(gradients) ? Object.entries(gradients) : presentEntries(gradients);
}

/** The recipe's gradients. One is checked in full when an ingredient uses it. */
export class Gradients {
  private readonly written = new Map<string, { fields: GradientFields; path: string }>();
  private readonly reporter: Reporter;
  private readonly box: Bounds;
  private readonly listings: Listing[];
  private readonly suggestGradient = suggester(() => this.written.keys());
  private readonly suggestCompartment = suggester(() =>
    this.listings.filter(({ isCompartment }) => isCompartment).map(({ name }) => name),
  );

  constructor({ value: recipe, reporter }: Located<PackingRecipe>, box: Bounds, listings: Listing[]) {
    this.reporter = reporter;
    this.box = box;
    this.listings = listings;
    for (const [key, fields] of gradientEntries(recipe)) {
      const path = pointer('/gradients', key);
      const name = Array.isArray(recipe.gradients) ? fields.name : key;
      if (name === undefined) reporter.error(`${path}/name`, 'A gradient in a list needs a "name".');
      else if (this.written.has(name))
        reporter.error(`${path}/name`, `"${name}" already names another gradient.`);
      else this.written.set(name, { fields, path });
    }
  }

  mixOf(spec: Spec): GradientMix {
    const { gradient = [], gradient_weights: weights } = spec.fields;
    const names = [gradient].flat();
    const shares = names.map((name, index) =>
      weights ? (Array.isArray(weights) ? weights[index] : weights[name]) : 1,
    );
    const total = shares.reduce((sum: number, share) => sum + (share ?? 0), 0);
    if (weights && (shares.includes(undefined) || Object.keys(weights).length !== names.length)) {
      spec.error('gradient_weights', `Needs one weight for each gradient: ${names.join(', ')}.`);
    } else if (names.length > 0 && total === 0) {
      spec.error('gradient_weights', 'At least one weight must be above 0.');
    }
    const gradients = names.flatMap((name, index) => {
      const resolved = this.resolve(
        name,
        typeof gradient === 'string' ? spec.pathOf('gradient') : spec.pathOf('gradient', index),
      );
      const share = shares[index];
      return resolved && share ? [{ ...resolved, share: share / total }] : [];
    });
    // A mix is always drawn from in proportion.
    return {
      gradients,
      pick: (names.length === 1 && this.written.get(names[0])?.fields.pick_mode) || 'linear',
    };
  }

  private resolve(name: string, usedAt: string): Omit<Gradient, 'share'> | undefined {
    const { reporter } = this;
    const found = this.written.get(name);
    if (!found) {
      if (reporter.wasDiscarded(pointer('/gradients', name))) return undefined;
      reporter.error(usedAt, `There is no gradient "${name}".${this.suggestGradient(name)}`);
      return undefined;
    }
    const { fields, path } = found;
    const from = this.source(fields, `${path}/mode_settings`);
    const falloff = this.falloff(fields, path);
    const { invert, reversed = false } = fields;
    const flipsWeight = invert === true || invert === 'weight';
    return (
      from &&
      falloff && { name, from, falloff, flipsDistance: reversed !== (invert === 'distance'), flipsWeight }
    );
  }

  private source(
    { mode = 'X', mode_settings: settings = {} }: GradientFields,
    path: string,
  ): GradientSource | undefined {
    for (const [key, modes] of Object.entries(MODES_THAT_USE)) {
      if (settings[key as keyof typeof modeSettings] && !modes.includes(mode))
        this.reporter.warn(`${path}/${key}`, `No effect: the "mode" is ${mode}, not ${modes.join(' or ')}.`);
    }
    const { center = centreOf(this.box), radius } = settings;
    const point = vector(center);
    const normal = unit(settings.direction);
    if (mode === 'uniform') return { kind: 'uniform' };
    if (mode === 'radial') return { kind: 'point', point, radius: radius ?? diagonalOf(this.box) };
    if (mode === 'surface')
      return this.membrane(settings.object, settings.scale_to_next_surface ?? false, path);
    if (mode !== 'vector') {
      const along = 'xyz'.indexOf(mode.toLowerCase());
      return { kind: 'plane', point: vector(this.box[0]), normal: unitAlong(along) };
    }
    if (normal) return { kind: 'plane', point, normal };
    this.reporter.error(`${path}/direction`, 'A vector gradient needs a "direction" that is not zero.');
    return undefined;
  }

  private membrane(name: string | undefined, scaled: boolean, path: string): GradientSource | undefined {
    const compartments = this.listings.filter((listing) => listing.isCompartment);
    const byKey = compartments.filter(
      (listing) => listing.name === name || (name !== undefined && listing.id === name),
    );
    const matches = byKey.length > 0 ? byKey : compartments.filter((listing) => listing.object === name);
    if (name === undefined) {
      this.reporter.error(
        `${path}/object`,
        'A surface gradient needs an "object": the key of a compartment.',
      );
    } else if (matches.length === 0) {
      const hint = this.suggestCompartment(name);
      this.reporter.error(`${path}/object`, `There is no compartment "${name}".${hint}`);
    } else if (matches.length > 1) {
      this.reporter.error(
        `${path}/object`,
        `"${name}" is listed ${matches.length} times. Give each its own key, or one a count.`,
      );
    } else if (scaled && matches[0].host === EXTERIOR) {
      this.reporter.error(
        `${path}/scale_to_next_surface`,
        `"${name}" lies in no other compartment, so there is no next surface.`,
      );
    } else {
      return { kind: 'membrane', member: this.listings.indexOf(matches[0]), scaled };
    }
    return undefined;
  }

  private gaussian(
    mode: 'gauss' | 'half-gauss',
    fields: GradientFields,
    path: string,
  ): Gradient['falloff'] | undefined {
    const { gblob = DEFAULT_GBLOB }: JsonObject = fields.mode_settings ?? {};
    const sharpness = typeof gblob === 'object' ? Number.NaN : Number(gblob);
    if (sharpness > 0 && sharpness <= MOST_GBLOB)
      return mode === 'gauss'
        ? { kind: 'gauss', peak: 0.5, sharpness }
        : { kind: 'gauss', peak: 0, sharpness: sharpness / 2 };
    this.reporter.error(
      `${path}/mode_settings/gblob`,
      `Expected a number above 0, and at most ${MOST_GBLOB}.`,
    );
    return undefined;
  }

  private falloff(fields: GradientFields, gradientPath: string): Gradient['falloff'] | undefined {
    const path = `${gradientPath}/weight_mode_settings`;
    const { weight_mode: mode = 'linear', weight_mode_settings: settings = {} } = fields;
    const needed = mode === 'power' ? 'power' : mode === 'exponential' ? 'decay_length' : undefined;
    for (const key of ['power', 'decay_length'] as const) {
      if (key !== needed && settings[key] !== undefined)
        this.reporter.warn(`${path}/${key}`, `No effect: the weight mode is ${mode}.`);
    }
    if (mode === 'gauss' || mode === 'half-gauss') return this.gaussian(mode, fields, gradientPath);
    if (mode !== 'power' && mode !== 'exponential') return { kind: 'power', exponent: EXPONENTS[mode] };
    const value = mode === 'power' ? settings.power : settings.decay_length;
    if (value !== undefined)
      return mode === 'power' ? { kind: 'power', exponent: value } : { kind: 'exponential', decay: value };
    this.reporter.error(
      `${path}/${needed}`,
      `The weight mode ${mode} needs "${needed}" in "weight_mode_settings".`,
    );
    return undefined;
  }
}
