#!/usr/bin/env node
import { Command } from 'commander';
import { VERSION } from '../version.js';
import { EXIT_CODES_HELP, reportFailure } from './common/failure.js';

/** Only the command that is named gets loaded: the service alone would add half a second to every start. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<Command>]> = {
  pack: ['Pack a cellPACK recipe', async () => (await import('./pack/command.js')).packCommand()],
  validate: [
    'Check a recipe without packing it',
    async () => (await import('./validate/command.js')).validateCommand(),
  ],
  migrate: [
    'Rewrite a recipe in format 2.1',
    async () => (await import('./migrate/command.js')).migrateCommand(),
  ],
  reactions: [
    'Analyse, sample and apply the reactions in a KIMMDY CSV',
    async () => (await import('./reactions/command.js')).reactionsCommand(),
  ],
  serve: [
    'Run the service and its web page',
    async () => (await import('./serve/command.js')).serveCommand(),
  ],
};

const HELP = `
Examples:
  mesopack pack recipe.json --seed 7 --format json,glb
  mesopack reactions recipes.csv -o rates.png
  mesopack help pack
${EXIT_CODES_HELP}`;

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') reportFailure(error);
});

const program = new Command('mesopack')
  .description('Packs cellPACK recipes, and analyses and applies KIMMDY reactions')
  .version(VERSION)
  .addHelpText('after', HELP);
const named = process.argv.slice(2).find((word) => Object.hasOwn(COMMANDS, word));
for (const [name, [summary, load]] of Object.entries(COMMANDS))
  program.addCommand((name === named ? await load() : new Command(name)).summary(summary));

let wantsJson = false;
program.hook('preAction', (_, command) => {
  wantsJson = command.opts().json === true;
});

try {
  await program.parseAsync();
} catch (error) {
  reportFailure(error, wantsJson);
  // A service that failed to start may hold handles open. What has been printed gets out first.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}
