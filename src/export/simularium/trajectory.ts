import { centreOf, sidesOf } from '../../geometry/vector.js';
import { invalid } from '../../input/fault.js';
import { eachReplicate, type PackedMember, type Packing } from '../../packing/result.js';
import { hasLipids, outputName, placedMembers } from '../bodies.js';
import { hexColor } from '../markup.js';
import type { Emit, ExportSource } from '../source.js';
import { NANOMETRES_PER_ANGSTROM } from '../units.js';
import { agentsOf, beadsToShow, displayOf, type Layout } from './agents.js';

/** In the viewer's units. It sees nothing beyond 1,000, and the camera stands up to three sides from the far wall. */
const LONGEST_SIDE = 300;
/** How many of the box's longest sides the camera stands from its centre. */
const CAMERA_SIDES = { cellpack: 2.5, toFit: 1.5 };
/** Of a frame. The viewer reads the file as one string, which cannot hold many more. */
const MOST_BEADS = 5_000_000;

/** A frame per replicate, laid out as cellPACK writes it: about the box's centre, compartments first. */
export async function writeSimularium(source: ExportSource, emit: Emit, asBeads = false): Promise<void> {
  /** Indices of members. A type's id is its place here. */
  const types = new Set<number>();
  for await (const packing of eachReplicate(source)) {
    const shown = placedMembers(packing).filter((member) => !(asBeads && hasLipids(packing, member)));
    if (asBeads) checkBeads(shown);
    for (const member of shown) types.add(packing.members.indexOf(member));
  }
  const typesOf = ({ members }: Packing): PackedMember[] => [...types].map((index) => members[index]);

  const first = await source.packing(0);
  const layout = {
    centre: centreOf(first.box),
    scale: NANOMETRES_PER_ANGSTROM / magnitudeOf(first),
    asBeads,
  };
  let id = 0;
  function* frame(packing: Packing): Generator<string> {
    const firstId = id + 1;
    for (const [type, member] of typesOf(packing).entries()) {
      for (const [kind, values] of agentsOf(member, layout))
        yield `${++id > firstId ? ',' : ''}${kind},${id},${type},${values}`;
    }
  }

  await emit([
    `{"trajectoryInfo":${JSON.stringify(trajectoryInfo(first, typesOf(first), source.replicates, layout))},`,
    `"spatialData":{"version":1,"msgType":1,"bundleStart":0,"bundleSize":${source.replicates},"bundleData":[`,
  ]);
  for (let number = 0; number < source.replicates; number++) {
    await emit([`${number > 0 ? ',' : ''}{"frameNumber":${number},"time":${number},"data":[`]);
    await emit(frame(await source.packing(number)));
    await emit([']}']);
  }
  await emit([']},"plotData":{"version":1,"data":[]}}\n']);
}

function trajectoryInfo(packing: Packing, types: PackedMember[], frames: number, layout: Layout): object {
  const [x, y, z] = sidesOf(packing.box).map((side) => layout.scale * side);
  return {
    version: 3,
    timeUnits: { magnitude: 1, name: 'ns' },
    timeStepSize: frames > 1 ? 1 : 0,
    totalSteps: frames,
    spatialUnits: { magnitude: magnitudeOf(packing), name: 'nm' },
    size: { x, y, z },
    cameraDefault: {
      position: {
        x: 10,
        y: 0,
        z: (layout.asBeads ? CAMERA_SIDES.toFit : CAMERA_SIDES.cellpack) * Math.max(x, y, z),
      },
      lookAtPosition: { x: 0, y: 0, z: 0 },
      upVector: { x: 0, y: 1, z: 0 },
      fovDegrees: 60,
    },
    typeMapping: {
      ...types.map((member) => ({
        name: outputName(packing, member),
        geometry: { ...displayOf(member, layout.asBeads), color: hexColor(member.color) },
      })),
    },
    modelInfo: { title: packing.name, version: packing.version },
  };
}

/** Nanometres per unit of the viewer: the least power of ten at which it can see the whole box. */
function magnitudeOf({ box }: Packing): number {
  const side = NANOMETRES_PER_ANGSTROM * Math.max(...sidesOf(box));
  return 10 ** Math.max(0, Math.ceil(Math.log10(side / LONGEST_SIDE)));
}

function checkBeads(members: PackedMember[]): void {
  const beads = members.reduce(
    (sum, member) => sum + member.placed * (beadsToShow(member, true)?.length ?? 1),
    0,
  );
  if (beads <= MOST_BEADS) return;
  const [found, most] = [beads, MOST_BEADS].map((count) => count.toLocaleString('en'));
  throw invalid(
    `A frame would have ${found} beads: the limit is ${most}. Use "mesoscale" or "simularium".`,
    '/format',
  );
}
