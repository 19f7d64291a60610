import { isActive } from '../graph.js';
import type { System } from '../system.js';

/** A line of `[ exclusions ]` excludes its first atom from each of the others. */
export function excludedFrom(system: System, atom: number): number[] {
  return system
    .termsOf(atom)
    .filter((term) => term.section === 'exclusions' && isActive(term))
    .flatMap(({ atoms: [first, ...others] }) => (first === atom ? others : [first]));
}

/** Lets an atom feel `partners` again; all atoms by default. */
export function dropExclusions(system: System, atom: number, partners?: number[]): void {
  const isDropped = (a: number, b: number): boolean =>
    [a, b].includes(atom) && (partners?.includes(a === atom ? b : a) ?? true);
  for (const term of system.termsOf(atom).filter(({ section }) => section === 'exclusions')) {
    const [first, ...others] = term.atoms;
    const kept = others.filter((other) => !isDropped(first, other));
    if (kept.length === others.length) continue;
    system.removeTerm(term);
    if (kept.length > 0 && isActive(term)) system.addTerm({ ...term, atoms: [first, ...kept] });
  }
}
