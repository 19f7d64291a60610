import { type Fault, InputError } from '../../input/fault.js';
import { JsonDocument } from '../../input/json.js';
import { dialectOf } from '../../recipe/classify.js';
import type { Validation } from '../../tasks/packing/public-types.js';
import { post, Refusal } from '../service/client.js';
import { type Draft, formOf, hasConfig, type TextFile } from './draft.js';

export interface Finding extends Fault {
  level: 'error' | 'warning';
}

export interface Verdict {
  findings: Finding[];
  /** Absent when there is an error. */
  ingredients?: Validation['ingredients'];
}

/** Other refusals, such as a rate limit, say nothing about it. */
const ABOUT_THE_RECIPE = [400, 413, 422];

/** Each check uploads every asset, so a draft that has passed is not checked again to be packed. */
const passed = new WeakSet<Draft>();

export const hasPassed = (draft: Draft): boolean => passed.has(draft);

export async function check(draft: Draft, signal?: AbortSignal): Promise<Verdict> {
  // Half-typed JSON is not worth uploading the assets for.
  const syntaxErrors = [draft.recipe, ...[draft.config].filter(hasConfig)].flatMap(syntaxFaults);
  if (syntaxErrors.length > 0) return { findings: marked(syntaxErrors, 'error') };
  try {
    const { valid, errors, warnings, ingredients } = await post<Validation>(
      'recipes/validate',
      formOf(draft),
      signal,
    );
    const findings = [...marked(errors, 'error'), ...marked(warnings, 'warning')];
    if (valid) passed.add(draft);
    return valid ? { findings, ingredients } : { findings };
  } catch (error) {
    if (error instanceof Refusal && ABOUT_THE_RECIPE.includes(error.status))
      return { findings: marked(error.faults, 'error') };
    throw error;
  }
}

export function marked(faults: Fault[], level: Finding['level']): Finding[] {
  return faults.map((fault) => ({ ...fault, level }));
}

function syntaxFaults({ name, text }: TextFile): Fault[] {
  const bytes = new TextEncoder().encode(text);
  try {
    if (dialectOf(bytes) === 'json') new JsonDocument(bytes, name);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.faults;
    throw error;
  }
}
