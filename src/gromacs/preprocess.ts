/** GROMACS's subset of the C preprocessor: `#include`, `#define`, `#undef`, `#ifdef` and `#ifndef`. */
import { codeOf, faultAt, findInclude, includeOf, type Line, type SourceFile } from './source.js';

/** A line that means something, in the order GROMACS would meet it. */
export interface Statement {
  /** `branch` starts either arm of a conditional, and `join` ends one. `absent` is an include that was not given. */
  kind: 'code' | 'branch' | 'join' | 'absent';
  line: Line;
  /** The line without its comment; for `absent`, the path. */
  code: string;
  /** The conditionals around it, outermost first, each as `#ifdef X` or `#ifndef X`. */
  conditions: string[];
  /** Whether those hold, given only the `#define`s in the files. */
  isActive: boolean;
}

const MOST_NESTING = 64;
const MOST_INCLUSIONS = 1000;

/**
 * Follows includes and conditionals. Inactive branches are visited too, since a reaction must also hold there.
 * `defined` follows the `#define`s: each name with its text.
 */
export function* preprocess(
  top: SourceFile,
  includes: SourceFile[],
  defined = new Map<string, string>(),
): Generator<Statement> {
  let inclusions = 0;

  function* visit(
    files: SourceFile[],
    outer: Pick<Statement, 'conditions' | 'isActive'>,
  ): Generator<Statement> {
    const open: { line: Line; name: string; wanted: boolean; holds: boolean; around: typeof outer }[] = [];
    let scope = outer;
    for (const line of files[files.length - 1].lines) {
      const code = codeOf(line);
      if (!code.startsWith('#')) {
        if (code !== '') yield { kind: 'code', line, code, ...scope };
        continue;
      }
      const [, command, argument] = /^#\s*(\w*)\s*(.*)/s.exec(code) ?? [];
      const name = argument.split(/\s/)[0];
      if (open.length + files.length > MOST_NESTING)
        throw faultAt(line, 'Includes or conditionals nest too deeply.');

      if (command === 'else' || command === 'endif') {
        const closed = open.pop();
        if (!closed) throw faultAt(line, `This #${command} has no #ifdef.`);
        scope = closed.around;
        yield { kind: 'join', line, code, ...scope };
        if (command === 'else') open.push({ ...closed, wanted: !closed.wanted, holds: !closed.holds });
      } else if (command === 'ifdef' || command === 'ifndef') {
        const wanted = command === 'ifdef';
        open.push({ line, name, wanted, holds: defined.has(name) === wanted, around: scope });
      } else if (command === 'include') {
        const path = includeOf(line);
        if (!path) throw faultAt(line, 'Expected a path in double quotes after #include.');
        const file = findInclude(includes, path, line);
        if (++inclusions > MOST_INCLUSIONS)
          throw faultAt(line, `There are over ${MOST_INCLUSIONS} includes.`);
        if (!file) yield { kind: 'absent', line, code: path, ...scope };
        else if (!files.includes(file)) yield* visit([...files, file], scope);
        else if (scope.isActive) throw faultAt(line, `"${path}" includes itself.`);
      } else if (scope.isActive) {
        if (command === 'define') defined.set(name, argument.slice(name.length).trim());
        else if (command === 'undef') defined.delete(name);
        else throw faultAt(line, command === 'error' ? code : `GROMACS has no #${command}.`);
      }

      if (['ifdef', 'ifndef', 'else'].includes(command)) {
        const { name, wanted, holds } = open[open.length - 1];
        const condition = `#${wanted ? 'ifdef' : 'ifndef'} ${name}`;
        scope = { conditions: [...scope.conditions, condition], isActive: scope.isActive && holds };
        yield { kind: 'branch', line, code, ...scope };
      }
    }
    if (open.length > 0) throw faultAt(open[open.length - 1].line, 'This conditional has no #endif.');
  }

  yield* visit([top], { conditions: [], isActive: true });
}
