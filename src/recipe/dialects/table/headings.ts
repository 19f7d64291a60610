/** What a column may hold, and the headings by which it is known. */
import type { Measure } from '../../quantities.js';

interface Meaning {
  /** Other headings for it, in lower case and without spaces. */
  synonyms: string;
  /** A heading that holds one of these words may mean it too. */
  keywords?: RegExp;
  /** Of the units that it takes. A number without a unit is of the first. */
  measures?: Measure[];
}

/** By the heading that needs no guess. */
const MEANINGS = {
  structure: {
    synonyms: 'pdb pdbid pdbcode pdbfile structurefile file filename cif source',
    keywords: /\b(pdb|structure)\b/,
  },
  count: {
    synonyms: 'copies copynumber copynumbers nbmol counts number numberofcopies quantity abundance n',
    keywords: /\b(copy|copies|counts?|abundance)\b/,
  },
  mass_concentration: { synonyms: '', measures: ['massConcentration'] },
  molarity: {
    synonyms: 'concentration conc',
    keywords: /\b(molarity|concentration|conc)\b/,
    measures: ['molarity', 'massConcentration'],
  },
  volume_fraction: { synonyms: '', measures: ['fraction'] },
  molecular_weight: {
    synonyms: 'mw molweight molecularmass mass',
    keywords: /\b(mw|weight|mass)\b/,
    measures: ['mass'],
  },
  encapsulating_radius: { synonyms: '', measures: ['length'] },
  radius: { synonyms: '', keywords: /\bradius\b/, measures: ['length'] },
  compartment: { synonyms: 'location localisation localization organelle', keywords: /\bcompartment\b/ },
  surface: { synonyms: 'membrane issurface onsurface onmembrane region' },
  chains: { synonyms: 'chain selection chainid chainids', keywords: /\b(chains?|selection)\b/ },
  assembly: { synonyms: 'bu biologicalunit biologicalassembly biounit' },
  model: { synonyms: '' },
  offset: { synonyms: '', keywords: /\boffset\b/, measures: ['length'] },
  axis: { synonyms: 'pcpalaxis principalaxis principalvector', keywords: /\baxis\b/ },
  color: { synonyms: 'colour' },
  priority: { synonyms: 'packingpriority' },
  name: {
    synonyms: 'ingredient protein proteinname molecule species gene genename label id',
    keywords: /\b(name|protein|ingredient)\b/,
  },
} satisfies Record<string, Meaning>;

export type Role = keyof typeof MEANINGS;

export const ROLES = Object.keys(MEANINGS) as Role[];

export interface Reading {
  role: Role;
  /** 0 for its own heading, below 1 for a synonym, 1 for a keyword. */
  doubt: number;
}

export function measuresOf(role: Role): Measure[] {
  const meaning: Meaning = MEANINGS[role];
  return meaning.measures ?? [];
}

/** A unit or a remark in brackets does not count. */
export function readHeading(heading: string): Reading | undefined {
  if (heading.length > 100 || heading.includes('":')) return undefined;
  const words = heading
    .replace(/[([].*/, '')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
  const compact = words.join('');
  const meanings: [Role, Meaning][] = ROLES.map((role) => [role, MEANINGS[role]]);
  for (const [role, { synonyms }] of meanings) {
    const rank = compact === '' ? -1 : [role.replace('_', ''), ...synonyms.split(' ')].indexOf(compact);
    if (rank >= 0) return { role, doubt: rank / 100 };
  }
  const spaced = `${words.join(' ')} ${heading
    .replace(/[([].*/, '')
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()}`;
  const [role] = meanings.find(([, { keywords }]) => keywords?.test(spaced)) ?? [];
  return role && { role, doubt: 1 };
}
