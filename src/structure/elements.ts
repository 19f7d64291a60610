import type { Atoms } from './atoms.js';
import { isPolymerResidue } from './residues.js';

/** Mass in daltons, and van der Waals radius in ångström: Bondi's (1964), else that of Mantina et al. (2009), else 2. */
const ELEMENTS: Record<string, [mass: number, radius: number]> = {
  H: [1.008, 1.2],
  D: [2.014, 1.2],
  HE: [4.003, 1.4],
  LI: [6.94, 1.82],
  BE: [9.012, 1.53],
  B: [10.81, 1.92],
  C: [12.011, 1.7],
  N: [14.007, 1.55],
  O: [15.999, 1.52],
  F: [18.998, 1.47],
  NE: [20.18, 1.54],
  NA: [22.99, 2.27],
  MG: [24.305, 1.73],
  AL: [26.982, 1.84],
  SI: [28.085, 2.1],
  P: [30.974, 1.8],
  S: [32.06, 1.8],
  CL: [35.45, 1.75],
  AR: [39.95, 1.88],
  K: [39.098, 2.75],
  CA: [40.078, 2.31],
  V: [50.942, 2],
  CR: [51.996, 2],
  MN: [54.938, 2],
  FE: [55.845, 2],
  CO: [58.933, 2],
  NI: [58.693, 1.63],
  CU: [63.546, 1.4],
  ZN: [65.38, 1.39],
  AS: [74.922, 1.85],
  SE: [78.971, 1.9],
  BR: [79.904, 1.85],
  KR: [83.798, 2.02],
  RB: [85.468, 3.03],
  SR: [87.62, 2.49],
  MO: [95.95, 2],
  PD: [106.42, 1.63],
  AG: [107.87, 1.72],
  CD: [112.41, 1.58],
  I: [126.9, 1.98],
  XE: [131.29, 2.16],
  CS: [132.91, 3.43],
  BA: [137.33, 2.68],
  W: [183.84, 2],
  PT: [195.08, 1.75],
  AU: [196.97, 1.66],
  HG: [200.59, 1.55],
  TL: [204.38, 1.96],
  PB: [207.2, 2.02],
  U: [238.03, 1.86],
};

/** Those that are not listed are heavy metals, as a rule. */
const OTHER: (typeof ELEMENTS)[string] = [150, 2];

/** As CHARMM names ions. */
const IONS: Record<string, string> = { SOD: 'NA', POT: 'K', CLA: 'CL', CAL: 'CA', CES: 'CS' };

export function isElement(symbol: string): boolean {
  return Object.hasOwn(ELEMENTS, symbol);
}

export function massOf(symbol: string): number {
  return (isElement(symbol) ? ELEMENTS[symbol] : OTHER)[0];
}

export function bondiRadius(symbol: string): number {
  return (isElement(symbol) ? ELEMENTS[symbol] : OTHER)[1];
}

/** Each atom's symbol in capitals: as the file gives it, else as its name suggests. */
export function elementsOf({ count, words, elements, names, residueNames }: Atoms): string[] {
  const guesses = new Map<number, string>();
  return Array.from({ length: count }, (_, atom) => {
    if (/^[A-WYZ][A-Z]?$/.test(words[elements[atom]])) return words[elements[atom]];
    const key = names[atom] * words.length + residueNames[atom];
    const guess =
      guesses.get(key) ??
      guessElement(words[names[atom]].toUpperCase(), words[residueNames[atom]].toUpperCase());
    guesses.set(key, guess);
    return guess;
  });
}

function guessElement(name: string, residue: string): string {
  const letters = /[A-Z]+/.exec(name)?.[0] ?? 'C';
  if (letters === /[A-Z]+/.exec(residue)?.[0]) {
    if (isElement(letters)) return letters;
    if (Object.hasOwn(IONS, letters)) return IONS[letters];
  }
  const pair = letters.slice(0, 2);
  if (/^(FE|ZN|MG|MN|BR|SE)$/.test(pair) || (pair === 'CL' && !isPolymerResidue(residue))) return pair;
  return /^[HCNOSPFID]/.test(letters) ? letters[0] : 'C';
}
