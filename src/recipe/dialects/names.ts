/** Per dictionary and name, the last number given, so that many repeats stay quick. */
const lastSuffixes = new WeakMap<object, Map<string, number>>();

/** The name itself, or else with the next number that makes it new. */
export function freeName(name: string, taken: object): string {
  if (!Object.hasOwn(taken, name)) return name;
  const suffixes = lastSuffixes.get(taken) ?? new Map<string, number>();
  let suffix = suffixes.get(name) ?? 2;
  while (Object.hasOwn(taken, `${name}_${suffix}`)) suffix++;
  lastSuffixes.set(taken, suffixes.set(name, suffix));
  return `${name}_${suffix}`;
}

/** The first few of a list, for a message. */
export function firstFew(names: string[], most = 5): string {
  const shown = names.slice(0, most).map((name) => `"${name}"`);
  return shown.join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
