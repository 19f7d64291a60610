import type { Vec3 } from '../../geometry/vector.js';
import type { Member } from '../viewer/model.js';

export type Colouring = 'ingredient' | 'region';

/** After Okabe and Ito's, which the colour-blind can tell apart, but light enough to show shading. */
const REGION_COLOURS: Vec3[] = [
  [0.2, 0.5, 0.85],
  [0.93, 0.66, 0.1],
  [0.1, 0.68, 0.35],
  [0.87, 0.33, 0.15],
  [0.8, 0.47, 0.7],
  [0.4, 0.78, 0.9],
  [0.94, 0.89, 0.36],
  [0.52, 0.42, 0.8],
];

export function placeOf({ kind, compartment, region }: Member): string {
  return kind === 'compartment' ? 'Compartments' : `${compartment} · ${region.replace('_', ' ')}`;
}

/** By member index. Membranes keep their own. */
export function coloursOf(members: Member[], colouring: Colouring): Vec3[] {
  const places = [...new Set(members.filter(({ kind }) => kind === 'ingredient').map(placeOf))];
  return members.map((member) => {
    if (colouring === 'ingredient' || member.kind === 'compartment') return member.color;
    const place = places.indexOf(placeOf(member));
    const [red, green, blue] = REGION_COLOURS[place % REGION_COLOURS.length];
    // Darker each time the list runs out.
    const shade = 0.7 ** Math.floor(place / REGION_COLOURS.length);
    return [shade * red, shade * green, shade * blue];
  });
}
