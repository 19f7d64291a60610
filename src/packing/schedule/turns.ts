/** The order in which members are packed. */
import { ballVolume } from '../../geometry/shape.js';
import { reachRange } from '../../recipe/capacity.js';
import { hostsOf, type Member, type Plan } from '../../recipe/plan.js';

/** Fill each copy of the member's host up to `goal`. */
export interface Turn {
  member: number;
  goal: number;
  waitsOnItself: boolean;
}

/** Members that are packed together, each at its own pace. */
type Stage = { member: number; pace: number }[];

/** Interleaved members advance in passes, each this much longer than all before it. */
const PASS_GROWTH = 1.04;

export function scheduleTurns(plan: Plan, counts: number[]): Turn[] {
  const { members } = plan;
  const wanted = [...members.keys()].filter(
    (index) => counts[index] > 0 && members[index].mode.kind !== 'lipid',
  );
  const byUrgency = (a: number, b: number): number => compareUrgency(members[a], members[b]);
  const compartments = wanted.filter((index) => members[index].membrane);
  const ranks = new Map(compartments.map((index) => [index, nestingRank(members, index)]));
  compartments.sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0) || byUrgency(a, b));

  // Fixed bodies go before every compartment that is packed, which must keep clear of them.
  const fixed = wanted.filter((index) => members[index].fixed && !members[index].membrane);
  const ordered = afterGradientSources(members, compartments);
  const standing = ordered.filter((index) => members[index].membrane?.fixedAt);
  const packed = ordered.filter((index) => !members[index].membrane?.fixedAt);

  const ingredients = wanted
    .filter((index) => !members[index].membrane && !members[index].fixed)
    .sort(byUrgency);
  const { stages, circular } = afterPartners(members, stagesOf(plan, ingredients));
  return [...[...standing, ...fixed, ...packed].map((member) => [{ member, pace: 1 }]), ...stages].flatMap(
    (stage) =>
      interleave(stage, counts).map((turn) => ({ ...turn, waitsOnItself: circular.has(turn.member) })),
  );
}

/** Compartments with a given place come before any that is packed among them, and hosts before their contents. */
function nestingRank(members: Member[], index: number): number {
  const hosts = hostsOf(members, index);
  const packed = (other: number): number => Number(!members[other].membrane?.offset);
  const packedHosts = hosts.reduce((sum, host) => sum + packed(host), 0);
  return (2 * packedHosts + packed(index)) * members.length + hosts.length;
}

/** Holds a compartment back, with its contents, until those that its gradient measures from are placed. */
function afterGradientSources(members: Member[], sorted: number[]): number[] {
  const pending = new Set(sorted);
  const isReady = (index: number): boolean =>
    !pending.has(members[index].host) &&
    members[index].gradients.every(({ from }) => from.kind !== 'membrane' || !pending.has(from.member));
  return sorted.map(() => {
    const next = sorted.find((index) => pending.has(index) && isReady(index)) ?? [...pending][0];
    pending.delete(next);
    return next;
  });
}

/** Negative priorities, most negative first; then positive; then the rest. Ties: surface first, then largest. */
function compareUrgency(a: Member, b: Member): number {
  const group = ({ priority }: Member): number => (priority < 0 ? priority : priority > 0 ? 0 : 1);
  const inVolume = ({ region }: Member): number => Number(region === 'interior');
  return group(a) - group(b) || inVolume(a) - inVolume(b) || sizeOf(b) - sizeOf(a);
}

function sizeOf(member: Member): number {
  const { shape, measures } = member;
  if (shape.kind === 'fibre') return shape.segments * shape.segmentLength;
  if (shape.kind !== 'atoms') return reachRange(member)[1];
  // A loose tail adds much to a protein's reach, and little to the room that it needs. Its atoms fill about half of it.
  return Math.cbrt((2 * measures.volume) / ballVolume(1)) ** 0.7 * measures.reach ** 0.3;
}

function stagesOf({ members, evenly }: Plan, sorted: number[]): Stage[] {
  if (evenly) return [sorted.map((member) => ({ member, pace: 1 }))];
  const alone = (sign: number): Stage[] =>
    sorted
      .filter((member) => Math.sign(members[member].priority) === sign)
      .map((member) => [{ member, pace: 1 }]);
  const positive = sorted
    .filter((member) => members[member].priority > 0)
    .map((member) => ({ member, pace: members[member].priority }));
  return [...alone(-1), positive, ...alone(0)];
}

/** Holds each ingredient back until its partners are done. Those that wait on each other go together. */
function afterPartners(members: Member[], stages: Stage[]): { stages: Stage[]; circular: Set<number> } {
  const present = new Set(stages.flat().map(({ member }) => member));
  const awaited = new Map([...present].map((member) => [member, awaitedBy(members, member, present)]));
  const waitsOn = (a: number, b: number): boolean => awaited.get(a)?.has(b) ?? false;
  const done = new Set<number>();
  const isReady = ({ member }: Stage[number]): boolean =>
    [...(awaited.get(member) ?? [])].every((other) => done.has(other) || waitsOn(other, member));
  const isCircular = ({ member }: Stage[number]): boolean => waitsOn(member, member);

  const ordered: Stage[] = [];
  let held: Stage = [];
  const release = (stage: Stage): void => {
    ordered.push(stage);
    for (const { member } of stage) done.add(member);
  };
  const pending = stages.flat();
  for (const stage of stages) {
    const open = stage.filter(({ member }) => !done.has(member));
    const goesNow = (entry: Stage[number]): boolean => isReady(entry) && !isCircular(entry);
    held.push(...open.filter((entry) => !goesNow(entry)));
    release(open.filter(goesNow));
    for (let next = held.find(isReady); next; next = held.find(isReady)) {
      const { member: first } = next;
      const group = isCircular(next)
        ? pending.filter(({ member }) => waitsOn(first, member) && waitsOn(member, first))
        : [next];
      release(group.map(({ member }) => ({ member, pace: 1 })));
      held = held.filter(({ member }) => !done.has(member));
    }
  }
  return { stages: ordered, circular: new Set(pending.filter(isCircular).map(({ member }) => member)) };
}

/** Its partners, wanted or excluded, and theirs. */
function awaitedBy(members: Member[], index: number, present: Set<number>): Set<number> {
  const direct = (member: number): number[] => {
    const { mode, exclusion } = members[member];
    const partners = mode.kind === 'partner' ? mode.partners.flatMap((partner) => partner.members) : [];
    return [...partners, ...(exclusion?.members ?? [])].filter((other) => present.has(other));
  };
  const awaited = new Set(direct(index));
  for (const member of awaited) for (const other of direct(member)) awaited.add(other);
  return awaited;
}

/** At every pass, the goals stand in proportion to the paces. */
function interleave(stage: Stage, counts: number[]): Omit<Turn, 'waitsOnItself'>[] {
  const turns: Omit<Turn, 'waitsOnItself'>[] = [];
  let open = stage.map((entry) => ({ ...entry, goal: 0 }));
  for (let time = 0; open.length > 0; open = open.filter(({ member, goal }) => goal < counts[member])) {
    time = Math.max(
      time * PASS_GROWTH,
      open.reduce((soonest, { goal, pace }) => Math.min(soonest, (goal + 1) / pace), Infinity),
    );
    for (const entry of open) {
      const { member, pace } = entry;
      const goal =
        open.length === 1 ? counts[member] : Math.min(counts[member], Math.floor(time * pace + 1e-9));
      if (goal > entry.goal) turns.push({ member, goal });
      entry.goal = goal;
    }
  }
  return turns;
}
