import type { SourceFile } from '../../gromacs/source.js';
import type { Fault } from '../../input/fault.js';
import { describeMissing, type MissingTerm } from './chemistry/parameters.js';
import type { Context } from './context.js';
import { PRODUCT } from './paths.js';

export function warningsOf(
  context: Context,
  missing: MissingTerm[],
  paths: Map<SourceFile, string>,
): Fault[] {
  const { system, forceField } = context;
  const { origin, warnings } = system.layout;
  const general = (message: string): Fault => ({ path: '', message });
  const files = system.includes.filter((file) => !file.isInstalled && !forceField.companions.includes(file));
  return [
    ...(origin > 0
      ? [general(`Solvent or ions come first, so id 1 is atom ${origin + 1} of the coordinates.`)]
      : []),
    ...warnings,
    ...[...new Set(system.notes), ...missing.map(describeMissing)].map(general),
    ...files.flatMap((file) =>
      aboutFile(file, paths.get(file)).map((message) => ({ ...general(message), file: file.name })),
    ),
    ...leftToDo(context).map(general),
  ];
}

function aboutFile({ includedAs, isChanged }: SourceFile, path?: string): string[] {
  if (path === undefined) return ['Nothing includes this file, so it is not part of the product.'];
  return [
    isChanged && `The reaction changed this file: use the new ${path} along with ${PRODUCT.topology}.`,
    includedAs !== path &&
      !path.includes('.ff/') &&
      `It is included from outside the folder, so the zip has a copy: ${path}.`,
  ].filter((message) => message !== false);
}

function leftToDo({ forceField, changes }: Context): string[] {
  const { isComplete, absent, residues, bondedTypes } = forceField;
  if (changes.length === 0) return [];
  if (!isComplete) {
    const lacking = absent.length > 0 ? ` (${absent.join(', ')})` : '';
    return [
      `The force field was not given${lacking}. So no atom is retyped or renamed, no improper or cmap term is added, ` +
        'no parameter is looked up, and a relaxation is without slow growth. Send it with the includes, or see to these yourself.',
    ];
  }
  return [
    absent.length > 0 && `${absent.join(', ')} was not given, so any parameters in it count as missing.`,
    residues.templates.length === 0 &&
      // A bead model has neither tables nor templates.
      bondedTypes.has('bonds') &&
      changes.some(({ isBind }) => isBind) &&
      'The force field came without .rtp files, so no improper or cmap term is added and no atom gets a template charge.',
  ].filter((message) => message !== false);
}
