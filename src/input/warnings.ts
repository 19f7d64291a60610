/** Gives warnings their codes, and makes one of many that are alike. */
import { type Fault, type Place, pointerKeys } from './fault.js';
import { SEVERITIES, type WarningCode } from './warning-codes.js';

const PLACES_LISTED = 5;
/** Each has figures of its own, so a few are worth reading one by one. */
const LISTED_APART: (string | undefined)[] = ['shortfall', 'compartment-assumed'];
const MISSING_LISTED = 3;
const MISSING_NAMED = 100;
/** These say little without the field that they are about. */
const PER_FIELD: (string | undefined)[] = ['unknown-key', 'misspelt-key', 'no-effect'];

/** A message that opens with "No effect" needs no code. */
export function warningOf(fault: Fault, given?: WarningCode): Fault {
  const code = given ?? (fault.message.startsWith('No effect') ? 'no-effect' : 'other');
  return { ...fault, code, severity: SEVERITIES[code] };
}

/** One warning of each kind, with those that change the model first. */
export function summariseWarnings(warnings: Fault[]): Fault[] {
  const kinds = new Map<string, Fault[]>();
  for (const warning of warnings) {
    const kind = kindOf(warning);
    if (!kinds.get(kind)?.push(warning)) kinds.set(kind, [warning]);
  }
  return bySeverity(
    [...kinds.values()].flatMap((alike) =>
      alike.length > (LISTED_APART.includes(alike[0].code) ? PLACES_LISTED : 1) ? [merge(alike)] : alike,
    ),
  );
}

/** Those of reading a recipe and those of packing it. What did fit replaces the forecast that not all would. */
export function joinWarnings(ofReading: Fault[], ofPacking: Fault[]): Fault[] {
  const fellShort = ofPacking.some(({ code }) => code === 'shortfall');
  return bySeverity([...ofReading.filter(({ code }) => !fellShort || code !== 'overfull'), ...ofPacking]);
}

/** A whole proteome's structures may be missing, which is one thing to mend. */
export function mergeMissingFiles(errors: Fault[]): Fault[] {
  const missing = errors.filter(({ code }) => code === 'missing-file');
  if (missing.length <= MISSING_LISTED) return errors;
  return errors.flatMap((error) =>
    error === missing[0] ? merge(missing, MISSING_NAMED) : error.code ? [] : error,
  );
}

function bySeverity(warnings: Fault[]): Fault[] {
  return warnings.sort((a, b) => Number(a.severity === 'low') - Number(b.severity === 'low'));
}

/** Warnings are alike if their first sentences differ only in names and figures. */
function kindOf({ code, path, message }: Fault): string {
  if (code === 'shortfall') return code;
  const field = PER_FIELD.includes(code) && pointerKeys(path).findLast((key) => !/^\d+$/.test(key));
  const [wording] = message.replace(/"[^"]*"|-?\d(?:[\d,.]*\d)?(?:e[-+]?\d+)?/g, '').split('. ');
  return JSON.stringify([code, field, wording]);
}

function merge(alike: Fault[], mostNamed = PLACES_LISTED): Fault {
  const [first, ...others] = alike;
  const count = alike.reduce((sum, warning) => sum + (warning.count ?? 1), 0);
  const places = alike.slice(0, PLACES_LISTED).map(
    ({ path, file, line, column }): Place => ({
      path,
      ...(file !== undefined && { file }),
      ...(line && { line }),
      ...(column && { column }),
    }),
  );
  const labels = new Set(others.slice(0, mostNamed - 1).map((other) => labelOf(other, first)));
  const examples = [...labels, ...(count > mostNamed ? ['…'] : [])].join(', ');
  const message = first.message.replace(/ \(And [\d,]+ more like it: .*\)$/, '');
  return { ...first, message: `${message} (And ${count - 1} more like it: ${examples})`, count, places };
}

/** What tells a warning from the first of its kind: the name that it is about, else its place. */
function labelOf({ message, file, line, path }: Fault, first: Fault): string {
  const subjectOf = (text: string): string | undefined => /"[^"]*"/.exec(text)?.[0];
  const subject = subjectOf(message);
  if (subject && subject !== subjectOf(first.message)) return subject;
  if (file && file !== first.file) return line ? `${file} line ${line}` : file;
  if (line && line !== first.line) return `line ${line}`;
  const [keys, firstKeys] = [path.split('/'), first.path.split('/')];
  const fork = keys.findIndex((key, depth) => key !== firstKeys[depth]);
  return fork < 0 ? message.split(':')[0] : `…/${keys.slice(fork).join('/')}`;
}
