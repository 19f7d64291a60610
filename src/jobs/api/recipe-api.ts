import type { JsonObject } from '../../input/json.js';
import type { Submission } from '../../recipe/submission.js';
import type { Validation } from '../../tasks/packing/public-types.js';
import { type AcceptedRecipe, RecipeLoader } from '../../tasks/packing/read.js';
import { RemoteAssets } from '../../tasks/packing/remote-assets.js';
import type { packingTasks } from '../../tasks/packing/thread-tasks.js';
import type { Share } from '../budget/share.js';
import type { JobLimits } from '../settings.js';
import { reserveToUnpack } from './unpacking.js';

/** Reads recipes, each within its request's share of the budget. */
export class RecipeApi {
  private readonly limits: JobLimits;
  private readonly remote: RemoteAssets;

  constructor(assetHosts: string[], limits: JobLimits) {
    this.limits = limits;
    this.remote = new RemoteAssets(assetHosts, { bytes: limits.fetchBytes, milliseconds: limits.fetchMs });
  }

  async accept(sent: Submission, share: Share): Promise<AcceptedRecipe> {
    return (await this.loaderFor(sent, share)).accept(sent);
  }

  async validate(sent: Submission, share: Share): Promise<Validation> {
    return (await this.loaderFor(sent, share)).validate(sent);
  }

  async migrate(sent: Submission, share: Share): Promise<JsonObject> {
    return (await this.loaderFor(sent, share)).migrate(sent);
  }

  private async loaderFor({ recipe, assets }: Submission, share: Share): Promise<RecipeLoader> {
    await reserveToUnpack(share, [...assets, recipe], this.limits);
    const runner = share.reader<typeof packingTasks>('packing');
    return new RecipeLoader(runner, (locations) => this.remote.fetch(locations, share), this.limits);
  }
}
