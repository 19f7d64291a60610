import { InputError, invalid } from '../../input/fault.js';
import { didYouMean } from '../../input/suggest.js';
import type { JobRecord } from '../job.js';
import type { ResultRequest } from '../kinds/job-kind.js';
import { kindOf } from '../kinds/registry.js';
import { ProblemError } from '../problem.js';

export function checkResultRequest(
  record: JobRecord,
  { format, replicate, ...options }: ResultRequest,
): void {
  const formats = Object.keys(kindOf(record).formats);
  if (!formats.includes(format)) {
    const message = `A ${record.kind} job has the formats ${formats.join(', ')}.${didYouMean(format, formats)}`;
    throw invalid(message, '/format');
  }
  const unused = Object.keys(options).filter(
    (name) => !kindOf(record).formats[format].options?.includes(name),
  );
  if (unused.length > 0) {
    const message = `The ${format} format of this job has no such option.`;
    throw new InputError(
      'invalid',
      unused.map((name) => ({ path: `/${name}`, message })),
    );
  }
  if (replicate === 'all' && record.kind !== 'pack')
    throw invalid('Only a pack job has replicates.', '/replicate');
  if (replicate !== 'all' && replicate >= record.parts) {
    throw new ProblemError(
      404,
      `There is no replicate ${replicate}: this job's last is ${record.parts - 1}.`,
    );
  }
}
