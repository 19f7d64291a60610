import { basename } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { Fault } from '../../input/fault.js';
import { APPLY_FORMATS } from '../../reactions/apply/formats.js';
import { ANALYSIS_FORMATS } from '../../reactions/formats.js';
import { KMC_ALGORITHMS, type KmcOptions } from '../../reactions/kmc.js';
import type { PlotOptions } from '../../reactions/plot/style.js';
import { EXIT_CODES_HELP, locatingFaults } from '../common/failure.js';
import { checkOutput, labelOf, readInput, STANDARD_STREAM } from '../common/files.js';
import { interruptible } from '../common/interrupt.js';
import { type ServerOptions, withServerOptions } from '../common/options.js';
import { printFaults, printJson } from '../common/terminal.js';
import { finiteNumber, wholeNumber } from '../common/value-parsers.js';
import { type ApplyOptions, apply } from './apply.js';
import type { AnalysedReactions } from './backend.js';
import { analyseLocally } from './local.js';
import { formatOf, type Printing, printResult, saveAll } from './output.js';
import { describeAnalysis, describeKmcStep } from './print.js';

type AnalyseOptions = Printing & PlotOptions & { top: number };

const HELP = `
Examples:
  mesopack reactions recipes.csv -o rates.png
  mesopack reactions select recipes.csv --algorithm extrande --seed 7
  mesopack reactions apply recipes.csv -p topol.top -c npt.gro -o product.zip
  mesopack reactions apply recipes.csv -p topol.top -c npt.gro -o product.zip --relax
${EXIT_CODES_HELP}`;

export function reactionsCommand(): Command {
  const command = new Command('reactions')
    .description('Analyse, sample and apply the reactions in a KIMMDY CSV')
    .addHelpText('after', HELP);
  const subcommand = (name: string, description: string): Command =>
    command
      .command(name, { isDefault: name === 'analyse' })
      .description(description)
      .argument('<csv>', 'the reaction CSV, plain or gzipped, or - for standard input');

  subcommand('analyse', 'List the likeliest reactions, and write plots or the aggregated CSV (the default)')
    .alias('analyze')
    .option('--top <count>', 'how many reactions to list', wholeNumber(1), 20)
    .option('--json', 'print the whole result as JSON')
    .addOption(outputOption(ANALYSIS_FORMATS))
    .option(
      '--highlight-reaction <index>',
      'in a plot, the reaction to highlight (default: the picked one)',
      wholeNumber(0),
    )
    .option('--highlight-time <ps>', 'in a plot, the time to mark', finiteNumber)
    .action(onReactions(analyse));

  subcommand('windows', 'Print the rates in each time window, as JSON')
    .option('--offset <index>', 'the first window', wholeNumber(0), 0)
    .option('--limit <count>', 'how many windows (default: up to 100)', wholeNumber(1))
    .action(onReactions(async (reactions, page: object) => printJson(await reactions.windows(page))));

  subcommand('select', 'Draw one kinetic Monte Carlo step')
    .addOption(new Option('--algorithm <name>', 'the selector').choices(KMC_ALGORITHMS).default('rfkmc'))
    .option('--seed <number>', 'makes the draw repeatable (default: drawn and reported)', wholeNumber(0))
    .option('--tau-scale <factor>', 'stretches the waiting times of extrande and extrande_mod', finiteNumber)
    .option('--count <number>', 'the most reactions that multi_rfkmc draws', wholeNumber(1))
    .option('--json', 'print the step as JSON')
    .action(onReactions(select));

  subcommand('apply', 'Apply a reaction to a GROMACS system; without --output, only say what would change')
    .requiredOption('-p, --topology <file>', 'the .top file')
    .requiredOption('-c, --coordinates <file>', 'the .gro file')
    .option(
      '-I, --include <paths...>',
      'more folders to search for includes; or the files themselves, or a zip of them',
    )
    .option('--reaction <index>', 'which reaction (default: the picked one)', wholeNumber(0))
    .option('--time <ps>', 'when it starts (default: at its highest rate)', finiteNumber)
    .option('--relax', 'relax the product with the gmx on PATH, and write the relaxed coordinates')
    .option('--json', 'print the changes as JSON')
    .addOption(outputOption(APPLY_FORMATS))
    .action(onReactions(apply));

  for (const each of command.commands) withServerOptions(each);
  return command;
}

async function analyse(reactions: AnalysedReactions, options: AnalyseOptions): Promise<void> {
  const { json, top, output = [], ...highlights } = options;
  if (Object.keys(highlights).length > 0 && !output.some((path) => ANALYSIS_FORMATS[formatOf(path)].options))
    throw new Error('A highlight needs a plot: add --output with a .svg or .png file.');
  await saveAll(reactions, output, highlights);
  await printResult(reactions, json, (text) => describeAnalysis(JSON.parse(text), top));
}

async function select(
  reactions: AnalysedReactions,
  { json, ...options }: Printing & KmcOptions,
): Promise<void> {
  const step = await reactions.select(options);
  printFaults('warning', step.warnings ?? []);
  if (json) printJson(step);
  else await printResult(reactions, false, (text) => describeKmcStep(step, JSON.parse(text)));
}

/** Makes an action that is handed the CSV as this process or a service has analysed it. */
function onReactions<Options extends object>(
  act: (reactions: AnalysedReactions, options: Options) => Promise<void>,
): (csv: string, options: Options & ServerOptions) => Promise<void> {
  return async (csv, { server, apiKey, ...options }) => {
    const { output = [], topology = [], coordinates = [], include = [] } = options as Partial<ApplyOptions>;
    for (const path of output) await checkOutput(path, [csv, topology, coordinates, include].flat());
    const file = { name: csv === STANDARD_STREAM ? 'reactions' : basename(csv), bytes: await readInput(csv) };
    const inCsv = (fault: Fault): Fault => ({ ...fault, file: labelOf(csv) });

    async function actOn(analyseCsv: () => Promise<AnalysedReactions>): Promise<void> {
      const reactions = await locatingFaults(inCsv, analyseCsv);
      printFaults('warning', reactions.warnings.map(inCsv));
      await act(reactions, options as Options);
    }

    if (!server) return actOn(() => analyseLocally(file.bytes));
    const { analyseRemotely } = await import('../remote/reactions.js');
    const { ServiceClient } = await import('../remote/service-client.js');
    return interruptible((signal) =>
      actOn(() => analyseRemotely(new ServiceClient(server, apiKey, signal), file)),
    );
  };
}

function outputOption(formats: object): Option {
  const names = Object.keys(formats);
  const endings = names.map((name) => `.${name}`).join(', ');
  return new Option(
    '-o, --output <file>',
    `write a file, in the format its name ends in: ${endings}; may be repeated`,
  ).argParser((path: string, earlier: string[] = []) => {
    if (!names.includes(formatOf(path)))
      throw new InvalidArgumentError(`Its name must end in one of ${endings}.`);
    return [...earlier, path];
  });
}
