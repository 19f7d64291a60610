import { Type } from '../../bundled/typebox.js';
import { Count, either, inert, lengths, Names, number, optional, Point, Positive, Text } from './common.js';

/** Per level, coarsest first. */
const TreePositions = Type.Array(either(Type.Array(Point), Type.Object({ coords: Type.Array(number()) })));
export const TreeRadii = Type.Array(
  either(Type.Array(Positive), Type.Object({ radii: Type.Array(Positive) })),
);

const file = {
  path: optional(Text, 'A folder or an address'),
  name: optional(Text, "The file's name"),
  format: optional(Text, 'Used when the name has no known extension'),
};

export const Representations = Type.Object({
  packing: optional(
    Type.Object({
      ...file,
      ...inert(['transform']),
      positions: lengths(TreePositions, 'Inline sphere centres, per level'),
      radii: lengths(TreeRadii, 'Inline sphere radii, per level'),
    }),
    'The sphere tree of a multi_sphere: a .sph file, or inline',
  ),
  mesh: optional(
    Type.Object({
      ...file,
      ...inert(['coordinate_system', 'transform']),
      vertices: lengths(Type.Array(number()), 'In place of a file: x, y and z of each vertex, in one list'),
      faces: optional(Type.Array(Count), 'With vertices: three per triangle, counted from 0'),
    }),
    'An OBJ, COLLADA, STL or PLY file, or inline',
  ),
  atomic: optional(
    Type.Object({
      ...file,
      id: optional(Text, 'A wwPDB id, in place of a file'),
      assembly: optional(Text, 'The biological assembly to build, or "none". Default: the file as it stands'),
      chains: optional(either(Text, Names), "The author's ids of the chains to keep"),
      model: optional(Type.Integer({ minimum: 0 }), 'Default: the first'),
      transform: optional(
        Type.Object({
          center: optional(
            Type.Unsafe<boolean | 'mean'>({ type: ['boolean', 'string'], enum: [true, false, 'mean'] }),
            'Put the origin at the mean of the atoms. Default true. "mean" does so even in an OPM file',
          ),
          translate: lengths(Point, 'Then shifts the atoms'),
        }),
        "Where the object's origin lies",
      ),
    }),
    'A PDB, mmCIF, BinaryCIF or .gro file, gzipped or not',
  ),
  topology: optional(Type.Object(file), "The GROMACS .itp or .top that defines the structure's molecules"),
});
