import { randomInt } from 'node:crypto';
import { type Fault, InputError } from '../../input/fault.js';
import { isGzip } from '../../input/gzip.js';
import type { JsonObject } from '../../input/json.js';
import { isZip } from '../../input/zip.js';
import type { FetchedAsset, Submission } from '../../recipe/submission.js';
import type { Outline, Reading, ReadingLimits } from './inspect.js';
import type { Validation } from './public-types.js';
import type { PackingRunner } from './thread-tasks.js';

/** Looks for files that were not sent. It answers for those it knows anything about. */
export type FetchAssets = (locations: string[]) => Promise<FetchedAsset[]>;

/** All that packings are made from. A pack job stores it as its input. */
export interface PackInput {
  submission: Submission;
  seeds: number[];
}

export interface AcceptedRecipe extends Outline, PackInput {
  warnings: Fault[];
}

/** Included files may name further files, this many times over. */
const MOST_READINGS = 10;

/** Reads recipes, fetching the files that they lack. */
export class RecipeLoader {
  private readonly run: PackingRunner['run'];
  private readonly fetchAssets: FetchAssets;
  private readonly limits: ReadingLimits | undefined;

  constructor({ run }: PackingRunner, fetchAssets: FetchAssets, limits?: ReadingLimits) {
    this.run = run;
    this.fetchAssets = fetchAssets;
    this.limits = limits;
  }

  /** Everything that packing needs, or an InputError. */
  async accept(sent: Submission): Promise<AcceptedRecipe> {
    const { reading, submission } = await this.inspect(sent);
    return { ...orThrow(reading), submission, warnings: reading.warnings };
  }

  /** Only a recipe that cannot be read at all is an error. */
  async validate(sent: Submission): Promise<Validation> {
    const { reading } = await this.inspect(sent);
    const { warnings } = reading;
    if ('errors' in reading && reading.refusal !== 'unreadable') {
      return { valid: false, errors: reading.errors, warnings, compartments: [], ingredients: [] };
    }
    const { compartments, ingredients } = orThrow(reading);
    return { valid: true, errors: [], warnings, compartments, ingredients };
  }

  async migrate(sent: Submission): Promise<JsonObject> {
    const { reading } = await this.read(sent, (submission) =>
      this.run.migrate({ submission, limits: this.limits }),
    );
    return orThrow(reading);
  }

  private inspect(sent: Submission): Promise<{ reading: Reading<Outline>; submission: Submission }> {
    const fallbackSeed = randomInt(2 ** 31);
    return this.read(sent, (submission) =>
      this.run.inspect({ submission, fallbackSeed, limits: this.limits }),
    );
  }

  private async read<T>(
    sent: Submission,
    attempt: (submission: Submission) => Promise<Reading<T>>,
  ): Promise<{ reading: Reading<T>; submission: Submission }> {
    const isZipped =
      isGzip(sent.recipe.bytes) || [sent.recipe, ...sent.assets].some(({ bytes }) => isZip(bytes));
    let submission = isZipped ? await this.run.listZips({ submission: sent, limits: this.limits }) : sent;
    for (let readings = 1; ; readings++) {
      const reading = await attempt(submission);
      const fetched = readings < MOST_READINGS ? await this.fetchAssets(reading.wanted) : [];
      if (fetched.length === 0) return { reading, submission };
      submission = { ...submission, fetched: [...(submission.fetched ?? []), ...fetched] };
    }
  }
}

function orThrow<T>(reading: Reading<T>): T {
  if ('errors' in reading) throw new InputError(reading.refusal, reading.errors);
  return reading.value;
}
