/** The legacy PDB format. Serial numbers are ignored, since every program overflows them in its own way. */
import { describeValue } from '../../input/schema-fault.js';
import { type AtomRecord, AtomsBuilder } from '../atoms.js';
import { isElement } from '../elements.js';
import { isPolymerResidue } from '../residues.js';
import { coordinateOf, type ReadingOptions, type StructureFile, structureError } from '../structure-file.js';
import { assembliesOf } from './pdb-assemblies.js';

const COORDINATES_END = 54;

export function readPdb(text: string, { model: wanted, checkAtoms }: ReadingOptions): StructureFile {
  const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
  const atoms = new AtomsBuilder();
  const models: number[] = [];
  const remarks: number[] = [];
  let isOriented = false;
  let hasModelEnded = true;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    if (isAtomLine(line)) {
      if (hasModelEnded) models.push((models.at(-1) ?? 0) + 1);
      hasModelEnded = false;
      if (wanted === undefined ? models.length > 1 : models.at(-1) !== wanted) continue;
      atoms.add(atomOf(line, index + 1));
      checkAtoms(atoms.count);
    } else if (line.startsWith('MODEL')) {
      models.push(Number.parseInt(line.slice(5), 10) || (models.at(-1) ?? 0) + 1);
      hasModelEnded = false;
    } else if (line.startsWith('ENDMDL')) hasModelEnded = true;
    else if (line.startsWith('REMARK 350')) remarks.push(index);
    else if (line.startsWith('REMARK')) isOriented ||= line.includes('of bilayer thickness');
  }
  checkEnding(lines);
  return { atoms: atoms.finish(), models, assemblies: assembliesOf(lines, remarks), isOriented };
}

/** Serial numbers of six digits begin where "ATOM" is padded. */
function isAtomLine(line: string): boolean {
  return line.startsWith('ATOM ') || line.startsWith('HETATM') || /^ATOM\d/.test(line);
}

function atomOf(line: string, number: number): AtomRecord {
  const [x, y, z] = [
    coordinateOf(line.slice(30, 38)),
    coordinateOf(line.slice(38, 46)),
    coordinateOf(line.slice(46, COORDINATES_END)),
  ];
  if (line.length < COORDINATES_END)
    throw structureError('This atom ends before its coordinates do. Is the file cut short?', number);
  if (Number.isNaN(x + y + z)) {
    const found = describeValue(line.slice(30, COORDINATES_END).trim());
    throw structureError(`Expected x, y and z in columns 31 to 54; found ${found}.`, number);
  }
  // Column 21 is the fourth letter of a residue such as TIP3, or the first of a two-letter chain.
  const split = line[20] === ' ' || isPolymerResidue(line.slice(17, 20).trim()) ? 20 : 21;
  const residueName = line.slice(17, split).trim();
  const chain = line.slice(split, 22).trim();
  // Residue numbers of five digits take the insertion code's column.
  const hasCode = !(line[26] >= '0' && line[26] <= '9');
  const residue = line.slice(22, hasCode ? 26 : 27);
  return {
    name: line.slice(12, 16).trim(),
    element: elementOf(line, residueName),
    residueName,
    residueNumber: Number(residue) || Number.parseInt(residue, 36) || 0,
    insertionCode: hasCode ? line[26].trim() : '',
    chain,
    subchain: chain,
    alternateLocation: line[16].trim(),
    x,
    y,
    z,
  };
}

/** Empty if the line does not tell. Columns 77 and 78 may hold other text, so they count only if the name agrees. */
function elementOf(line: string, residueName: string): string {
  const name = line.slice(12, 16).toUpperCase();
  const written = line.slice(76, 78).trim().toUpperCase();
  if (isElement(written) && line[75] === ' ' && name.replace(/^[ \d]+/, '').startsWith(written))
    return written;
  // A symbol of two letters starts a column earlier than one of one letter.
  const early = name.slice(0, 2);
  const isLigand = line.startsWith('HETATM') && !isPolymerResidue(residueName);
  // Some programs start every name there, so CA or HG is more likely a carbon or a hydrogen.
  return isLigand && isElement(early) && !/^(C[^L]|[HNOP])/.test(early) ? early : '';
}

function checkEnding(lines: string[]): void {
  const last = lines.findLastIndex((line) => line.trim() !== '');
  if (!/^(ATOM|HETATM|ANISOU)/.test(lines[last] ?? '') && !/^(A|AT|ATO|H|HE|HETA|HETAT)$/.test(lines[last]))
    return;
  const stopsMidLine =
    last === lines.length - 1 && lines[last].length < (lines[last - 1] ?? '').trimEnd().length - 1;
  // The wwPDB ends every file with END. Other programs may not, and OPM ends them with its dummy atoms.
  const lacksEnd = lines.some((line) => line.startsWith('SEQRES')) && !lines[last].includes(' DUM ');
  if (stopsMidLine || lacksEnd)
    throw structureError(
      'The file stops among its atoms, so it seems cut short. If it is whole, end it with a line "END".',
      last + 1,
    );
}
