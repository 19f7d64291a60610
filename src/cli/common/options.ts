import { type Command, InvalidArgumentError, Option } from 'commander';
import { type CompartmentFlag, compartmentFlag } from './compartment-flag.js';
import { commaList, wholeNumber } from './value-parsers.js';

export interface ServerOptions {
  server?: URL;
  apiKey?: string;
}

export interface RecipeOptions extends ServerOptions {
  recipe?: string;
  config?: string;
  assets?: string[];
  assetHosts?: string[];
  seed?: number;
  replicates?: number;
  densify?: boolean;
  meshTransforms?: boolean;
  compartment?: CompartmentFlag[];
}

export function withServerOptions(command: Command): Command {
  return command
    .optionsGroup('Service:')
    .option('--server <url>', 'have this mesopack service do the work', serverUrl)
    .addOption(new Option('--api-key <key>', 'its bearer key').env('MESOPACK_API_KEY'))
    .hook('preAction', () => {
      if (command.getOptionValueSource('apiKey') === 'cli' && !command.opts().server)
        throw new Error('--api-key needs --server.');
    });
}

export function withRecipeOptions(command: Command): Command {
  return command
    .argument(
      '[recipe]',
      'a recipe (JSON, XML or a table), its folder, a zip of that, or - for standard input',
    )
    .optionsGroup('Input:')
    .option('-r, --recipe <path>', 'the recipe, as cellPACK takes it')
    .option('-c, --config <file>', 'a packing config')
    .option(
      '-a, --assets <path>',
      'a folder to search for assets, an asset or a zip; may be repeated',
      repeated,
    )
    .addOption(
      new Option('--asset-hosts <hosts>', 'comma-separated hosts from which assets may be fetched')
        .env('MESOPACK_ASSET_HOSTS')
        .argParser(commaList),
    )
    .optionsGroup('Settings, which override the config and the recipe:')
    .option(
      '-s, --seed <number>',
      'makes the packing repeatable (default: drawn and reported)',
      wholeNumber(0),
    )
    .option('-n, --replicates <count>', 'how many packings, with seeds counting up', wholeNumber(1))
    .option(
      '--compartment <name=shape>',
      'a radius or a mesh file, then perhaps ",lipids", as in cell=300,lipids; may be repeated',
      compartmentFlag,
    )
    .option('--mesh-transforms', "apply the transforms in a COLLADA file's scene")
    .option('--densify', 'move placed bodies to make room for the rest')
    .option('--no-densify', 'do not, even if the recipe or the config asks for it');
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function serverUrl(text: string): URL {
  const address = text.includes('://') ? text : `http://${text}`;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search)
    throw new InvalidArgumentError('Expected a URL such as http://localhost:3000.');
  // Routes go below any path that a proxy adds.
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  return url;
}
