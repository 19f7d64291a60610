/** Each ingredient's atoms once, as spheres in the object's frame, for a viewer that has the poses from `glb`. */
import { hostName, ingredientsOf, type Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import { list, opened } from '../json-text.js';
import { atomsOf } from '../picture/representation.js';
import type { Chunks } from '../source.js';
import { posesOfMolecules } from './placed-atoms.js';

export interface AtomsJson {
  name: string;
  seed: number;
  ingredients: {
    name: string;
    compartment: string;
    region: string;
    /** x, y, z and radius of each atom in a row, and a transform for each copy of them. Empty without atoms. */
    subunits: { spheres: number[]; transforms: number[][] }[];
    /** Of a fibre with atoms: a transform per link, which carries the twist that `glb` leaves out. */
    links?: number[][];
  }[];
}

const rounded = (values: Float64Array, decimals: number): number[] =>
  Array.from(values, (value) => Math.round(value * 10 ** decimals) / 10 ** decimals);

export function* writeAtomSpheres(packing: Packing, plan: Plan): Chunks {
  yield `${opened({ name: packing.name, seed: packing.seed })},"ingredients":`;
  yield* list(ingredientsOf(packing), (member) => {
    const { molecule } = plan.members[packing.members.indexOf(member)];
    const entry: AtomsJson['ingredients'][number] = {
      name: member.name,
      compartment: hostName(packing, member),
      region: member.region,
      subunits: (molecule ? atomsOf(molecule) : []).map(({ balls, frames }) => ({
        spheres: rounded(balls, 3),
        transforms: frames.map((frame) => rounded(frame, 6)),
      })),
    };
    if (molecule && member.paths)
      entry.links = Array.from(posesOfMolecules(member, molecule), (pose) => rounded(pose, 4));
    return [JSON.stringify(entry)];
  });
  yield '}\n';
}
