// Builds the structures of examples/helices from ideal geometry. They are no real molecules.
import { writeFileSync } from 'node:fs';

/** Cylindrical coordinates about the helix's axis: ångström, degrees, ångström. */
type Site = [name: string, radius: number, angle: number, height: number];

/** One residue of a right-handed α-helix. The next is turned by 100° and lies 1.5 Å higher. */
const ALANINE: Site[] = [
  ['N', 1.56, -27, -0.9],
  ['CA', 2.28, 0, 0],
  ['C', 1.68, 27, 1.07],
  ['O', 1.92, 21, 2.26],
  ['CB', 3.29, 18, -0.81],
];

/** B-DNA as Arnott and Hukins (1972) derived it from fibres. The next nucleotide is turned by -36° and lies 3.38 Å lower. */
const BACKBONE: Site[] = [
  ['P', 8.91, 95.2, 2.08],
  ['OP1', 10.2, 91.1, 1.86],
  ['OP2', 8.82, 103.3, 1.29],
  ["O5'", 7.73, 88, 1.83],
  ["C5'", 7.7, 79.8, 2.77],
  ["C4'", 7.59, 69.9, 2.04],
  ["O4'", 6.22, 66, 1.83],
  ["C3'", 8.2, 69.9, 0.64],
  ["O3'", 8.75, 61.4, 0.15],
  ["C2'", 7.04, 73.2, -0.24],
  ["C1'", 5.86, 67.4, 0.47],
];
const BASES: Record<string, Site[]> = {
  DA: [
    ['N9', 4.63, 76.6, 0.42],
    ['C8', 4.84, 93, 0.5],
    ['N7', 3.95, 105.4, 0.43],
    ['C5', 2.74, 94, 0.28],
    ['C6', 1.41, 107.2, 0.15],
    ['N6', 1.83, 154, 0.14],
    ['N1', 0.86, 40.1, 0.03],
    ['C2', 2.17, 30.6, 0.04],
    ['N3', 3.24, 47, 0.16],
    ['C4', 3.33, 70.5, 0.28],
  ],
  DT: [
    ['N1', 4.63, 76.6, 0.42],
    ['C2', 3.4, 67.4, 0.28],
    ['O2', 3.64, 47.4, 0.19],
    ['N3', 2.31, 83.9, 0.23],
    ['C4', 2.94, 110, 0.32],
    ['O4', 2.82, 136.3, 0.26],
    ['C5', 4.35, 107.2, 0.47],
    ['C7', 5.4, 119.8, 0.57],
    ['C6', 4.99, 92.2, 0.52],
  ],
};

const fixed = (value: number, width: number, decimals: number): string =>
  value.toFixed(decimals).padStart(width);

/** `shift` moves the axis along x. */
function residueLines(chain: string, number: number, residue: string, sites: Site[], shift = 0): string[] {
  return sites.map(([name, radius, degrees, z]) => {
    const angle = (degrees * Math.PI) / 180;
    const place = [shift + radius * Math.cos(angle), radius * Math.sin(angle), z]
      .map((value) => fixed(value, 8, 3))
      .join('');
    return ` ${name.padEnd(3)} ${residue.padStart(3)} ${chain}${fixed(number, 4, 0)}    ${place}  1.00  0.00           ${name[0]}`;
  });
}

const screwed = (sites: Site[], turn: number, rise: number): Site[] =>
  sites.map(([name, radius, angle, z]) => [name, radius, angle + turn, z + rise]);

function helix(residues: number, shift: number): string[] {
  return Array.from({ length: residues }, (_, at) =>
    residueLines('A', at + 1, 'ALA', screwed(ALANINE, 100 * at, 1.5 * (at - residues / 2)), shift),
  ).flat();
}

function duplex(pairs: number): string[] {
  const nucleotide = (base: string, pair: number): Site[] =>
    screwed([...BACKBONE, ...BASES[base]], -36 * pair, -3.38 * pair);
  const steps = Array.from({ length: pairs }, (_, step) => step);
  // The second strand is the first one's kind, turned half a circle about x.
  const flipped = (sites: Site[]): Site[] =>
    sites.map(([name, radius, angle, z]) => [name, radius, -angle, -z]);
  return [
    ...steps.flatMap((step) => residueLines('A', step + 1, 'DA', nucleotide('DA', step))),
    ...steps.flatMap((step) =>
      residueLines('B', step + 1, 'DT', flipped(nucleotide('DT', step + 1 - pairs))),
    ),
  ];
}

/** Assembly 1: copies of chain A, turned evenly about z. */
function ring(fold: number): string[] {
  const operators = Array.from({ length: fold }, (_, copy) => {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((2 * Math.PI * copy) / fold));
    const rows = [
      [cos, -sin, 0],
      [sin, cos, 0],
      [0, 0, 1],
    ];
    return rows.map(
      (row, at) =>
        `  BIOMT${at + 1}${fixed(copy + 1, 4, 0)}${row.map((value) => fixed(value, 10, 6)).join('')}${fixed(0, 15, 5)}`,
    );
  });
  return ['BIOMOLECULE: 1', 'APPLY THE FOLLOWING TO CHAINS: A', ...operators.flat()].map(
    (text) => `REMARK 350 ${text}`,
  );
}

function write(name: string, remarks: string[], atoms: string[]): void {
  const lines = [...remarks, ...atoms.map((line, at) => `ATOM  ${fixed(at + 1, 5, 0)} ${line}`), 'END', ''];
  writeFileSync(`examples/helices/${name}.pdb`, lines.join('\n'));
}

write('bundle', ring(4), helix(22, 6.4));
write('pore', ring(8), helix(30, 11.8));
write('dna', [], duplex(30));
