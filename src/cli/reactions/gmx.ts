/** The GROMACS that is installed on this machine. */
import { spawn } from 'node:child_process';
import { constants } from 'node:fs';
import { access, realpath } from 'node:fs/promises';
import { delimiter, dirname, join, resolve } from 'node:path';
import { Failure } from '../common/failure.js';
import { statOf } from '../common/files.js';

/** Characters of a run's output that are kept for its error. */
const KEPT_OUTPUT = 20_000;

function foldersIn(variable: string): string[] {
  return (process.env[variable] ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => resolve(folder));
}

/** The first of these programs that is on PATH. */
export async function findGmx(names = ['gmx']): Promise<string | undefined> {
  for (const path of names.flatMap((name) => foldersIn('PATH').map((folder) => join(folder, name)))) {
    const canRun = await access(path, constants.X_OK).then(
      () => true,
      () => false,
    );
    if (canRun && (await statOf(path))?.isFile()) return path;
  }
  return undefined;
}

/** Where grompp looks for an include last: `GMXLIB`, then its own installation. */
export async function installedFolders(): Promise<string[]> {
  const gmx = await findGmx(['gmx', 'gmx_mpi', 'gmx_d', 'gmx_mpi_d']);
  const prefixes = [
    ...(gmx ? [dirname(dirname(await realpath(gmx)))] : []),
    '/usr/local/gromacs',
    '/usr/local',
    '/usr',
  ];
  const own = [...foldersIn('GMXDATA'), ...prefixes.map((prefix) => join(prefix, 'share/gromacs'))];
  for (const folder of own.map((data) => join(data, 'top')))
    if (await statOf(folder)) return [...foldersIn('GMXLIB'), folder];
  return foldersIn('GMXLIB');
}

export interface GmxOptions {
  folder: string;
  signal: AbortSignal;
  /** Hears each step that `mdrun -v` reports. */
  onStep?: (step: number) => void;
}

/** Runs one command. If it fails, so does this, with what GROMACS said. */
export async function runGmx(
  gmx: string,
  words: string[],
  { folder, signal, onStep }: GmxOptions,
): Promise<void> {
  const env = { ...process.env, GMXLIB: foldersIn('GMXLIB').join(delimiter) || undefined };
  const child = spawn(gmx, [...words, '-quiet'], {
    cwd: folder,
    env,
    signal,
    killSignal: 'SIGKILL',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text).slice(-KEPT_OUTPUT);
      const step = [...text.matchAll(/(?:^|[\r\n])step[= ]+(\d+)/gi)].at(-1)?.[1];
      if (step) onStep?.(Number(step));
    });
  }
  const ending = await new Promise<number | string | null>((done, fail) => {
    child.on('error', fail).on('close', (status, killedBy) => done(killedBy ?? status));
  });
  if (ending !== 0) throw new GmxFailure(`gmx ${words.join(' ')} failed (${ending}).`, output);
}

export class GmxFailure extends Failure {
  /** From its first complaint on. */
  readonly output: string[];

  constructor(message: string, output: string) {
    super(message);
    const lines = output.split(/[\r\n]+/).filter((line) => line.trim() !== '');
    const first = lines.findIndex((line) => /^(ERROR|WARNING) \d|^Program:/.test(line));
    this.output = lines.slice(first < 0 ? -20 : first).map((line) => line.replaceAll('\t', '  '));
  }
}
