/** A row's value as text; empty where the file says "." or "?". */
export type CifColumn = (row: number) => string;

/** Stands for a column that the file lacks. */
export const BLANK: CifColumn = () => '';

/** One category of a CIF or BinaryCIF file. */
export interface CifTable {
  rows: number;
  /** By its name in lower case. */
  column(name: string): CifColumn | undefined;
  lineOf(row: number): number | undefined;
}

/** The categories that a structure needs. */
export const CATEGORIES = ['atom_site', 'pdbx_struct_assembly_gen', 'pdbx_struct_oper_list'] as const;

export type CifTables = Partial<Record<(typeof CATEGORIES)[number], CifTable>>;

export function categoryNamed(name: string): keyof CifTables | undefined {
  const plain = name.toLowerCase().replace(/^_/, '');
  return CATEGORIES.find((category) => category === plain);
}
