import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Example } from '../../http/examples.js';
import { openExample, packDraft } from '../recipe/open.js';
import { getJson } from '../service/client.js';
import { attempt } from './notice.js';

export function useExamples(): Example[] {
  const [examples, setExamples] = useState<Example[]>([]);
  useEffect(() => {
    attempt(async () => setExamples(await getJson('examples/index.json')));
  }, []);
  return examples;
}

export function Welcome({ examples }: { examples: Example[] }): JSX.Element {
  return (
    <section class="welcome" aria-label="Examples">
      <h1>Pack a cell, without one overlap</h1>
      <p class="muted">
        Try an example, or drop your own files anywhere: structures, a table of ingredients, a cellPACK recipe
        with its assets, or a KIMMDY reaction CSV. The <a href="manual/">manual</a> has the rest.
      </p>
      <ul class="cards">
        {examples.map((example) => (
          <li key={example.files[0]}>
            <Card {...example} />
          </li>
        ))}
      </ul>
    </section>
  );
}

function Card(example: Example): JSX.Element {
  const { kind, name, description, preview } = example;
  async function run(): Promise<void> {
    await openExample(example);
    if (kind === 'recipe') await packDraft();
  }
  return (
    <button type="button" class="card" onClick={() => attempt(run)}>
      <img src={preview ? `examples/${preview}` : 'assets/icon.svg'} alt="" />
      <strong>{name}</strong>
      <span class="muted">{description}</span>
    </button>
  );
}
