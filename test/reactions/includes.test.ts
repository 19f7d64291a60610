import { expect, test } from 'vitest';
import { describeWithGromacs } from '../support/gromacs.js';
import { expectGromppToAccept } from './gromacs-support.js';
import { applyByCommand, forceFieldIn, molecule, topologyWith } from './includes-support.js';

describeWithGromacs('includes', () => {
  test('those in -I folders go into the zip, with the templates', () => {
    const files = {
      'run/t.top': topologyWith('own.ff', 'parts/all.itp'),
      'b/parts/all.itp': '#include "e.itp"\n',
      'b/parts/e.itp': molecule,
    };
    const product = applyByCommand({ ...files, ...forceFieldIn('a/own.ff/') }, ['-I', 'a', '-I', 'b']);
    expect(Object.keys(product.files)).toEqual(
      expect.arrayContaining(['own.ff/aminoacids.rtp', 'parts/e.itp', 'parts/relax_e.itp']),
    );
    expect(String(product.files['parts/relax_all.itp'])).toBe('#include "relax_e.itp"\n');
    expectGromppToAccept(product);
  });

  test('those from outside the folder are copied, and only the zip points to the copies', () => {
    const topology = topologyWith('../own.ff', '../parts/e.itp');
    const product = applyByCommand({
      'run/t.top': topology,
      'parts/e.itp': molecule,
      ...forceFieldIn('own.ff/'),
    });
    expect([product.topology, String(product.files['product.top'])]).toEqual([
      topology,
      topologyWith('own.ff', 'e.itp'),
    ]);
    expectGromppToAccept(product);
  });
});
