/** The biological assemblies of an mmCIF file. */
import { transform } from '../../geometry/transform.js';
import { coordinateOf, type Generator, type StructureFile, structureError } from '../structure-file.js';
import { BLANK, type CifTable, type CifTables } from './cif-table.js';

export function assembliesOf({
  pdbx_struct_assembly_gen: table,
  pdbx_struct_oper_list: list,
}: CifTables): StructureFile['assemblies'] {
  const [ids, expressions, subchains] = ['assembly_id', 'oper_expression', 'asym_id_list'].map(
    (name) => table?.column(name) ?? BLANK,
  );
  const rows = Array.from({ length: table?.rows ?? 0 }, (_, row) => row);
  const generatorsOf = (id: string): Generator[] => {
    const operators = operatorsOf(list);
    return rows
      .filter((row) => ids(row) === id)
      .map((row) => {
        const fault = (message: string): Error =>
          structureError(`Assembly ${id} ${message}.`, table?.lineOf(row));
        return {
          subchains: subchains(row).match(/[^\s,]+/g) ?? [],
          factors: factorsOf(expressions(row), operators, fault),
        };
      });
  };
  return new Map(rows.map((row) => [ids(row), () => generatorsOf(ids(row))]));
}

function operatorsOf(table: CifTable | undefined): Map<string, Float64Array> {
  const names = [1, 2, 3].flatMap((row) => [
    ...[1, 2, 3].map((column) => `matrix[${row}][${column}]`),
    `vector[${row}]`,
  ]);
  const [id, ...fields] = ['id', ...names].map((name) => table?.column(name) ?? BLANK);
  const entries = Array.from({ length: table?.rows ?? 0 }, (_, row) => {
    const values = transform().map((_, at) => coordinateOf(fields[at](row)));
    if (values.some(Number.isNaN))
      throw structureError(`Operator ${id(row)} needs a matrix and a vector.`, table?.lineOf(row));
    return [id(row), values] as const;
  });
  return new Map(entries);
}

/** An expression is a list such as "1,3-5", or a product of lists such as "(1-60)(61-88)". */
function factorsOf(
  expression: string,
  operators: Map<string, Float64Array>,
  fault: (message: string) => Error,
): Float64Array[][] {
  const operator = (id: string | number): Float64Array => {
    const found = operators.get(String(id));
    if (found) return found;
    throw fault(`uses operator "${id}", which the file does not define`);
  };
  return (expression.replace(/\s/g, '').match(/[^()]+/g) ?? ['']).map((list) =>
    list.split(',').flatMap((item) => {
      const [, first, last] = (/^(\d+)-(\d+)$/.exec(item) ?? []).map(Number);
      if (first === undefined) return [operator(item)];
      if (last < first || last - first >= operators.size)
        throw fault(`uses operators ${item}, which the file does not define`);
      return Array.from({ length: last - first + 1 }, (_, step) => operator(first + step));
    }),
  );
}
