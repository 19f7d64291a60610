import type { Member } from '../../plan.js';
import { worldBounds } from '../bounds.js';
import type { Listing } from '../composition.js';

/** Of their size: two compartments that differ by less in bounds and volume are taken for the same. */
const TOLERANCE = 1e-3;

interface Outline {
  member: Member;
  corners: number[];
}

/** Two compartments in one place leave no room in either. Copies of one mesh file often do that. */
export function warnOfCoincidence(members: Member[], listings: Listing[]): void {
  const outlines = members.flatMap(outlineOf);
  for (const own of outlines) {
    const twin = outlines.find((other) => other === own || coincide(own, other));
    if (!twin || twin === own) continue;
    const { spec, path } = listings[members.indexOf(own.member)];
    const message = `"${own.member.name}" and "${twin.member.name}" coincide, so their contents find no room. Give one another "position" or shape.`;
    spec.reporter.warn(path, message, 'compartments-coincide');
  }
}

export function coincidentWith(member: Member, members: Member[]): Member | undefined {
  const [own] = outlineOf(member);
  return (
    own && members.flatMap(outlineOf).find((other) => other.member !== member && coincide(own, other))?.member
  );
}

function outlineOf(member: Member): Outline[] {
  const corners = member.count > 0 && worldBounds(member)?.flat();
  return corners ? [{ member, corners }] : [];
}

function coincide(a: Outline, b: Outline): boolean {
  const { volume } = a.member.measures;
  const gap = TOLERANCE * Math.cbrt(volume);
  return (
    a.corners.every((value, at) => Math.abs(value - b.corners[at]) <= gap) &&
    Math.abs(b.member.measures.volume - volume) <= 3 * TOLERANCE * volume
  );
}
