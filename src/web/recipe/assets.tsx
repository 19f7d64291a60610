import type { JSX } from 'preact';
import { figure } from '../shell/format.js';
import { IconButton } from '../shell/icon.js';
import { draft } from './draft.js';

export function Assets(): JSX.Element {
  const { assets } = draft.value;
  function remove(name: string): void {
    draft.value = { ...draft.value, assets: assets.filter((asset) => asset.name !== name) };
  }
  return (
    <ul class="assets">
      {assets.length === 0 && (
        <li class="muted">Drop the structures, meshes and sphere trees that the recipe names.</li>
      )}
      {assets.map(({ name, content }) => (
        <li key={name} class="row">
          <span class="name">{name}</span>
          <span class="muted">{figure(content.size / 1000)} kB</span>
          <IconButton icon="close" label={`Remove ${name}`} onClick={() => remove(name)} />
        </li>
      ))}
    </ul>
  );
}
