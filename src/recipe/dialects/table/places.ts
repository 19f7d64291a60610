/** Where a table's rows go. A compartment is a name, or a dotted path that starts at the root. */
import type { Cells } from './cells.js';

export interface Place {
  /** Outermost first; none for the exterior. */
  compartments: string[];
  isOnSurface: boolean;
}

const EXTERIOR = /^(root|exterior|outside|extracellular|space|box|cytoplasme)$/i;
const MOST_NESTING = 16;

export function placesOf(rows: Cells[]): Place[] {
  const spellings = new Map<string, string>();
  const written = rows.map((row) => writtenPlace(row, spellings));
  const firstOf = ({ compartments }: Place): string => compartments[0];
  // The first name of a dotted path is the root, unless some row stands on its surface.
  const membranes = new Set(
    written.filter((place) => place.isOnSurface && place.compartments.length === 1).map(firstOf),
  );
  const starts = written.filter(({ compartments }) => compartments.length > 1).map(firstOf);
  const roots = new Set(starts.filter((name) => !membranes.has(name)));
  const paths = written.map(({ compartments }) =>
    compartments.slice(roots.has(compartments[0]) || EXTERIOR.test(compartments[0] ?? '') ? 1 : 0),
  );
  const nested = new Map(paths.filter(({ length }) => length > 1).map((path) => [path.at(-1), path]));

  return written.map(({ compartments: [first, ...others], isOnSurface }, index) => {
    const row = rows[index];
    const isLone = others.length === 0;
    if (isLone && roots.has(first) && !EXTERIOR.test(first) && !/root/i.test(first)) {
      const message = `"${first}" starts a dotted path, so it stands for the box. If it is a compartment, write "root.${first}".`;
      row.reporter.warn(row.pathOf('compartment'), message, 'value-assumed');
    }
    const compartments = (isLone && nested.get(paths[index][0])) || paths[index];
    if (isOnSurface && compartments.length === 0)
      row.reporter.error(
        row.pathOf('surface'),
        'This is on a surface, but names no "compartment" whose surface it is.',
      );
    return { compartments, isOnSurface: isOnSurface && compartments.length > 0 };
  });
}

/** Letter case does not tell compartments apart: each keeps its first spelling. */
function writtenPlace(row: Cells, spellings: Map<string, string>): Place {
  const names = (row.text('compartment') ?? '')
    .split('.')
    .map((name) => name.trim())
    .filter(Boolean);
  const region =
    names.length > 1 && /^(surface|interior)$/i.test(names[names.length - 1]) ? names.pop() : undefined;
  if (names.length > MOST_NESTING) row.refuse('compartment', `Expected at most ${MOST_NESTING} names`);
  for (const name of names) if (!spellings.has(name.toLowerCase())) spellings.set(name.toLowerCase(), name);
  return {
    compartments: names.slice(0, MOST_NESTING).map((name) => spellings.get(name.toLowerCase()) ?? name),
    isOnSurface: row.flag('surface') || region?.toLowerCase() === 'surface',
  };
}
