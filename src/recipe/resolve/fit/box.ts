import { Body } from '../../../geometry/body.js';
import { copyRotation, renormalize } from '../../../geometry/rotation.js';
import { partsOf } from '../../../geometry/shape.js';
import { type Bounds, boundsOf, perAxis, type Vec3 } from '../../../geometry/vector.js';
import { boundsAround } from '../../../geometry/volume.js';
import type { Reporter } from '../../../input/reporter.js';
import { EXTERIOR } from '../../plan.js';
import { roundedOutwards, volumeOf, widened } from '../bounds.js';
import type { Listing } from '../composition.js';
import { countOf } from '../members.js';
import type { Matter } from '../shapes.js';
import { needsOf } from './needs.js';

/** In Å, around a compartment that has nothing on it. */
const LEAST_MARGIN = 10;

/** A box that encloses the compartments and what stands on them, with room for what lies between them. */
export function fitBox(listings: Listing[], matters: (Matter | undefined)[], reporter: Reporter): Bounds {
  const standing = listings.flatMap((listing, index) => {
    const matter = matters[index];
    if (listing.host !== EXTERIOR || !listing.isCompartment || !matter || countOf(listing) !== 1) return [];
    const bounds = widened(
      boundsOfMatter(matter, listing),
      needsOf(index, listings, matters).height + LEAST_MARGIN,
    );
    return [
      {
        index,
        fields: listing.spec.fields,
        bounds,
        hasPlace: listing.spec.fields.position || matter.shape.kind === 'mesh',
      },
    ];
  });

  // Those that have no place are set in a row along x, so that the box cuts none.
  const corners: Vec3[] = [];
  for (const { fields, bounds, hasPlace } of standing.sort(
    (a, b) => Number(!a.hasPlace) - Number(!b.hasPlace),
  )) {
    if (!hasPlace)
      fields.position = [
        corners.length > 0 ? Math.ceil(boundsOf(corners.flat())[1][0] - bounds[0][0]) : 0,
        0,
        0,
      ];
    corners.push(...bounds.map((corner) => perAxis((axis) => corner[axis] + (fields.position?.[axis] ?? 0))));
  }

  const enclosed = boundsOf(corners.length > 0 ? corners.flat() : [0, 0, 0]);
  const outside = needsOf(EXTERIOR, listings, matters, (index) =>
    standing.some((each) => each.index === index),
  );

  let margin = Math.max(2 * outside.reach, corners.length > 0 ? 0 : LEAST_MARGIN);
  while (volumeOf(widened(enclosed, margin)) - volumeOf(enclosed) < outside.volume) margin *= 1.05;
  const box = roundedOutwards(widened(enclosed, margin));
  if (outside.reach > 0) {
    const message = `There is no box, so it is ${JSON.stringify(box)}, which holds its contents. To choose another, set "bounding_box" in the config.`;
    reporter.warn('/bounding_box', message, 'box-assumed');
  }
  return box;
}

/** About its position. */
function boundsOfMatter({ shape }: Matter, { spec: { fields } }: Listing): Bounds {
  const body = new Body(shape);
  if (fields.position && fields.rotation?.some(Boolean))
    renormalize(copyRotation(body.turn, Float64Array.from(fields.rotation)));
  return boundsOf(partsOf(shape).flatMap((_, part) => boundsAround(body.part(part)).flat()));
}
