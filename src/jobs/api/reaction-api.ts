import { type IncludeFile, sizeOfInclude } from '../../gromacs/includes.js';
import type { NamedFile } from '../../input/bytes.js';
import { isZip } from '../../input/zip.js';
import { unpackedSize } from '../../reactions/csv/decode.js';
import { checkHeader } from '../../reactions/csv/header.js';
import type { KmcOptions, KmcStep } from '../../reactions/kmc.js';
import { overLimit } from '../../recipe/limits.js';
import type { Source } from '../../tasks/io.js';
import type {
  ApplyInput,
  ReactionRunner,
  ReactionsInput,
  reactionTasks,
} from '../../tasks/reactions/thread-tasks.js';
import type { Share } from '../budget/share.js';
import { type Job, laneFor } from '../job.js';
import type { JobApi } from './job-api.js';

/** The system that a reaction is applied to, as it was uploaded. */
export type UploadedEduct = Omit<ApplyInput, 'reaction' | 'includes' | 'installed'> & {
  includes: NamedFile[];
  installed: NamedFile[];
};

/** Everything a client can do with a reaction CSV. `id` is that of the job that analysed it. */
export class ReactionApi {
  private readonly jobs: JobApi;
  private readonly share: Share;
  private readonly run: ReactionRunner['run'];

  constructor(jobs: JobApi, share: Share) {
    this.jobs = jobs;
    this.share = share;
    this.run = share.reader<typeof reactionTasks>('reactions').run;
  }

  analyse(csv: Uint8Array, fileName?: string): Promise<Job> {
    checkHeader(csv);
    const name =
      fileName
        ?.split(/[/\\]/)
        .at(-1)
        ?.replace(/\.\w+(\.gz)?$/, '') || 'reactions';
    const { nameLength } = this.jobs.limits;
    if (name.length > nameLength)
      throw overLimit("characters in the file's name", nameLength, { path: '' }, 'nameLength');
    const input: ReactionsInput = { csv, mostBytes: this.jobs.limits.unzippedBytes };
    const lane = laneFor(unpackedSize(csv));
    return this.jobs.submit({ kind: 'reactions', name, lane, parts: 1, warnings: [], summary: {} }, input);
  }

  /** A `WindowPage` as JSON. */
  async windows(id: string, page: { offset?: number; limit?: number }): Promise<Uint8Array> {
    const { readResult } = await this.completed(id);
    return this.run.windows({ readResult, ...page });
  }

  async select(id: string, options: KmcOptions): Promise<KmcStep> {
    const { readResult } = await this.completed(id);
    return this.run.select({ readResult, options });
  }

  /** `wanted` is an aggregated index; the picked reaction by default. */
  async apply(id: string, educt: UploadedEduct, wanted?: number): Promise<Job> {
    const { readResult, name } = await this.completed(id);
    const reaction = await this.run.choose({ readResult, wanted });
    const summary = { source: id, reaction: reaction.index };
    const list = async (files: NamedFile[]): Promise<IncludeFile[]> =>
      files.some(({ bytes }) => isZip(bytes))
        ? this.run.listIncludes({ files, mostBytes: this.jobs.limits.unzippedBytes })
        : files;
    const [includes, installed] = [await list(educt.includes), await list(educt.installed)];
    const input: ApplyInput = { reaction, ...educt, includes, installed };
    const included = [...includes, ...installed].reduce((sum, file) => sum + sizeOfInclude(file), 0);
    const lane = laneFor(educt.topology.length + educt.coordinates.length + included);
    return this.jobs.submit(
      { kind: 'apply', name: `${name}-product`, lane, parts: 1, warnings: [], summary },
      input,
    );
  }

  private async completed(id: string): Promise<{ readResult: Source; name: string }> {
    const { folder, record } = await this.jobs.completed(id, 'reactions');
    const [, result] = await folder.stamps([0]);
    await this.share.reserve(result.bytes);
    return { readResult: () => folder.readResult(0), name: record.name };
  }
}
