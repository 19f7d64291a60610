import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  pickedCompletion,
  startCompletion,
} from '@codemirror/autocomplete';
import type { SchemaNode } from '../../../input/conform.js';
import { getJson } from '../../service/client.js';
import { type DocumentRole, draft } from '../draft.js';
import { formatOf } from '../table/rows.js';
import { suggestionsAt } from './suggestions.js';

let recipeSchema: SchemaNode | undefined;

/** CodeMirror's source of completions for a document. */
export async function complete(
  role: DocumentRole,
  { state, pos, explicit }: CompletionContext,
): Promise<CompletionResult | null> {
  const { recipe, assets } = draft.value;
  if (role === 'recipe' && formatOf(recipe.text) === 'other') return null;
  recipeSchema ??= await getJson<SchemaNode>('recipes/schema');
  const { from, to, suggestions } = suggestionsAt(state.doc.toString(), pos, {
    schema: role === 'recipe' ? recipeSchema : (recipeSchema.properties?.options ?? {}),
    recipe: recipe.text,
    assets: assets.map(({ name }) => name),
  });
  if (from === pos && !explicit) return null;
  const options = suggestions.map(
    ({ label, description, before, after }): Completion => ({
      label,
      detail: description,
      apply(view, completion) {
        view.dispatch({
          changes: { from, to, insert: before + after },
          selection: { anchor: from + before.length },
          annotations: pickedCompletion.of(completion),
        });
        // The key's values follow at once.
        if (after === '"') startCompletion(view);
      },
    }),
  );
  return { from: from < pos && state.sliceDoc(from, from + 1) === '"' ? from + 1 : from, options };
}
