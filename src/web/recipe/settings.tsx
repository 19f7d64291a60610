import { type ParseError, parse } from 'jsonc-parser';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { isObject } from '../../input/json.js';
import type { Config } from '../../recipe/schema/config.js';
import { draft, edit } from './draft.js';
import { setValue } from './json/edit.js';

/** `undefined` removes the key. */
function setOption(key: keyof Config, value: unknown): void {
  edit('config', setValue(draft.value.config.text, [key], value));
}

/** A view of three keys of the config, so that what is shown is what is sent. */
export function Settings(): JSX.Element {
  const { recipe, config } = draft.value;
  const syntaxErrors: ParseError[] = [];
  const given: Config =
    parse(config.text, syntaxErrors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const defaults = useMemo((): Config => {
    const { options, randomness_seed } = parse(recipe.text) ?? {};
    return { ...options, ...(randomness_seed != null && { randomness_seed }) };
  }, [recipe.text]);

  const numberField = (
    key: 'randomness_seed' | 'number_of_packings',
    label: string,
    least: number,
    fallback: string,
  ): JSX.Element => (
    <label class="field">
      {label}
      <input
        type="number"
        min={least}
        max={Number.MAX_SAFE_INTEGER}
        value={Array.isArray(given[key]) ? '' : (given[key] ?? '')}
        placeholder={String(given[key] ?? defaults[key] ?? fallback)}
        onInput={({ currentTarget: { value } }) => setOption(key, value === '' ? undefined : Number(value))}
      />
    </label>
  );

  return (
    <fieldset class="settings" disabled={syntaxErrors.length > 0 || !isObject(given)}>
      {numberField('randomness_seed', 'Seed', 0, 'random')}
      {numberField('number_of_packings', 'Replicates', 1, '1')}
      <label class="check" title="Move placed bodies to make room for the rest">
        <input
          type="checkbox"
          checked={given.densify ?? defaults.densify ?? false}
          onChange={({ currentTarget: { checked } }) =>
            setOption('densify', checked === Boolean(defaults.densify) ? undefined : checked)
          }
        />
        Densify
      </label>
    </fieldset>
  );
}
