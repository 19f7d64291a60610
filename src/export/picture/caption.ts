/** The strip under a picture: a scale bar and a legend, as SVG. */
import type { PackedMember } from '../../packing/result.js';
import { escapeMarkup, hexColor } from '../markup.js';

type Swatch = Pick<PackedMember, 'name' | 'color' | 'host' | 'region'>;

/** The strip is laid out this wide, and then scaled. */
const WIDTH = 1000;
const [MARGIN, LEGEND_LEFT, LINE, FONT_SIZE, SWATCH] = [25, 250, 25, 16, 22];
/** Of the font's size, and on the wide side. */
const LETTER_WIDTH = 0.68;
const MOST_ENTRIES = 20;
const LONGEST_NAME = 32;
const INK = '#1b2029';

/** The members of one name and colour. */
interface Kind {
  name: string;
  color: string;
  area: number;
  members: Swatch[];
}

/** The longest round length that fits, with its label. Both lengths are in ångström. */
export function scaleBarOf(longest: number): { length: number; label: string } {
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((digit) => digit * power <= longest) ?? 1);
  const [size, unit] =
    length >= 1e7 ? [1e7, 'mm'] : length >= 1e4 ? [1e4, 'µm'] : length >= 10 ? [10, 'nm'] : [1, 'Å'];
  return { length, label: `${Number((length / size).toPrecision(3))} ${unit}` };
}

/** `areas` says how much of the picture each member covers; `span` is its width in ångström. */
export function captionOf(members: Swatch[], areas: ArrayLike<number>, span: number): string {
  const bar = scaleBarOf(span / 5);
  const barWidth = (WIDTH * bar.length) / span;
  const entries = entriesOf(members, areas);
  const longest = Math.max(0, ...entries.map(({ name }) => name.length));
  const pitch = SWATCH + LETTER_WIDTH * FONT_SIZE * longest + 14;
  const columns = Math.max(1, Math.floor((WIDTH - LEGEND_LEFT) / pitch));
  const legend = entries.map(({ name, color }, index) => {
    const [x, y] = [LEGEND_LEFT + pitch * (index % columns), 14 + LINE * Math.floor(index / columns)];
    const swatch = color
      ? `<circle cx="${x + 8}" cy="${y}" r="7.5" fill="${color}" stroke="${INK}" stroke-width=".8"/>`
      : '';
    return `${swatch}<text x="${x + SWATCH}" y="${y + 5.5}">${escapeMarkup(name)}</text>`;
  });
  const height = 14 + LINE * Math.max(2, Math.ceil(entries.length / columns));
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-size="${FONT_SIZE}" fill="${INK}">
<rect x="${MARGIN}" y="11" width="${barWidth}" height="6"/>
<text x="${MARGIN + barWidth / 2}" y="39" text-anchor="middle" font-size="18">${bar.label}</text>
${legend.join('\n')}
</svg>`;
}

/** What can be seen, in the recipe's order. Of too many, those that cover most. */
function entriesOf(members: Swatch[], areas: ArrayLike<number>): { name: string; color?: string }[] {
  const kinds = new Map<string, Kind>();
  for (const [index, member] of members.entries()) {
    if (areas[index] === 0) continue;
    const color = hexColor(member.color);
    const kind = kinds.get(color + member.name) ?? { name: member.name, color, area: 0, members: [] };
    kind.area += areas[index];
    kind.members.push(member);
    kinds.set(color + member.name, kind);
  }
  const seen = [...kinds.values()];
  const all = seen.map((kind) => ({ ...kind, name: shortened(labelOf(kind, seen, members)) }));
  if (all.length <= MOST_ENTRIES) return all;
  const largest = all.toSorted((a, b) => b.area - a.area).slice(0, MOST_ENTRIES - 3);
  return [...largest, { name: `and ${all.length - largest.length} more` }];
}

/** A name that has several colours says where each of them is. */
function labelOf(kind: Kind, kinds: Kind[], members: Swatch[]): string {
  const namesakes = kinds.filter(({ name }) => name === kind.name);
  if (namesakes.length === 1) return kind.name;
  const hosts = new Set(namesakes.flatMap((other) => other.members.map(({ host }) => host)));
  const placeOf = ({ host, region }: Swatch): string => {
    const [compartment, part] = [members[host]?.name ?? 'outside', region.replace('_', ' ')];
    if (hosts.size === 1) return part;
    return region === 'interior' ? compartment : `${compartment} ${part}`;
  };
  return `${kind.name} (${kind.members.map(placeOf).join(', ')})`;
}

function shortened(name: string): string {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join('')}…` : name;
}
