import type { Distribution } from '../plan.js';
import type { Spec } from './inherit.js';

export function resolveDistribution(
  spec: Spec,
  field: 'count_options' | 'size_options',
): Distribution | undefined {
  const options = spec.fields[field];
  if (!options) return undefined;
  const { distribution, min, max, mean, std, list_values: values } = options;
  const needs = (key: string, what: string): undefined =>
    spec.error(`${field}/${key}`, `A ${distribution} distribution needs ${what}.`);
  if (!distribution) return spec.error(`${field}/distribution`, '"distribution" is required.');
  let resolved: Distribution;
  if (distribution === 'uniform') {
    if (min === undefined || max === undefined)
      return needs(min === undefined ? 'min' : 'max', '"min" and "max"');
    if (max < min) return needs('max', 'a "max" no less than "min"');
    resolved = { kind: 'uniform', min, max };
  } else if (distribution === 'normal') {
    if (mean === undefined || std === undefined)
      return needs(mean === undefined ? 'mean' : 'std', '"mean" and "std"');
    resolved = { kind: 'normal', mean, deviation: std };
  } else {
    if (!values) return needs('list_values', '"list_values"');
    resolved = { kind: 'list', values };
  }
  if (field === 'size_options' && rangeOf(resolved)[0] <= 0)
    return spec.error(field, 'Radii must be greater than 0.');
  return resolved;
}

export function meanOf(distribution: Distribution): number {
  if (distribution.kind === 'normal') return distribution.mean;
  const values = distribution.kind === 'list' ? distribution.values : [distribution.min, distribution.max];
  return values.reduce((sum, value) => sum + value) / values.length;
}

export function meanCubeOf(distribution: Distribution): number {
  if (distribution.kind === 'list')
    return meanOf({ kind: 'list', values: distribution.values.map((value) => value ** 3) });
  const mean = meanOf(distribution);
  const variance =
    distribution.kind === 'normal'
      ? distribution.deviation ** 2
      : (distribution.max - distribution.min) ** 2 / 12;
  // Both are symmetric, so their third central moment is 0.
  return mean ** 3 + 3 * mean * variance;
}

/** A normal distribution is cut at six deviations, and at a hundredth of its mean. */
export function rangeOf(distribution: Distribution): [number, number] {
  if (distribution.kind === 'uniform') return [distribution.min, distribution.max];
  if (distribution.kind === 'list') {
    return [
      distribution.values.reduce((a, b) => Math.min(a, b)),
      distribution.values.reduce((a, b) => Math.max(a, b)),
    ];
  }
  const { mean, deviation } = distribution;
  return [Math.max(mean - 6 * deviation, mean / 100), mean + 6 * deviation];
}
