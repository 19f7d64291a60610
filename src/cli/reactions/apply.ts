import type { Fault } from '../../input/fault.js';
import { locatingFaults } from '../common/failure.js';
import { checkOutput, readInput } from '../common/files.js';
import { printFaults } from '../common/terminal.js';
import type { AnalysedReactions } from './backend.js';
import { findIncludes } from './find-includes.js';
import { findGmx } from './gmx.js';
import { formatOf, type Printing, printResult, saveAll } from './output.js';
import { describeChanges } from './print.js';
import { relaxed } from './relax.js';

export type ApplyOptions = Printing & {
  topology: string;
  coordinates: string;
  include?: string[];
  reaction?: number;
  time?: number;
  relax?: boolean;
};

export async function apply(reactions: AnalysedReactions, options: ApplyOptions): Promise<void> {
  const { include = [], reaction, time, relax, json, output = [] } = options;
  if (relax && !output.some((path) => ['gro', 'zip'].includes(formatOf(path))))
    throw new Error('The relaxed coordinates need a file: add --output with a .gro or .zip file.');
  const gmx = relax ? await findGmx() : undefined;
  if (relax && !gmx) throw new Error('--relax needs GROMACS, but there is no gmx on PATH.');

  const [topology, coordinates] = [await readInput(options.topology), await readInput(options.coordinates)];
  const { includes, installed, paths } = await findIncludes(
    { path: options.topology, bytes: topology },
    include,
  );
  for (const path of output) await checkOutput(path, [...paths.values()]);
  paths.set('topology', options.topology).set('coordinates', options.coordinates);
  const locate = (fault: Fault): Fault => ({ ...fault, file: paths.get(fault.file ?? '') ?? fault.file });

  const educt = { topology, coordinates, includes, installed, time, relax };
  const product = await locatingFaults(locate, () => reactions.apply(educt, reaction));
  printFaults('warning', product.warnings.map(locate));
  await saveAll(gmx ? await relaxed(product, gmx) : product, output);
  await printResult(product, json, (text) => describeChanges(JSON.parse(text)));
}
