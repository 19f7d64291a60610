import type { Fault } from '../../input/fault.js';
import type { KmcOptions, KmcStep } from '../../reactions/kmc.js';
import type { PlotOptions } from '../../reactions/plot/style.js';
import type { WindowPage } from '../../reactions/windows.js';
import type { ApplyInput } from '../../tasks/reactions/thread-tasks.js';

/** Finished work, as a completed job offers it. */
export interface Result {
  warnings: Fault[];
  download(format: string, highlights?: PlotOptions): Promise<Buffer>;
}

/** An analysed CSV. Each method matches a route, so that a server can stand behind it as well as this process. */
export interface AnalysedReactions extends Result {
  windows(page: { offset?: number; limit?: number }): Promise<WindowPage>;
  select(options: KmcOptions): Promise<KmcStep>;
  apply(educt: Omit<ApplyInput, 'reaction'>, reaction?: number): Promise<Result>;
}
