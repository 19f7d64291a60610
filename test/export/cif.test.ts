import { CIF } from 'molstar/lib/commonjs/mol-io/reader/cif.js';
import {
  QueryContext,
  Structure,
  StructureSelection,
  StructureSymmetry,
  Unit,
} from 'molstar/lib/commonjs/mol-model/structure.js';
import { trajectoryFromMmCIF } from 'molstar/lib/commonjs/mol-model-formats/structure/mmcif.js';
import { StructureSelectionQueries } from 'molstar/lib/commonjs/mol-plugin-state/helpers/structure-selection-query.js';
import { expect, test } from 'vitest';
import { boxOf } from '../support/recipes.js';
import { expectClose, exported, gapBetween, HOOK, HOSTILE, moved, poseOf, zoo } from './support.js';

/** The assembly as Mol* expands it. Each unit is a list of points, with radii if they are spheres. */
async function expand(bytes) {
  const parsed = await CIF.parseText(bytes.toString()).run();
  if (parsed.isError) throw new Error(parsed.toString());
  const [block] = parsed.result.blocks;
  const model = (await trajectoryFromMmCIF(block).run()).representative;
  const assembly = await StructureSymmetry.buildAssembly(Structure.ofModel(model), '1').run();
  const names = block.categories.entity.getField('pdbx_description').toStringArray();
  const units = assembly.units.map((unit) => {
    const elements = Array.from(unit.elements);
    const isSpheres = Unit.isSpheres(unit);
    const entity = isSpheres
      ? model.coarseHierarchy.spheres.entityKey[elements[0]]
      : model.atomicHierarchy.index.getEntityFromChain(unit.chainIndex[elements[0]]);
    return {
      name: names[entity],
      isSpheres,
      points: elements.map((element) => unit.conformation.position(element, [0, 0, 0])),
      radii: elements.map((element) => unit.conformation.r(element)),
    };
  });
  const of = (name, spheres = true) =>
    units.filter((unit) => unit.name === name && unit.isSpheres === spheres);
  return { assembly, block, names, of };
}

const zooPacking = await exported(...zoo());
const { named } = zooPacking;
const { assembly, block, of } = await expand(await zooPacking.write('cif'));

test.each([true, false])('Mol* puts every bead of every copy in place (spheres: %s)', (spheres) => {
  for (const [name, entry] of [
    ['ext_hook', named.hook],
    ['cell_surface_pump', named.pump],
  ]) {
    const expected = entry.positions.map((_, copy) => HOOK.map((bead) => moved(bead, poseOf(entry, copy))));
    expectClose(
      of(name, spheres).map(({ points }) => points),
      expected,
      1e-4,
    );
  }
});

test('every ball is a polymer to Mol*, which draws nothing else on opening a large scene', () => {
  const selection = StructureSelectionQueries.polymer.query(new QueryContext(assembly));
  expect(StructureSelection.unionStructure(selection).elementCount).toBe(assembly.elementCount);
});

test('there is one operator per body, whatever its shape', () => {
  const entries = [...zooPacking.compartments, ...zooPacking.ingredients];
  expect(block.categories.pdbx_struct_oper_list.rowCount).toBe(
    entries.reduce((sum, { placed }) => sum + placed, 0),
  );
  expect(['brick', 'rod', 'wedge'].map((name) => of(`ext_${name}`).length)).toEqual([4, 4, 4]);
});

test('radii are kept, to three digits where they vary', () => {
  expect(of('ext_hook')[0].radii).toEqual([4, 3, 2]);
  for (const [copy, position] of named.drop.positions.entries()) {
    const { radii } = of('ext_drop').find(({ points }) => gapBetween(points[0], position) < 1e-4);
    expect(radii[0]).toBeCloseTo(named.drop.radii[copy], 2);
  }
});

test('a fibre has a ball at each joint, and a membrane is a shell', () => {
  for (const [copy, path] of named.fibre.paths.entries()) {
    const { points } = of('ext_fibre')[copy];
    for (const joint of path)
      expect(Math.min(...points.map((point) => gapBetween(point, joint)))).toBeLessThan(1e-4);
  }
  const gaps = of('cell')[0].points.map((point) => gapBetween(point, named.cell.positions[0]));
  expectClose(
    gaps,
    gaps.map(() => named.cell.radii[0]),
    0.06,
  );
});

test.each([HOSTILE, "it' s", 'say" so', '_data_ #'])('the name %j stays one value', async (name) => {
  const { write } = await exported(boxOf(20, { [name]: { radius: 1, count: 2 } }, { name }));
  const read = await expand(await write('cif'));
  const oneLine = name.replace(/\p{Cc}/gu, ' ');
  expect(read.block.categories.struct.getField('title').str(0)).toBe(oneLine);
  expect(read.of(`ext_${oneLine}`)).toHaveLength(2);
});
