// Loaded into a service with NODE_OPTIONS, and so into each of its threads, to make things go wrong mid-job.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { isMainThread } = require('node:worker_threads');

// While this file exists, there is no descriptor for a result or for a look at the memory. It notes who asked.
const NO_DESCRIPTORS = join(process.env.MESOPACK_DATA, 'no-descriptors');
function needDescriptor() {
  if (!fs.existsSync(NO_DESCRIPTORS)) return;
  const error = Object.assign(new Error('EMFILE: too many open files'), { code: 'EMFILE' });
  if (error.stack.includes('listOnTimeout')) fs.appendFileSync(NO_DESCRIPTORS, 'timer');
  throw error;
}
const { rss } = process.memoryUsage;
process.memoryUsage.rss = () => needDescriptor() ?? rss();

// While the file HOLD exists, every result stops half-way to the disk.
const { open } = fs.promises;
fs.promises.open = async (path, ...rest) => {
  if (/result-.*\.tmp$/.test(path)) needDescriptor();
  const file = await open(path, ...rest);
  if (/result-.*\.tmp$/.test(path)) while (fs.existsSync(process.env.HOLD)) await sleep(10);
  return file;
};
syncBuiltinESMExports();

// A recipe with one of these names strikes when a thread opens its plan, which only a running job does.
const STRIKES = {
  'ends-thread': () => process.exit(1),
  'kills-process': () => process.kill(process.pid, 'SIGKILL'),
  'fills-heap': () => {
    for (const hoard = []; ; ) hoard.push(new Array(10_000).fill(0.5));
  },
  'holds-thread': () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120_000),
};
// While this file exists, a thread stops as it reads or exports a recipe of the right name, or opens an analysis.
const HOLD_THREADS = join(process.env.MESOPACK_DATA, 'hold-threads');
function holdThread() {
  while (fs.existsSync(HOLD_THREADS)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
}

const { parse, stringify } = JSON;
if (!isMainThread) {
  JSON.parse = (text, reviver) => {
    const value = parse(text, reviver);
    if (value?.members && value.space) STRIKES[value.name]?.();
    if ((value?.members && value.box && value.name === 'holds-export') || value?.rateSums) holdThread();
    return value;
  };
  JSON.stringify = (value, ...rest) => {
    if (value?.members && value.name === 'holds-reading') holdThread();
    return stringify(value, ...rest);
  };
}
