/** mmCIF's atom_site table, with the columns that gemmi, Biotite and Mol* ask for. */
import { applyTransform } from '../../geometry/transform.js';
import { vector } from '../../geometry/vector.js';
import { type Atoms, residueStarts } from '../../structure/atoms.js';
import { elementsOf } from '../../structure/elements.js';
import { isPolymerResidue } from '../../structure/residues.js';
import { resolutionOf } from '../../structure/resolution.js';
import { cifValue } from '../cif-syntax.js';

export const ATOM_SITE_FIELDS =
  'id label_entity_id label_asym_id label_seq_id Cartn_x Cartn_y Cartn_z B_iso_or_equiv group_PDB type_symbol label_atom_id label_comp_id occupancy pdbx_PDB_model_num label_alt_id pdbx_PDB_ins_code auth_asym_id auth_seq_id auth_atom_id auth_comp_id';

export interface Site {
  residue: number;
  position: ArrayLike<number>;
  /** A ball's radius goes where viewers can size or colour by it. */
  temperature: number;
  group: string;
  element: string;
  name: string;
  residueName: string;
}

export function atomSiteRow(serial: number, entity: number, chain: string, site: Site): string {
  const { residue, position, temperature, group, element, name, residueName } = site;
  const place = `${position[0]} ${position[1]} ${position[2]}`;
  return `${serial} ${entity} ${chain} ${residue} ${place} ${temperature} ${group} ${element} ${name} ${residueName} 1 1 . ? ${chain} ${residue} ${name} ${residueName}`;
}

/** Each copy of the atoms in turn, as one chain whose residues count from 1. */
export function* sitesOf(atoms: Atoms, frames: Float64Array[], firstResidue = 1): Generator<Site> {
  const { words, positions, names, residueNames } = atoms;
  // A bead's name says nothing of an element.
  const elements = resolutionOf(atoms) === 'martini' ? undefined : elementsOf(atoms);
  const values = words.map(cifValue);
  const starts = residueStarts(atoms);
  const point = vector();
  let residue = firstResidue;
  for (const frame of frames) {
    for (let index = 0; index + 1 < starts.length; index++, residue++) {
      for (let atom = starts[index]; atom < starts[index + 1]; atom++) {
        yield {
          residue,
          position: applyTransform(point, frame, positions, 3 * atom).map(
            (value) => Math.round(1000 * value) / 1000,
          ),
          temperature: 0,
          group: isPolymerResidue(words[residueNames[atom]]) ? 'ATOM' : 'HETATM',
          element: elements?.[atom] ?? 'C',
          name: values[names[atom]],
          residueName: values[residueNames[atom]],
        };
      }
    }
  }
}
