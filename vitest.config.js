import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const BUILT = fileURLToPath(new URL('dist/src/', import.meta.url));
/** These need a service or a browser, and spend much of their time waiting for it. */
const PROGRAMS = [
  'test/{cli,docs,faults,http,package,web}/**/*.test.ts',
  'test/{export/{downloads,viewers},packing/threads,reactions/service}.test.ts',
];

/** These take long, however short their files. Started last, they would leave cores idle at the end. */
const LONG = [
  /test\/(package|web|docs|faults|packing\/threads|export\/viewers|cli\/server)/,
  /test\/(http|cli|conformance|reactions\/(service|includes|cases)|export\/downloads)/,
  /./,
];

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ project, moduleId }) =>
      LONG.length * project.config.sequence.groupOrder + LONG.findIndex((files) => files.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

const group = (name, groupOrder, settings) => ({
  extends: true,
  test: { name, sequence: { groupOrder }, ...settings },
});

export default defineConfig({
  // Tests import the build, which Node runs as it is. Through Vitest's own loader, the engine is several times slower.
  resolve: { alias: [{ find: /^(\.\.\/)+src\/(?!web\/)/, replacement: BUILT }] },
  test: {
    projects: [
      // Each worker compiles the engine anew, so there are no more of them than cores.
      group('engine', 1, {
        include: ['test/**/*.test.ts'],
        exclude: PROGRAMS,
        maxWorkers: availableParallelism(),
      }),
      group('programs', 2, {
        include: PROGRAMS,
        maxWorkers: availableParallelism() + 1,
        globalSetup: 'test/support/global-setup.ts',
      }),
    ],
    sequence: { sequencer: LongestFirst },
    server: { deps: { external: [/\/dist\/src\//] } },
    // Files share their process, and so its loaded modules and compiled code.
    isolate: false,
    // A young generation that starts large spares many collections.
    execArgv: ['--min-semi-space-size=32', '--max-semi-space-size=32', '--no-parallel-scavenge'],
    // Only a guard against hangs: no test measures time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
