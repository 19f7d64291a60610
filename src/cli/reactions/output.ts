import { extname } from 'node:path';
import { ANALYSIS_FORMATS } from '../../reactions/formats.js';
import type { PlotOptions } from '../../reactions/plot/style.js';
import { save } from '../common/files.js';
import { print } from '../common/terminal.js';
import type { Result } from './backend.js';

export type Printing = { json?: boolean; output?: string[] };

export async function saveAll(result: Result, paths: string[], highlights?: PlotOptions): Promise<void> {
  for (const path of paths) {
    const format = formatOf(path);
    await save(path, [await result.download(format, ANALYSIS_FORMATS[format]?.options && highlights)]);
  }
}

export async function printResult(
  result: Result,
  asJson: boolean | undefined,
  describe: (json: string) => string[],
): Promise<void> {
  const json = (await result.download('json')).toString();
  print(asJson ? json.trimEnd().split('\n') : describe(json));
}

export function formatOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}
