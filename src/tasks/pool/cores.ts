import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

/**
 * The cores that this process may keep busy. Node 20 counts those of the host, whatever quota a
 * container has, so the control groups of Linux are read too. `root` is that of the file system.
 */
export function usableCores(root = '/'): number {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(join(root, ...path), 'utf8');
    } catch {
      return '';
    }
  };
  /** Each is not a positive number where there is no quota. */
  const quotasOf = (group: string): number[] => {
    const [time, period] = read('sys/fs/cgroup', group, 'cpu.max').split(' ').map(Number);
    const inVersion1 = (name: string): number => Number(read('sys/fs/cgroup/cpu', group, name));
    return [time / period, inVersion1('cpu.cfs_quota_us') / inVersion1('cpu.cfs_period_us')];
  };
  const groups = read('proc/self/cgroup').matchAll(/^\d+:(?:|(?:\w+,)*cpu(?:,\w+)*):(.*)$/gm);
  // A group is bound by those above it, and a container may see its own as the top.
  const quotas = [...groups].flatMap(([, path]) =>
    path.split('/').flatMap((_, depth, folders) => quotasOf(folders.slice(0, depth + 1).join('/'))),
  );
  return Math.min(availableParallelism(), ...quotas.filter((quota) => quota > 0).map(Math.ceil));
}
