/** The runs of a relaxation, for `relax.sh` and for the command line alike. */
import { PRODUCT } from '../paths.js';

export interface Relaxation {
  /** Whether `relax.top` grows the product from the educt. That needs the force field. */
  slowGrowth: boolean;
  /** What grompp may warn of, though the product is sound. Any further warning stops it. */
  toleratedWarnings: string[];
}

export interface Run {
  /** Of its .mdp, and of the files that it writes. */
  name: 'minimise' | 'relax';
  /** The arguments of `gmx`. */
  grompp: string[];
  mdrun: string[];
}

export const SLOW_GROWTH_TOPOLOGY = 'relax.top';

export function runsOf({ slowGrowth, toleratedWarnings: { length } }: Relaxation): Run[] {
  const topology = slowGrowth ? SLOW_GROWTH_TOPOLOGY : PRODUCT.topology;
  const run = (name: Run['name'], start: string): Run => ({
    name,
    grompp: [
      ...['grompp', '-f', `${name}.mdp`, '-c', start, '-p', topology, '-o', `${name}.tpr`],
      ...(length > 0 ? ['-maxwarn', String(length)] : []),
    ],
    // One rank: a bond that is still growing can be longer than a domain allows.
    mdrun: ['mdrun', '-deffnm', name, '-ntmpi', '1'],
  });
  return [run('minimise', PRODUCT.coordinates), run('relax', 'minimise.gro')];
}

export function relaxScript(relaxation: Relaxation): string {
  return [
    '#!/bin/sh',
    '# Relaxes the product into relax.gro. First review the atoms that changes.json lists.',
    ...relaxation.toleratedWarnings.map((warning) => `# grompp may warn: ${warning}`),
    'set -e',
    'cd "$(dirname "$0")"',
    ...runsOf(relaxation).flatMap(({ grompp, mdrun }) => [
      `gmx ${grompp.join(' ')}`,
      `gmx ${mdrun.join(' ')} "$@"`,
    ]),
    '',
  ].join('\n');
}
