/** A structure from the tables of mmCIF, in either encoding. */
import { AtomsBuilder } from '../atoms.js';
import { coordinateOf, type ReadingOptions, type StructureFile, structureError } from '../structure-file.js';
import { BLANK, type CifColumn, type CifTables } from './cif-table.js';
import { assembliesOf } from './mmcif-assemblies.js';

export function readMmcif(tables: CifTables, { model: wanted, checkAtoms }: ReadingOptions): StructureFile {
  const table = tables.atom_site;
  if (!table)
    throw structureError('The file has no atom_site table. Is it cut short, or does it hold no coordinates?');
  const [xs, ys, zs] = ['cartn_x', 'cartn_y', 'cartn_z'].map((name) => table.column(name));
  if (!xs || !ys || !zs)
    throw structureError('atom_site needs Cartn_x, Cartn_y and Cartn_z.', table.lineOf(0));
  const either = (first: string, second = first): CifColumn => {
    const column = table.column(first) ?? BLANK;
    const fallback = (second !== first && table.column(second)) || BLANK;
    return (row) => column(row) || fallback(row);
  };
  const modelOf = either('pdbx_pdb_model_num');
  const name = either('auth_atom_id', 'label_atom_id');
  const element = either('type_symbol');
  const residueName = either('auth_comp_id', 'label_comp_id');
  const residueNumber = either('auth_seq_id', 'label_seq_id');
  const insertionCode = either('pdbx_pdb_ins_code');
  const chain = either('auth_asym_id', 'label_asym_id');
  const subchain = either('label_asym_id', 'auth_asym_id');
  const alternateLocation = either('label_alt_id');

  const atoms = new AtomsBuilder();
  const models = new Set<number>();
  const chosen = wanted ?? (table.rows > 0 ? Number(modelOf(0) || 1) : 1);
  for (let row = 0; row < table.rows; row++) {
    const model = Number(modelOf(row) || 1);
    models.add(model);
    if (model !== chosen) continue;
    const [x, y, z] = [coordinateOf(xs(row)), coordinateOf(ys(row)), coordinateOf(zs(row))];
    if (Number.isNaN(x + y + z))
      throw structureError(`Atom ${row + 1} has no usable coordinates.`, table.lineOf(row));
    atoms.add({
      name: name(row),
      element: element(row).toUpperCase(),
      residueName: residueName(row),
      residueNumber: Number(residueNumber(row)) || 0,
      insertionCode: insertionCode(row),
      chain: chain(row),
      subchain: subchain(row),
      alternateLocation: alternateLocation(row),
      x,
      y,
      z,
    });
    checkAtoms(atoms.count);
  }
  return { atoms: atoms.finish(), models: [...models], assemblies: assembliesOf(tables) };
}
