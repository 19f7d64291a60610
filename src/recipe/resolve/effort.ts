/** Refuses what would keep a worker busy for hours, or swell every list of jobs, however few bodies it asks for. */
import type { Reporter } from '../../input/reporter.js';
import { overLimit, type RecipeLimits } from '../limits.js';
import type { Plan } from '../plan.js';
import type { Listing } from './composition.js';
import { latticePoints } from './feasibility.js';

export function checkEffort(plan: Plan, listings: Listing[], reporter: Reporter, limits: RecipeLimits): void {
  function checkName(name: string, path: string): void {
    if (name.length > limits.nameLength)
      throw overLimit('characters in a name', limits.nameLength, reporter.locate(path, ''), 'nameLength');
  }
  checkName(plan.name, '/name');
  checkName(plan.version, '/version');
  checkName(plan.rootName, '/composition');
  for (const [index, { name, object, mode, patience, source }] of plan.members.entries()) {
    // Its own path would repeat the name.
    checkName(object, '/objects');
    checkName(name, '/composition');
    if (mode.kind === 'ordered' && latticePoints(plan.space) > limits.orderedPoints) {
      const what = 'lattice points for "ordered_packing" to try; raise "spacing"';
      throw overLimit(what, limits.orderedPoints, source, 'orderedPoints');
    }
    if (patience > limits.tries) {
      const { spec } = listings[index];
      const { jitter_attempts: attempts = 0, rejection_threshold: threshold = 0 } = spec.fields;
      const path = spec.pathOf(attempts >= threshold ? 'jitter_attempts' : 'rejection_threshold');
      const what = 'tries ("jitter_attempts" times "rejection_threshold")';
      throw overLimit(what, limits.tries, reporter.locate(path, ''), 'tries');
    }
  }
}
