import { buffer } from 'node:stream/consumers';
import { openInclude } from '../../gromacs/includes.js';
import type { Job } from '../../jobs/job.js';
import type { InputFile } from '../../recipe/submission.js';
import { withProgressBar } from '../common/progress-bar.js';
import type { AnalysedReactions, Result } from '../reactions/backend.js';
import { formOf, type ServiceClient } from './service-client.js';

export async function analyseRemotely(client: ServiceClient, csv: InputFile): Promise<AnalysedReactions> {
  const run = (route: string, body: FormData): Promise<Job> =>
    withProgressBar((show) => client.run(route, { body }, show));
  const resultOf = (job: Job): Result => ({
    warnings: job.warnings,
    download: (format, highlights) => buffer(client.download(job, { format, ...highlights })),
  });

  const job = await run('reactions', formOf({ file: [csv] }));
  const route = `reactions/${job.id}`;
  return {
    ...resultOf(job),
    windows: (query) => client.json(`${route}/windows`, { query }),
    select: (options) => client.json(`${route}/select`, { method: 'POST', body: JSON.stringify(options) }),
    async apply({ topology, coordinates, includes, installed = [], time, relax }, reaction) {
      const form = formOf({
        topology: [{ bytes: topology }],
        coordinates: [{ bytes: coordinates }],
        includes: includes.map(openInclude),
        installed: installed.map(openInclude),
      });
      for (const [field, value] of Object.entries({ reaction, time, relax }))
        if (value !== undefined) form.append(field, String(value));
      return resultOf(await run(`${route}/apply`, form));
    },
  };
}
