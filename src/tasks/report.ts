import type { Fault } from '../input/fault.js';

export type Summary = { [figure: string]: unknown };

/** What finished work says of itself. */
export interface Report<Figures extends Summary = Summary> {
  warnings: Fault[];
  summary: Figures;
}

/** How far work has got. `fraction` runs from 0 to 1. */
export interface Progress {
  stage: string;
  fraction: number;
  placed?: number;
  requested?: number;
}
