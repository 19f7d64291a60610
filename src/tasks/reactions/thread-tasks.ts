import { type IncludeFile, includesByName, listIncludes } from '../../gromacs/includes.js';
import type { NamedFile } from '../../input/bytes.js';
import { bundlePieces, openBundle } from '../../memory/bundle.js';
import type { TaskRunner } from '../../packing/threads/task-runner.js';
import {
  type Analysis,
  analyse,
  pageOfWindows,
  pickedReaction,
  reactionOf,
  selectReactions,
} from '../../reactions/analysis.js';
import { applyRecipe } from '../../reactions/apply/apply.js';
import { APPLY_FORMATS, type Applied, appliedFrom } from '../../reactions/apply/formats.js';
import { checkReplayable } from '../../reactions/apply/run-steps.js';
import { decodeCsv } from '../../reactions/csv/decode.js';
import { ANALYSIS_FORMATS } from '../../reactions/formats.js';
import type { KmcOptions, KmcStep } from '../../reactions/kmc.js';
import type { PlotOptions } from '../../reactions/plot/style.js';
import { ReactionRecipe, type Timespan } from '../../reactions/recipe.js';
import { parseSteps } from '../../reactions/steps.js';
import { type Sink, type Source, writeChunks } from '../io.js';
import { type SharedProgress, setProgress } from '../pool/shared-progress.js';
import type { Report } from '../report.js';

/** What a reactions job stores as its input. */
export interface ReactionsInput {
  csv: Uint8Array;
  /** The most that it may unpack to, if it is gzipped. */
  mostBytes?: number;
}

/** A copy of one reaction, so that an apply job outlives the analysis it came from. */
export interface ChosenReaction {
  index: number;
  steps: string;
  rates: number[];
  timespans: Timespan[];
}

/** What an apply job stores as its input. */
export interface ApplyInput {
  reaction: ChosenReaction;
  topology: Uint8Array;
  coordinates: Uint8Array;
  includes: IncludeFile[];
  installed?: IncludeFile[];
  time?: number;
  relax?: boolean;
}

interface Work {
  readInput: Source;
  /** Takes the result, as a bundle. */
  sink: Sink;
  progress?: SharedProgress;
}

interface Export {
  readResult: Source;
  request: PlotOptions & { format: string };
  sink: Sink;
}

export const reactionTasks = {
  async analyse({ readInput, sink, progress }: Work): Promise<Report> {
    // Decoded apart, so that the bytes can be collected during the analysis.
    const csv = await readInput().then((bytes) => {
      const input = openBundle<ReactionsInput>(bytes);
      return decodeCsv(input.csv, input.mostBytes);
    });
    const { analysis, warnings } = analyse(csv, (fraction) => setProgress(progress, fraction));
    await writeChunks(sink, bundlePieces(analysis));
    const summary = {
      rows: analysis.reactionOfRow.length,
      reactions: analysis.steps.length,
      spans: analysis.spans.rates.length,
      windows: analysis.rateSums.length,
      picked: pickedReaction(analysis),
    };
    return { warnings, summary };
  },

  /** As JSON text, since a page can be too large to clone and serialise on the event loop. */
  async windows({
    readResult,
    offset,
    limit,
  }: {
    readResult: Source;
    offset?: number;
    limit?: number;
  }): Promise<Uint8Array> {
    const page = pageOfWindows(openBundle<Analysis>(await readResult()), offset, limit);
    return new TextEncoder().encode(JSON.stringify(page));
  },

  async select({ readResult, options }: { readResult: Source; options: KmcOptions }): Promise<KmcStep> {
    return selectReactions(openBundle<Analysis>(await readResult()), options);
  },

  async choose({ readResult, wanted }: { readResult: Source; wanted?: number }): Promise<ChosenReaction> {
    const analysis = openBundle<Analysis>(await readResult());
    const { index, recipe } = reactionOf(analysis, wanted);
    checkReplayable(recipe.steps);
    return { index, steps: analysis.steps[index], rates: recipe.rates, timespans: recipe.timespans };
  },

  /** At submission, so that the limit is the API's. */
  listIncludes: ({ files, mostBytes }: { files: NamedFile[]; mostBytes: number }): Promise<IncludeFile[]> =>
    listIncludes(files, mostBytes),

  async apply({ readInput, sink, progress }: Work): Promise<Report> {
    const { reaction, includes, installed = [], ...rest } = openBundle<ApplyInput>(await readInput());
    const recipe = new ReactionRecipe(parseSteps(reaction.steps), reaction.rates, reaction.timespans);
    const educt = { ...rest, includes: includesByName(includes), installed: includesByName(installed) };
    setProgress(progress, 0.1);
    const product = applyRecipe(recipe, educt);
    setProgress(progress, 0.9);
    await writeChunks(sink, bundlePieces(appliedFrom(reaction.index, product)));
    const { added, removed, moved, radicals } = product.changes;
    const summary = { added: added.length, removed: removed.length, moved: moved.length, radicals };
    return { warnings: product.warnings, summary };
  },

  async exportAnalysis({ readResult, request, sink }: Export): Promise<void> {
    const analysis = openBundle<Analysis>(await readResult());
    await writeChunks(sink, await ANALYSIS_FORMATS[request.format].write(analysis, request));
  },

  async exportProduct({ readResult, request, sink }: Export): Promise<void> {
    await writeChunks(
      sink,
      await APPLY_FORMATS[request.format].write(openBundle<Applied>(await readResult()), request),
    );
  },
};

export type ReactionRunner = TaskRunner<typeof reactionTasks>;
