import type { Progress } from '../../tasks/report.js';
import { grouped, printable } from './terminal.js';

const REDRAW_MS = 100;
const WIDEST_BAR = 30;
const CLEAR_LINE = '\r\x1b[2K';

export type ShowProgress = (progress: Progress) => void;

/** Keeps a bar on standard error while `work` runs, if that is a terminal. */
export async function withProgressBar<T>(work: (show: ShowProgress) => Promise<T>): Promise<T> {
  const { stderr, env } = process;
  if (!stderr.isTTY || env.TERM === 'dumb') return work(() => {});
  const start = performance.now();
  let latest: Progress = { stage: 'prepare', fraction: 0 };
  const draw = (): void => {
    stderr.write(CLEAR_LINE + progressLine(latest, (performance.now() - start) / 1000, stderr.columns || 80));
  };
  draw();
  const timer = setInterval(draw, REDRAW_MS);
  try {
    return await work((progress) => {
      latest = { ...latest, ...progress };
    });
  } finally {
    clearInterval(timer);
    stderr.write(CLEAR_LINE);
  }
}

/** Shorter than the terminal is wide: a line that wraps cannot be redrawn. */
function progressLine(
  { stage, fraction, placed = 0, requested }: Progress,
  seconds: number,
  columns: number,
): string {
  const width = Math.max(5, Math.min(WIDEST_BAR, columns - 50));
  const bar = '█'.repeat(Math.round(width * fraction)).padEnd(width, '░');
  const percent = `${Math.floor(100 * fraction)}%`.padStart(4);
  const counts = requested ? [`${grouped(placed)} of ${grouped(requested)}`] : [];
  const words = [bar, percent, stage.padEnd(7), ...counts, `${seconds.toFixed(0)} s`];
  return printable(words.join('  ')).slice(0, columns - 1);
}
