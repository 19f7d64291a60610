import { availableParallelism, cpus } from 'node:os';
import { cells } from './cells.js';
import { coldStart } from './cold-start.js';
import { density } from './density.js';
import { downloads } from './downloads.js';
import type { Suite } from './measure.js';
import { reactions } from './reactions.js';
import { shapes } from './shapes.js';
import { million, scaling } from './spheres.js';
import { structures } from './structures.js';
import { wholeCell } from './whole-cell.js';

const SUITES: Record<string, Suite> = {
  million,
  scaling,
  shapes,
  downloads,
  cells,
  structures,
  'whole-cell': wholeCell,
  density,
  reactions,
  'cold-start': coldStart,
};

const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !(name in SUITES));
if (unknown.length > 0) {
  console.error(`Unknown: ${unknown.join(', ')}. The suites are ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
console.log('| Work | Measured | Target |\n| --- | --- | --- |');
for (const name of asked.length > 0 ? asked : Object.keys(SUITES)) {
  for await (const { work, measured, target, met } of SUITES[name]()) {
    console.log(`| ${work} | ${measured} | ${target ? `${target}: ${met ? 'met' : 'missed'}` : ''} |`);
  }
}
