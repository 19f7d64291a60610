/** The biological assemblies of a PDB file, from its REMARK 350. */
import { transform } from '../../geometry/transform.js';
import { type Generator, type StructureFile, structureError } from '../structure-file.js';

/** `remarks` are indices into `lines`. */
export function assembliesOf(lines: string[], remarks: number[]): StructureFile['assemblies'] {
  const byId = new Map<string, number[]>();
  let current: number[] = [];
  for (const index of remarks) {
    const ids = /BIOMOLECULE:\s*(.*)/.exec(lines[index].slice(0, 72))?.[1];
    if (ids) current = [];
    for (const id of ids?.match(/\w+/g) ?? []) byId.set(id, current);
    current.push(index);
  }
  return new Map(Array.from(byId, ([id, own]) => [id, () => generatorsOf(lines, own)]));
}

function generatorsOf(lines: string[], remarks: number[]): Generator[] {
  const generators: Generator[] = [];
  let rows = 0;
  for (const index of remarks) {
    const line = lines[index].slice(0, 72);
    if (line.includes('APPLY THE FOLLOWING')) generators.push({ subchains: [], factors: [[]] });
    const generator = generators.at(-1);
    const chains = /CHAINS:(.*)/.exec(line)?.[1].match(/[^\s,]+/g);
    if (chains) generator?.subchains.push(...chains.map((chain) => (chain === 'NULL' ? '' : chain)));
    const row = /BIOMT(\d)\s+\d+(.*)/.exec(line);
    if (!row) continue;
    const values = (row[2].match(/-?\d*\.\d+|-?\d+/g) ?? []).map(Number);
    if (!generator || values.length !== 4 || Number(row[1]) !== (rows % 3) + 1)
      throw structureError(
        `Expected BIOMT${(rows % 3) + 1} with four numbers, after the chains that it applies to.`,
        index + 1,
      );
    const [operators] = generator.factors;
    if (rows % 3 === 0) operators.push(transform());
    operators[operators.length - 1].set(values, 4 * (rows++ % 3));
  }
  if (rows === 0 || rows % 3 !== 0)
    throw structureError('This assembly lacks some of its BIOMT lines.', remarks[0] + 1);
  return generators;
}
