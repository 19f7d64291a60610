/** The zip that Mol*'s Mesoscale Explorer opens: a manifest, and a model and its transforms for each entity. */

import { rotation } from '../geometry/rotation.js';
import { toRotation, transform } from '../geometry/transform.js';
import type { PackedMember, Packing } from '../packing/result.js';
import { EXTERIOR } from '../recipe/plan.js';
import { ATOM_SITE_FIELDS, atomSiteRow } from './atomic/atom-site.js';
import { loop } from './cif-syntax.js';
import { CARBON_RADIUS, type Model } from './models.js';
import type { Chunks } from './source.js';
import { zippedWhole } from './zip-writer.js';

interface Entity {
  model: Model;
  ending: string;
  content: Chunks;
  sizeFactor?: number;
}

const ROOT = 'compartments';
/** One factor scales all balls of an entity, so each size is an entity. Rounding keeps them few. */
const RADIUS_DIGITS = 2;

export function writeMesoscale(packing: Packing, models: Model[]): Chunks {
  const entities = models.flatMap(entitiesOf);
  const manifest = {
    label: packing.name,
    roots: [{ id: ROOT, label: packing.name, children: groupsIn(packing, EXTERIOR) }],
    entities: entities.map(({ model, ending, sizeFactor }, index) => ({
      file: `models/${index}.${ending}`,
      label: model.member.name,
      color: model.member.color.map((channel) => Math.round(255 * channel)),
      sizeFactor,
      groups: [{ root: ROOT, id: groupOf(packing, model.member) }],
      instances: {
        positions: { data: { file: `positions/${models.indexOf(model)}.bin` } },
        rotations: { variant: 'quaternion', data: { file: `rotations/${models.indexOf(model)}.bin` } },
      },
    })),
  };
  function* files(): Generator<[string, Chunks]> {
    yield ['manifest.json', [JSON.stringify(manifest)]];
    for (const [index, { ending, content }] of entities.entries())
      yield [`models/${index}.${ending}`, content];
    for (const [index, model] of models.entries()) {
      const { positions, rotations } = posesOf(model);
      yield [`positions/${index}.bin`, [new Uint8Array(positions.buffer)]];
      yield [`rotations/${index}.bin`, [new Uint8Array(rotations.buffer)]];
    }
  }
  return [zippedWhole(files())];
}

function entitiesOf(model: Model): Entity[] {
  if (!model.balls)
    return [{ model, ending: 'cif', content: writeAtoms(model), sizeFactor: model.sizeFactor }];
  const balls = model.balls();
  const isOneSize = balls.every((ball) => ball[3] === balls[0][3]);
  const bySize = new Map<number, string[]>();
  for (const [x, y, z, exact] of balls) {
    const radius = isOneSize ? exact : Number(exact.toPrecision(RADIUS_DIGITS));
    const line = `C ${x} ${y} ${z}\n`;
    if (!bySize.get(radius)?.push(line)) bySize.set(radius, [line]);
  }
  return Array.from(bySize, ([radius, lines]) => ({
    model,
    ending: 'xyz',
    content: [`${lines.length}\nballs\n`, ...lines],
    // A ball is drawn as a carbon atom, scaled.
    sizeFactor: radius / CARBON_RADIUS,
  }));
}

function* writeAtoms({ sites }: Model): Generator<string> {
  function* rows(): Generator<string> {
    let serial = 0;
    for (const site of sites()) yield atomSiteRow(++serial, 1, 'A', site);
  }
  yield 'data_model\n';
  yield* loop('entity', 'id type', ['1 polymer']);
  yield* loop('atom_site', ATOM_SITE_FIELDS, rows());
}

function posesOf({ copies, transforms }: Model): { positions: Float32Array; rotations: Float32Array } {
  const [positions, rotations] = [new Float32Array(3 * copies), new Float32Array(4 * copies)];
  const turn = rotation();
  let copy = 0;
  for (const m of transforms(transform())) {
    positions.set([m[3], m[7], m[11]], 3 * copy);
    rotations.set(toRotation(turn, m), 4 * copy++);
  }
  return { positions, rotations };
}

/** A compartment's membrane is drawn among the bodies of its surface. */
function groupOf({ members }: Packing, member: PackedMember): string {
  return member.isCompartment ? `${members.indexOf(member)}.surface` : `${member.host}.${member.region}`;
}

/** A group for each region that holds anything, and for each compartment within. */
function groupsIn(packing: Packing, host: number): object[] {
  const { members, rootName } = packing;
  const placed = members.filter((member) => member.placed > 0);
  const regions = [...new Set(placed.map((member) => groupOf(packing, member)))].filter((id) =>
    id.startsWith(`${host}.`),
  );
  const inner = placed.filter((member) => member.isCompartment && member.host === host);
  return [
    ...regions.map((id) => ({
      id,
      root: ROOT,
      label: host === EXTERIOR ? rootName : id.split('.')[1].replace('_', ' '),
    })),
    ...inner.map((member) => ({
      id: String(members.indexOf(member)),
      root: ROOT,
      label: member.name,
      children: groupsIn(packing, members.indexOf(member)),
    })),
  ];
}
