import { copiesOf, transformOf } from '../../src/structure/assembly.js';
import { structure } from '../support/molecules.js';
import { boxOf, findingsOf, planOf } from '../support/recipes.js';

const recipeOf = (name, atomic) => boxOf(5000, { it: structure(name, atomic, { count: 1 }) });

export const memberOf = (name, content, atomic) =>
  planOf(recipeOf(name, atomic), { assets: { [name]: content } }).members[0];

export const findingsFor = (name, content, atomic) =>
  findingsOf(recipeOf(name, atomic), { assets: { [name]: content } });

/** In the file's frame. */
export function eachPosition(assembly, visit) {
  for (const subunit of assembly) {
    const { positions } = subunit.atoms;
    for (let copy = 0; copy < copiesOf(subunit); copy++) {
      const m = transformOf(subunit, copy);
      for (let at = 0; at < positions.length; at += 3)
        visit(
          [0, 4, 8].map(
            (row) =>
              m[row] * positions[at] +
              m[row + 1] * positions[at + 1] +
              m[row + 2] * positions[at + 2] +
              m[row + 3],
          ),
        );
    }
  }
}

export function positionsOf({ molecule }) {
  const points = [];
  eachPosition(molecule.assembly, (point) => points.push(point));
  return points;
}

/** Sorted, since the index keeps its atoms in an order of its own. */
export const radiiOf = ({ shape }) =>
  [...shape.union.clusters[0].cluster.balls.filter((_, at) => at % 4 === 3)].sort();
