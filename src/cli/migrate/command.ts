import { Command } from 'commander';
import { EXIT_CODES_HELP, locatingFaults } from '../common/failure.js';
import { checkOutput, STANDARD_STREAM, save } from '../common/files.js';
import { type RecipeOptions, withRecipeOptions, withServerOptions } from '../common/options.js';
import { printable, printFaults, printJson } from '../common/terminal.js';

type MigrateOptions = RecipeOptions & { output?: string; json?: boolean };

const HELP = `
Examples:
  mesopack migrate old.json -o new.json
  mesopack migrate -r old.json -c config.json > new.json
${EXIT_CODES_HELP}`;

export function migrateCommand(): Command {
  const command = withRecipeOptions(new Command('migrate'))
    .description('Rewrite a recipe in format 2.1, with its includes, and any config as its options.')
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'where to write it (default: standard output)')
    .option('--json', 'print {recipe, warnings}');
  return withServerOptions(command).addHelpText('after', HELP).action(migrate);
}

async function migrate(path: string | undefined, options: MigrateOptions): Promise<void> {
  const { openRecipe } = await import('../recipe/source.js');
  const { migrateRecipe } = await import('../recipe/reading.js');
  const { output = STANDARD_STREAM, json } = options;
  const source = await openRecipe(path, options);
  const migrated = await locatingFaults(source.locate, () => migrateRecipe(source, options));
  const warnings = migrated.warnings.map(source.locate);
  printFaults('warning', warnings);
  if (!json || output !== STANDARD_STREAM) {
    await checkOutput(output, source.paths());
    await save(output, [Buffer.from(layOut(migrated.recipe))]);
  }
  if (json) printJson({ recipe: migrated.recipe, warnings });
}

/** Indented, with each list of numbers on one line. */
function layOut(recipe: object): string {
  return JSON.stringify(recipe, null, 2)
    .replace(/\[\n([-+\de.,\s]+)\]/g, (_, numbers: string) => `[${numbers.trim().split(/\s+/).join(' ')}]`)
    .split('\n')
    .map((line) => `${printable(line)}\n`)
    .join('');
}
