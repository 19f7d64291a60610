/** A MolViewSpec archive: mmCIF, and a tree that tells Mol* to draw it as spacefill in the recipe's colours. */
import { invalid } from '../input/fault.js';
import type { Packing } from '../packing/result.js';
import { distinctNames } from './bodies.js';
import { entitiesOf, writeCif } from './cif.js';
import { hexColor } from './markup.js';
import type { Model } from './models.js';
import type { Chunks } from './source.js';
import { type ZipEntry, zippedWhole } from './zip-writer.js';

interface TreeNode {
  kind: string;
  params?: object;
  custom?: object;
  children: TreeNode[];
}

/** The Mol* Viewer builds a unit for each body, and slows to a halt with more. */
const MOST_BODIES = 250_000;
/** The format asks for one. It is fixed, so that the same packing gives the same bytes. */
const TIMESTAMP = '2000-01-01T00:00:00Z';

const node = (kind: string, params?: object, ...children: TreeNode[]): TreeNode => ({
  kind,
  params,
  children,
});

export function writeMolViewSpec(packing: Packing, models: Model[]): Chunks {
  checkBodies(models);
  const names = distinctNames(packing, entitiesOf(models));
  const root = node('root');
  const files: ZipEntry[] = [];
  // Mol* draws balls at their radii only from a file without atoms.
  for (const [stem, own] of [
    ['balls', models.filter(({ balls }) => balls)],
    ['atoms', models.filter(({ balls }) => !balls)],
  ] as const) {
    if (own.length === 0) continue;
    const members = entitiesOf(own);
    const rows = members.map((member, index) => ({
      label_entity_id: `${index + 1}`,
      name: names.get(member),
    }));
    files.push([`${stem}.cif`, writeCif(packing, own)], [`${stem}.json`, [JSON.stringify(rows)]]);
    const byName = { uri: `${stem}.json`, format: 'json', schema: 'entity', field_name: 'name' };
    const structure = node('structure', { type: 'assembly', assembly_id: '1' });
    for (const [member, model] of new Map(own.map((model) => [model.member, model])))
      structure.children.push(
        node('component_from_uri', { ...byName, field_values: [names.get(member)] }, spacefillOf(model)),
      );
    root.children.push(
      node('download', { url: `${stem}.cif` }, node('parse', { format: 'mmcif' }, structure)),
    );
  }
  const metadata = { title: packing.name, version: '1', timestamp: TIMESTAMP };
  return [zippedWhole([['index.mvsj', [JSON.stringify({ metadata, root })]], ...files])];
}

function spacefillOf({ member, sizeFactor = 1 }: Model): TreeNode {
  const color = node('color', { color: hexColor(member.color) });
  return {
    ...node('representation', { type: 'spacefill', size_factor: sizeFactor }, color),
    // Left to itself, Mol* doubles the radii of what it takes for a coarse-grained model.
    custom: { molstar_representation_params: { sizeFactor: 1 } },
  };
}

function checkBodies(models: Model[]): void {
  const bodies = models.reduce((sum, { copies }) => sum + copies, 0);
  if (bodies <= MOST_BODIES) return;
  const [found, most] = [bodies, MOST_BODIES].map((count) => count.toLocaleString('en'));
  throw invalid(`The scene would have ${found} bodies: the limit is ${most}. Use "mesoscale".`, '/format');
}
