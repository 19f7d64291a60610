import type { Fault } from './fault.js';
import type { Findings } from './findings.js';
import type { WarningCode } from './warning-codes.js';

export type Locate = (path: string, message: string) => Fault;

/** Reports on one document, in terms of what the user sent, even after a migration has moved things. */
export class Reporter {
  readonly findings: Findings;
  private readonly locateHere: Locate;
  private readonly moves = new Map<string, Locate>();
  private readonly discarded = new Set<string>();

  constructor(findings: Findings, locate: Locate) {
    this.findings = findings;
    this.locateHere = locate;
  }

  /** Says nothing about a value that was discarded: its absence is no second fault. */
  error(path: string, message: string, code?: 'missing-file'): void {
    if (!this.wasDiscarded(path))
      this.findings.add('errors', { ...this.locate(path, message), ...(code && { code }) });
  }

  warn(path: string, message: string, code?: WarningCode): void {
    this.findings.add('warnings', this.locate(path, message), code);
  }

  discard(path: string): void {
    this.discarded.add(path);
  }

  wasDiscarded(path: string): boolean {
    return this.discarded.size > 0 && prefixesOf(path).some((prefix) => this.discarded.has(prefix));
  }

  discardedUnder(path: string): boolean {
    return [...this.discarded].some((other) => `${other}/`.startsWith(`${path}/`));
  }

  /** What is now at `path` was written at `sourcePath` of `source`. */
  moved(path: string, source: Reporter, sourcePath: string): void {
    this.moves.set(path, (rest, message) => source.locate(sourcePath + rest, message));
    if (source.wasDiscarded(sourcePath)) this.discard(path);
  }

  locate(path: string, message: string): Fault {
    for (const prefix of prefixesOf(path)) {
      const locate = this.moves.get(prefix);
      if (locate) return locate(path.slice(prefix.length), message);
    }
    return this.locateHere(path, message);
  }

  /** A reporter for a value inside this document, or for a rewritten copy of it. */
  within(base = ''): Reporter {
    const inner = new Reporter(this.findings, (path, message) => this.locate(base + path, message));
    for (const path of this.discarded)
      if (path.startsWith(`${base}/`)) inner.discard(path.slice(base.length));
    return inner;
  }
}

/** Longest first. */
function prefixesOf(path: string): string[] {
  const prefixes = [path];
  for (let end = path.length - 1; end >= 0; end--) if (path[end] === '/') prefixes.push(path.slice(0, end));
  return prefixes;
}
