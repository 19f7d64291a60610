import type { FormatOptions } from '../../export/options.js';
import type { Fault } from '../../input/fault.js';
import type { Count } from '../../library/types.js';
import type { ByteStream } from '../common/files.js';
import type { ShowProgress } from '../common/progress-bar.js';

export interface Tally extends Count {
  placed: number;
}

/** A finished packing. */
export interface Packed {
  name: string;
  warnings: Fault[];
  replicates: { seed: number; ingredients: Tally[] }[];
  /** Its address on a service. */
  job?: string;
  download(format: string, replicate: number | 'all', options?: FormatOptions): ByteStream;
}

/** This process or a service, ready to pack one recipe. */
export type PackBackend = (signal: AbortSignal) => PackSession | Promise<PackSession>;

/** Downloads work until it is closed. */
export interface PackSession {
  pack(show: ShowProgress): Promise<Packed>;
  close?(): Promise<void>;
}

export function tallyOf({ name, object, type, compartment, region, requested, placed }: Tally): Tally {
  return { name, object, type, compartment, region, requested, placed };
}
