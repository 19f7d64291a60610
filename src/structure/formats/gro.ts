/** GROMACS's .gro format. Each frame is a model. */
import { AtomsBuilder } from '../atoms.js';
import { coordinateOf, type ReadingOptions, type StructureFile, structureError } from '../structure-file.js';

const POSITION_COLUMN = 20;
const ANGSTROMS_PER_NANOMETRE = 10;

export function readGro(text: string, { model: wanted = 1, checkAtoms }: ReadingOptions): StructureFile {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const atoms = new AtomsBuilder();
  const models: number[] = [];
  for (let title = 0; title < lines.length; ) {
    if (!/^\s*\d+\s*$/.test(lines[title + 1] ?? ''))
      throw structureError('Expected the number of atoms.', Math.min(title + 2, lines.length));
    const count = Number(lines[title + 1]);
    const box = title + 2 + count;
    if (box >= lines.length) {
      const found = lines.length - title - 2;
      throw structureError(
        `Expected ${count} atoms and a box, but only ${found} lines follow. Is the file cut short?`,
        lines.length,
      );
    }
    const sides = lines[box].trim().split(/\s+/).map(Number);
    if (sides.length < 3 || !sides.every(Number.isFinite))
      throw structureError(`Expected the box after ${count} atoms.`, box + 1);
    if (models.push(models.length + 1) === wanted) {
      checkAtoms(count);
      readFrame(atoms, lines, title + 2, box);
    }
    title = box + 1;
  }
  return { atoms: atoms.finish(), models, assemblies: new Map() };
}

function readFrame(atoms: AtomsBuilder, lines: string[], start: number, end: number): void {
  // As in GROMACS, the distance between the first atom's decimal points gives the width of the fields.
  const point = lines[start].indexOf('.', POSITION_COLUMN);
  const width = Math.max(6, lines[start].indexOf('.', point + 1) - point);
  for (let index = start; index < end; index++) {
    const line = lines[index];
    const field = (axis: number): number =>
      ANGSTROMS_PER_NANOMETRE *
      coordinateOf(line.slice(POSITION_COLUMN + axis * width, POSITION_COLUMN + (axis + 1) * width));
    const [x, y, z] = [field(0), field(1), field(2)];
    if (Number.isNaN(x + y + z))
      throw structureError(
        `Expected x, y and z in fixed columns from column ${POSITION_COLUMN + 1}.`,
        index + 1,
      );
    atoms.add({
      name: line.slice(10, 15).trim(),
      element: '',
      residueName: line.slice(5, 10).trim(),
      residueNumber: Number(line.slice(0, 5)) || 0,
      insertionCode: '',
      chain: '',
      subchain: '',
      alternateLocation: '',
      x,
      y,
      z,
    });
  }
}
