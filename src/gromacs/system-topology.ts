/** A `topol.top` for a system that is put together from molecules. */

import type { NamedFile } from '../input/bytes.js';

/** A run of equal molecules. */
export interface MoleculeBlock {
  /** Of the molecule type. */
  name: string;
  count: number;
}

export interface SystemTopology {
  /** In order: the force field, then the molecules. */
  includes: string[];
  /** Those includes, and theirs, that GROMACS does not have itself. */
  files: NamedFile[];
  /** Per molecule type: the names of its atoms. */
  atomNames: Record<string, string[]>;
}

/** Joins neighbouring runs of one type. */
export function appendBlock(blocks: MoleculeBlock[], { name, count }: MoleculeBlock): void {
  const last = blocks.at(-1);
  if (last?.name === name) last.count += count;
  else blocks.push({ name, count });
}

export function* writeTop(title: string, includes: string[], blocks: MoleculeBlock[]): Generator<string> {
  for (const path of includes) yield `#include "${path}"\n`;
  // GROMACS would read these as a comment, a directive or a continued line.
  yield `\n[ system ]\n${title.replace(/[\p{Cc};#[\\]/gu, ' ').trim() || 'mesopack'}\n\n[ molecules ]\n`;
  for (const { name, count } of blocks) yield `${name} ${count}\n`;
}
