/** Results as lines for a person. Everything here starts from the JSON that the service also sends. */

import type { ChangesJson } from '../../reactions/apply/formats.js';
import type { Atom } from '../../reactions/apply/topology.js';
import type { AnalysisJson } from '../../reactions/formats.js';
import type { KmcStep } from '../../reactions/kmc.js';
import { table } from '../common/terminal.js';

export function describeAnalysis({ rows, reactions, borders }: AnalysisJson, top: number): string[] {
  const ranked = [...reactions.entries()].sort(([, a], [, b]) => (b.probability ?? 0) - (a.probability ?? 0));
  const shown = ranked.filter(([, { picked }], rank) => rank < top || picked);
  const period = borders.length > 0 ? `, from ${borders[0]} to ${borders.at(-1)} ps` : '';
  const body = shown.map(([index, { probability, rows, name, picked }]) => [
    String(index),
    probability?.toPrecision(4) ?? '-',
    String(rows.length),
    name.trim() + (picked ? '  (picked)' : ''),
  ]);
  return [
    `Rows: ${rows}. Reactions: ${reactions.length}${period}.`,
    ...table('rrrl', [['reaction', 'probability', 'rows', 'name'], ...body]),
    ...(shown.length < reactions.length ? [`… and ${reactions.length - shown.length} more: see --top.`] : []),
  ];
}

export function describeKmcStep(step: KmcStep, { reactions }: AnalysisJson): string[] {
  if (!step.accepted) return [`No reaction fires (seed ${step.seed}).`];
  return [
    ...step.reactions.map((index) => `Reaction ${index}: ${reactions[index].name.trim()}`),
    `Start ${step.timeStart} ps, time step ${step.timeDelta} ps (seed ${step.seed}).`,
  ];
}

export function describeChanges({
  reaction,
  name,
  time,
  added,
  removed,
  edited = [],
  moved,
  radicals,
  review,
}: ChangesJson): string[] {
  const sections = [...new Set([...removed, ...added].map(({ section }) => section))];
  const counts = sections.map((section) => [
    ...[removed, added].map((terms) => String(terms.filter((term) => term.section === section).length)),
    section,
  ]);
  return [
    `Reaction ${reaction} at ${time} ps: ${name.trim()}`,
    ...(counts.length > 0 ? table('rrl', [['removed', 'added', 'terms'], ...counts]) : []),
    ...edited.map(({ from, to }) => `Atom ${to.id}: ${describeEdit(from, to)}.`),
    ...moved.map(({ id, to }) => `Moved atom ${id} to (${to.join(', ')}) nm.`),
    `Radicals: ${radicals.join(', ') || 'none'}.`,
    ...review.map(
      ({ id, name, type, charge, reason }) =>
        `Review atom ${id} (${name}, type ${type}, charge ${charge}): ${reason}`,
    ),
  ];
}

function describeEdit(from: Atom, to: Atom): string {
  const describe = ({ name, residue, residueNumber, type, charge, mass }: Atom): string[][] =>
    Object.entries({
      name,
      residue: `${residue} ${residueNumber}`,
      type,
      charge: String(charge),
      mass: String(mass),
    });
  const before = describe(from);
  return describe(to)
    .flatMap(([key, value], index) =>
      value === before[index][1] ? [] : [`${key} ${before[index][1]} → ${value}`],
    )
    .join(', ');
}
