import { appendBlock, type MoleculeBlock, writeTop } from '../../gromacs/system-topology.js';
import { invalid } from '../../input/fault.js';
import type { Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import { copiesOf } from '../../structure/assembly.js';
import type { Chunks } from '../source.js';
import { zipped } from '../zip-writer.js';
import { type AtomicMember, writeGro } from './gro.js';
import { moleculesIn } from './placed-atoms.js';

/** A zip that is ready for `gmx grompp`. */
export function writeGromacs(packing: Packing, members: AtomicMember[], plan: Plan): Chunks {
  const lacking = members.filter(({ molecule }) => !molecule.blocks).map(({ member }) => `"${member.name}"`);
  if (lacking.length > 0)
    throw invalid(
      `There is no topology for ${[...new Set(lacking)].join(', ')}. Name each one's .itp in "representations.topology", or use the gro format.`,
      '/format',
    );
  const { includes, files } = plan.topology;
  return zipped([
    ['conf.gro', writeGro(packing, members, plan)],
    ['topol.top', writeTop(packing.name, includes, blocksOf(members))],
    ...files.map(({ name, bytes }): [string, Chunks] => [name, [bytes]]),
  ]);
}

/** In the order of the coordinates. */
function blocksOf(members: AtomicMember[]): MoleculeBlock[] {
  const all: MoleculeBlock[] = [];
  for (const { member, molecule } of members) {
    const ofOneCopy: MoleculeBlock[] = [];
    for (const [index, subunit] of molecule.assembly.entries())
      repeat(ofOneCopy, molecule.blocks?.[index] ?? [], copiesOf(subunit));
    repeat(all, ofOneCopy, moleculesIn(member));
  }
  return all;
}

function repeat(into: MoleculeBlock[], blocks: MoleculeBlock[], times: number): void {
  for (let time = 0; time < times; time++) for (const block of blocks) appendBlock(into, block);
}
