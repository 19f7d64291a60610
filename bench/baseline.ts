/** Targets are in units of C: the seconds that bench/rsa.c takes for 1,000,000 spheres at 20%. */
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { duration, type Row } from './measure.js';
import { inScratch } from './peers.js';

const run = promisify(execFile);

/** A virtual machine's speed drifts by a third within minutes. */
const MOST_AGE_MS = 20_000;

let latest = { seconds: 0, at: -Infinity };

/** C, as the machine runs now: the median of three. */
export async function baselineSeconds(): Promise<number> {
  if (performance.now() - latest.at < MOST_AGE_MS) return latest.seconds;
  const seconds = await inScratch(async (folder) => {
    const program = join(folder, 'rsa');
    await run('cc', ['-O2', '-o', program, 'bench/rsa.c', '-lm']);
    const runs: number[] = [];
    while (runs.length < 3) runs.push(JSON.parse((await run(program, ['1000000', '0.2'])).stdout).seconds);
    return runs.sort((a, b) => a - b)[1];
  });
  latest = { seconds, at: performance.now() };
  return seconds;
}

/** A time that has just been measured, against its target in C. `memory` is a peak and its target, in MB. */
export async function against(
  work: string,
  seconds: number,
  share: number,
  memory?: [number, number],
): Promise<Row> {
  const baseline = await baselineSeconds();
  const [peak, most] = memory ?? [0, 0];
  const time = `${duration(seconds)} = ${(seconds / baseline).toPrecision(2)} C of ${duration(baseline)}`;
  return {
    work,
    measured: memory ? `${time}; ${peak.toFixed(0)} MB` : time,
    target: `${Number(share.toPrecision(2))} C${memory ? `; ${most} MB` : ''}`,
    met: seconds <= share * baseline && peak <= most,
  };
}
