/** Finds the known name nearest to a misspelt one, by Levenshtein distance. */
import { distance } from 'fastest-levenshtein';

/** A comparison costs the product of two lengths. */
const LONGEST_NAME = 200;
/** Of one suggester. It is reached only when hundreds of names are wrong, of which the first have their hints. */
const MOST_COMPARISONS = 200_000;

/** Gives ` Did you mean "radius"?` to end a message with, or nothing when no known name is close. */
export type Suggest = (wrong: string) => string;

/** For a list of the program's own. One that the user wrote may be long and asked about often: it needs a `suggester`. */
export function didYouMean(wrong: string, known: Iterable<string>): string {
  return suggester(() => known)(wrong);
}

/** Lists the known names once, when the first hint is wanted, and bounds the work of all its hints together. */
export function suggester(listKnown: () => Iterable<string>): Suggest {
  let known: [name: string, simplified: string][] | undefined;
  let comparisons = 0;
  return (wrong) => {
    if (wrong.length > LONGEST_NAME || comparisons > MOST_COMPARISONS) return '';
    known ??= Array.from(listKnown(), (name) => [name, simplify(name)]);
    comparisons += known.length;
    const typed = simplify(wrong);
    let best: string | undefined;
    let bestDistance = Math.max(2, Math.floor(typed.length / 3)) + 1;
    for (const [name, candidate] of known) {
      if (name === wrong || Math.abs(candidate.length - typed.length) >= bestDistance) continue;
      const edits = distance(typed, candidate);
      if (edits < bestDistance && edits < Math.max(typed.length, candidate.length)) {
        best = name;
        bestDistance = edits;
      }
    }
    return best === undefined ? '' : ` Did you mean "${best}"?`;
  };
}

function simplify(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '');
}
