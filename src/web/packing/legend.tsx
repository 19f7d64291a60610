import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../shell/format.js';
import type { Member } from '../viewer/model.js';
import { type Colouring, placeOf } from './colours.js';
import type { LegendState } from './picture.js';

/** A longer legend gets a filter. */
const SHORT_LEGEND = 12;

interface LegendProps extends LegendState {
  onChange(hidden: ReadonlySet<number>): void;
  onColouring(colouring: Colouring): void;
}

export function Legend({
  members,
  hidden,
  colours,
  colouring,
  onChange,
  onColouring,
}: LegendProps): JSX.Element {
  const [filter, setFilter] = useState('');
  const matches = members.filter(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()));
  const places = [...new Set(matches.map(placeOf))];

  function show(some: Member[], isShown: boolean): void {
    const next = new Set(hidden);
    for (const { index } of some) next[isShown ? 'delete' : 'add'](index);
    onChange(next);
  }

  /** Membranes stay as they are, to show where it lies. */
  function isolate(only: Member): void {
    const others = members.filter(
      (member) => member !== only && (member.kind === 'ingredient' || hidden.has(member.index)),
    );
    onChange(new Set(others.map(({ index }) => index)));
  }

  return (
    <section class="legend" aria-label="Legend">
      <div class="colouring row apart">
        <h2>Colour by</h2>
        <div class="segments">
          {(['ingredient', 'region'] as const).map((choice) => (
            <button
              key={choice}
              type="button"
              aria-pressed={choice === colouring}
              onClick={() => onColouring(choice)}
            >
              {choice}
            </button>
          ))}
        </div>
      </div>
      <div class="row apart">
        <h2>Placed / requested</h2>
        <button type="button" class="link" onClick={() => onChange(new Set())}>
          Show all
        </button>
      </div>
      {members.length > SHORT_LEGEND && (
        <input
          type="search"
          aria-label="Filter by name"
          placeholder={`Filter ${count(members.length)} names`}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      )}
      <div class="groups">
        {matches.length === 0 && <p class="muted">Nothing to list.</p>}
        {places.map((place) => {
          const group = matches.filter((member) => placeOf(member) === place);
          const shown = group.filter(({ index }) => !hidden.has(index)).length;
          return (
            <ul key={place}>
              <li class="group">
                <label>
                  <input
                    type="checkbox"
                    checked={shown === group.length}
                    indeterminate={shown > 0 && shown < group.length}
                    onChange={({ currentTarget }) => show(group, currentTarget.checked)}
                  />
                  <span class="name">{place}</span>
                </label>
              </li>
              {group.map((member) => {
                const { index, name, placed, requested } = member;
                return (
                  <li key={index}>
                    <label title={name}>
                      <input
                        type="checkbox"
                        class={`swatch ${member.kind}`}
                        style={{ '--own': `color(srgb ${colours[index].join(' ')})` }}
                        checked={!hidden.has(index)}
                        onChange={({ currentTarget }) => show([member], currentTarget.checked)}
                      />
                      <span class="name">{name}</span>
                      <span class={placed < requested ? 'tally short' : 'tally'}>
                        {count(placed)} <span class="muted">/ {count(requested)}</span>
                      </span>
                    </label>
                    <button
                      type="button"
                      class="link only"
                      aria-label={`Show only ${name}`}
                      onClick={() => isolate(member)}
                    >
                      only
                    </button>
                  </li>
                );
              })}
            </ul>
          );
        })}
      </div>
    </section>
  );
}
