import { Command } from 'commander';
import { InputError } from '../../input/fault.js';
import type { Validation } from '../../library/types.js';
import { EXIT, EXIT_CODES_HELP, locatingFaults } from '../common/failure.js';
import { type RecipeOptions, withRecipeOptions, withServerOptions } from '../common/options.js';
import { grouped, print, printFaults, printJson, table } from '../common/terminal.js';

const HELP = `
Examples:
  mesopack validate recipe.json
  mesopack validate -r recipe.json -c config.json --json
${EXIT_CODES_HELP}`;

export function validateCommand(): Command {
  const command = withRecipeOptions(new Command('validate'))
    .description('List every fault in a recipe, or else the counts that it asks for. Nothing is packed.')
    .optionsGroup('Output:')
    .option('--json', 'print {valid, errors, warnings, compartments, ingredients}');
  return withServerOptions(command).addHelpText('after', HELP).action(validate);
}

async function validate(
  path: string | undefined,
  options: RecipeOptions & { json?: boolean },
): Promise<void> {
  const validation = await check(path, options).catch((error): Validation => {
    if (!(error instanceof InputError)) throw error;
    return { valid: false, errors: error.faults, warnings: [], compartments: [], ingredients: [] };
  });
  printFaults('warning', validation.warnings);
  printFaults('error', validation.errors);
  if (options.json) printJson(validation);
  else if (validation.valid) print(describe(validation));
  if (!validation.valid) process.exitCode = EXIT.refused;
}

async function check(path: string | undefined, options: RecipeOptions): Promise<Validation> {
  const { openRecipe } = await import('../recipe/source.js');
  const { validateRecipe } = await import('../recipe/reading.js');
  const source = await openRecipe(path, options);
  const found = await locatingFaults(source.locate, () => validateRecipe(source, options));
  return { ...found, errors: found.errors.map(source.locate), warnings: found.warnings.map(source.locate) };
}

function describe({ compartments, ingredients }: Validation): string[] {
  const rows = [...compartments, ...ingredients].map(({ name, type, compartment, region, requested }) => [
    name,
    type,
    compartment,
    region,
    grouped(requested),
  ]);
  const total = ingredients.reduce((sum, { requested }) => sum + requested, 0);
  return [
    ...table('llllr', [['name', 'type', 'compartment', 'region', 'requested'], ...rows]),
    '',
    `The recipe is valid. Bodies requested, compartments aside: ${grouped(total)}.`,
  ];
}
