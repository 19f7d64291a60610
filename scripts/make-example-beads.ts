// Builds examples/tutorial: coarse-grained models of examples/helices and a lipid, in a force field that is for teaching only.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { applyTransform } from '../src/geometry/transform.js';
import { vector } from '../src/geometry/vector.js';
import { buildAssembly, copiesOf, transformOf } from '../src/structure/assembly.js';
import { residueStarts } from '../src/structure/atoms.js';
import { readStructureFile } from '../src/structure/read.js';

/** In nanometres. */
type Point = number[];

const FORCE_FIELD = `; One kind of uncharged bead. It shows how the files fit together, and is not fit for research.
[ defaults ]
1 2

[ atomtypes ]
; name mass charge ptype sigma epsilon
B 72 0 A 0.47 2
`;

/** A head, a neck and two tails. The head points along z. */
const LIPID: Point[] = [
  [0, 0, 1.6],
  [0, 0, 1.2],
  ...[-0.23, 0.23].flatMap((x) => [0.8, 0.4, 0].map((z) => [x, 0, z])),
];

/** A bead at the mean of every few residues, in each copy of the file's assembly. */
function beadsOf(name: string, residuesPerBead: number): Point[] {
  const file = readStructureFile(readFileSync(`examples/helices/${name}.pdb`), {
    checkAtoms: () => undefined,
  });
  const subunits = file.assemblies.has('1')
    ? buildAssembly(file, file.atoms, '1', () => undefined)
    : [{ atoms: file.atoms }];
  return subunits.flatMap((subunit) => {
    const { positions } = subunit.atoms;
    const starts = residueStarts(subunit.atoms).filter((_, residue) => residue % residuesPerBead === 0);
    const means = starts.slice(1).map((end, at) => {
      const mean = vector();
      for (let index = 3 * starts[at]; index < 3 * end; index++)
        mean[index % 3] += positions[index] / (end - starts[at]);
      return mean;
    });
    return Array.from({ length: copiesOf(subunit) }, (_, copy) => transformOf(subunit, copy)).flatMap(
      (frame) =>
        means.map((mean) => Array.from(applyTransform(vector(), frame, mean), (angstroms) => angstroms / 10)),
    );
  });
}

/** An elastic network: a spring joins every two beads that lie within `reach`. */
function springsOf(beads: Point[], reach: number): string[] {
  return beads.flatMap((bead, first) =>
    beads.flatMap((other, second) => {
      const length = Math.hypot(...bead.map((value, axis) => value - other[axis]));
      return second > first && length < reach
        ? [`${first + 1} ${second + 1} 1 ${length.toFixed(3)} 1250`]
        : [];
    }),
  );
}

function write(name: string, beads: Point[], reach: number): void {
  const residue = name.slice(0, 3).toUpperCase();
  const column = (value: string | number, width = 5): string => String(value).padStart(width);
  const gro = beads.map((bead, at) => {
    const place = bead.map((value) => column(value.toFixed(3), 8)).join('');
    return `${column(1)}${residue.padEnd(5)}${column(`B${at + 1}`)}${column(at + 1)}${place}`;
  });
  const itp = [
    `[ moleculetype ]\n${name} 1\n\n[ atoms ]`,
    ...beads.map((_, at) => `${at + 1} B 1 ${residue} B${at + 1} ${at + 1} 0`),
    '\n[ bonds ]',
    ...springsOf(beads, reach),
  ];
  writeFileSync(`examples/tutorial/${name}.gro`, [name, beads.length, ...gro, '12 12 12', ''].join('\n'));
  writeFileSync(`examples/tutorial/${name}.itp`, [...itp, ''].join('\n'));
}

mkdirSync('examples/tutorial', { recursive: true });
writeFileSync('examples/tutorial/forcefield.itp', FORCE_FIELD);
write('pore', beadsOf('pore', 3), 1.1);
write('bundle', beadsOf('bundle', 3), 1.1);
write('dna', beadsOf('dna', 1), 1.2);
write('lipid', LIPID, 0.5);
