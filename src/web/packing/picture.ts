import { captionOf } from '../../export/picture/caption.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { Member } from '../viewer/model.js';
import type { Snapshot } from '../viewer/renderer.js';
import { type Colouring, placeOf } from './colours.js';

export interface LegendState {
  members: Member[];
  hidden: ReadonlySet<number>;
  colours: Vec3[];
  colouring: Colouring;
}

/** A PNG on white, over the scale bar and legend that the `png` download has. It names only what can be seen. */
export async function pictureOf({ image, span, areas }: Snapshot, key: LegendState): Promise<Blob> {
  const { members, hidden, colours, colouring } = key;
  const entries = members.map((member) => ({
    name: colouring === 'region' && member.kind === 'ingredient' ? placeOf(member) : member.name,
    color: colours[member.index],
    host: members.findIndex(({ kind, name }) => kind === 'compartment' && name === member.compartment),
    region: member.region,
  }));
  // Membranes are see-through, so no pixel is theirs.
  const seen = members.map(({ index, kind, placed }) =>
    kind === 'compartment' ? Number(placed > 0 && !hidden.has(index)) : (areas.get(index) ?? 0),
  );
  const svg = captionOf(entries, seen, span).replace('<svg ', '<svg font-family="sans-serif" ');
  const caption = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await caption.decode();
  const { width, height } = image;
  const strip = Math.ceil((caption.height * width) / caption.width);
  const picture = new OffscreenCanvas(width, height + strip);
  const context = picture.getContext('2d');
  if (!context) throw new Error('The browser has no room for the picture.');
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height + strip);
  context.drawImage(image, 0, 0);
  context.drawImage(caption, 0, height, width, strip);
  return picture.convertToBlob();
}
