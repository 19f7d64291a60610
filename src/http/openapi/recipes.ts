import { publishedSchema } from '../../recipe/schema/recipe.js';
import { reference } from './references.js';

/** The published schema of recipes, with its large parts under names of their own. */
export function recipeComponents(): Record<string, object> {
  const { $schema: _, ...recipe } = JSON.parse(JSON.stringify(publishedSchema()));
  const { options, objects, composition } = recipe.properties;
  const entry = composition.additionalProperties;
  const { regions } = entry.properties;
  const components = {
    Recipe: recipe,
    Config: { ...options, type: 'object', description: 'A packing config' },
    RecipeObject: objects.additionalProperties,
    CompositionEntry: entry,
    RegionContents: regions.additionalProperties,
  };
  recipe.properties.options = {
    anyOf: [reference('Config'), { type: 'null' }],
    description: options.description,
  };
  objects.additionalProperties = reference('RecipeObject');
  composition.additionalProperties = reference('CompositionEntry');
  for (const name of Object.keys(regions.properties)) regions.properties[name] = reference('RegionContents');
  // Any other name is a misspelling.
  regions.additionalProperties = false;
  return components;
}

export const RecipeBody = {
  description: 'A recipe, alone or with a config. Send one in an older format as a file.',
  anyOf: [
    reference('Recipe'),
    {
      type: 'object',
      required: ['recipe'],
      properties: { recipe: reference('Recipe'), config: reference('Config') },
    },
  ],
};
