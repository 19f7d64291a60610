import type { JSX } from 'preact';

/** The symbols of `nameOfSteps`. Each is explained only if a name has it. */
const SYMBOLS: [pattern: RegExp, example: string, meaning: string][] = [
  [/\d⚡\d/, '8⚡9', 'breaks the bond between atoms 8 and 9'],
  [/\d➡\d/, '8➡9', 'binds atom 8 to atom 9'],
  [/\d➡(?!\d)/, '8➡', 'moves atom 8 to a new place'],
  [/ f( |$)/, 'f', 'changes the topology by a function'],
  [/^DeferredRecipeSteps/, 'DeferredRecipeSteps', 'are worked out only once the reaction is chosen'],
];

export function StepKey({ names }: { names: string[] }): JSX.Element {
  return (
    <ul class="step-key muted" aria-label="Key to the steps">
      {SYMBOLS.filter(([pattern]) => names.some((name) => pattern.test(name))).map(([, example, meaning]) => (
        <li key={example}>
          <strong>{example}</strong> {meaning}
        </li>
      ))}
      <li>Names count atoms from 1, as the topology does; VMD selections count from 0.</li>
    </ul>
  );
}
