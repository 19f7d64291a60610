/** Lays the residue templates over the atoms around a bond, by their names. */
import { type Context, templateOf } from '../context.js';
import { isChain, isConnected, within } from '../graph.js';

/** A term that a template asks for. */
export interface WantedTerm {
  kind: string;
  /** Ids. */
  atoms: number[];
  /** With the function number. */
  parameters: string;
}

/** In bonds: a cmap term is the longest. */
const REACH = 4;

/** The templates' terms near `site` whose atoms are all there, and bonded as the term needs. */
export function templateTerms(context: Context, site: number[]): WantedTerm[] {
  const { system } = context;
  const near = within(system, site, REACH).map((id) => system.atom(id));
  const residues = near.filter(
    ({ id }, index) => near.findIndex((other) => system.areInOneResidue(id, other.id)) === index,
  );
  return residues.flatMap(({ id }) => {
    const template = templateOf(context, id);
    if (!template) return [];
    // The bonds tell the previous residue from the next.
    const atomsNamed = (written: string): number[] => {
      const name = written.replace(/^[-+]/, '');
      return near
        .filter((atom) => atom.name === name && system.areInOneResidue(id, atom.id) === (name === written))
        .map((atom) => atom.id);
    };
    return template.terms.flatMap(({ kind, names, parameters }) =>
      combinations(names.map(atomsNamed))
        .filter(
          (atoms) => kind === 'exclusions' || (kind === 'impropers' ? isConnected : isChain)(system, atoms),
        )
        .map((atoms) => ({
          kind,
          atoms,
          parameters: `${template.rules.functions[kind] ?? ''} ${parameters}`.trim(),
        })),
    );
  });
}

/** Each way to take one atom from every list, with none taken twice. */
function combinations(choices: number[][]): number[][] {
  return choices.reduce<number[][]>(
    (starts, atoms) =>
      starts.flatMap((start) =>
        atoms.filter((atom) => !start.includes(atom)).map((atom) => [...start, atom]),
      ),
    [[]],
  );
}
