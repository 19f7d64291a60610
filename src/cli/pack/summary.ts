import type { Fault } from '../../input/fault.js';
import { STANDARD_STREAM } from '../common/files.js';
import { grouped, table } from '../common/terminal.js';
import type { Packed, Tally } from './backend.js';
import type { Output } from './outputs.js';

type Totals = Pick<Tally, 'requested' | 'placed'>;

/** What `--json` prints. Counts are sums over the replicates. */
export interface PackSummary extends Totals {
  name: string;
  seed: number;
  ingredients: Tally[];
  replicates: ({ seed: number } & Totals)[];
  job?: string;
  files: Output[];
  /** Where the assets that were looked for came from. */
  assets: string[];
  warnings: Fault[];
  /** Why a format was not written. */
  errors: Fault[];
}

const MOST_FILES_LISTED = 12;

export function summarise(
  { name, replicates, job }: Packed,
  rest: Pick<PackSummary, 'files' | 'assets' | 'warnings' | 'errors'>,
): PackSummary {
  const ingredients = replicates[0].ingredients.map((tally, index) => ({
    ...tally,
    ...totalsOf(replicates.map((replicate) => replicate.ingredients[index])),
  }));
  return {
    name,
    seed: replicates[0].seed,
    ...totalsOf(ingredients),
    ingredients,
    replicates: replicates.map((replicate) => ({ seed: replicate.seed, ...totalsOf(replicate.ingredients) })),
    job,
    ...rest,
  };
}

export function describeSummary(summary: PackSummary): string[] {
  const { name, seed, ingredients, replicates, job, files } = summary;
  const figures = ({ placed, requested }: Totals): string[] => [
    grouped(placed),
    grouped(requested),
    placed < requested ? `${grouped(requested - placed)} short` : '',
  ];
  const seeds = replicates.length > 1 ? `${replicates.length} replicates from seed ${seed}` : `seed ${seed}`;
  const unlisted = files.length - MOST_FILES_LISTED;
  return [
    `Packed ${name}, ${seeds}${job ? `, as ${job}` : ''}`,
    ...files
      .slice(0, MOST_FILES_LISTED)
      .map(({ path }) => `Wrote ${path === STANDARD_STREAM ? 'to standard output' : path}`),
    ...(unlisted > 0 ? [`… and ${grouped(unlisted)} more`] : []),
    '',
    ...table('lllrrr', [
      ['ingredient', 'compartment', 'region', 'placed', 'requested', ''],
      ...ingredients.map((tally) => [tally.name, tally.compartment, tally.region, ...figures(tally)]),
      ['total', '', '', ...figures(summary)],
    ]),
  ];
}

function totalsOf(parts: Totals[]): Totals {
  return {
    requested: parts.reduce((sum, { requested }) => sum + requested, 0),
    placed: parts.reduce((sum, { placed }) => sum + placed, 0),
  };
}
