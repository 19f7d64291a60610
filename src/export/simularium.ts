import { IDENTITY, rotate } from '../geometry/rotation.js';
import {
  addScaled,
  boundsOf,
  centreOf,
  clamp,
  diagonalOf,
  perAxis,
  sidesOf,
  type Vec3,
  vector,
} from '../geometry/vector.js';
import { eachReplicate, type PackedMember, type Packing } from '../packing/result.js';
import { baseName, extensionOf, remoteUrl } from '../recipe/assets/location.js';
import { chunked } from './beads.js';
import { outputName, pathOf, placedMembers, radiusOf } from './bodies.js';
import type { Emit, ExportSource } from './source.js';
import { hexColor } from './text.js';

const NANOMETRES_PER_ANGSTROM = 0.1;
const BODY = 1000;
const FIBRE = 1001;
const NO_ANGLES = '0,0,0';

/** An agent's kind, and its numbers after the id and the type. */
type Agent = [kind: number, values: string];

/** A frame per replicate, laid out as cellPACK writes it: in nanometres about the box's centre, compartments first. */
export async function writeSimularium(source: ExportSource, emit: Emit): Promise<void> {
  /** Indices of members. A type's id is its place here. */
  const types = new Set<number>();
  for await (const packing of eachReplicate(source))
    for (const member of placedMembers(packing)) types.add(packing.members.indexOf(member));
  const typesOf = ({ members }: Packing): PackedMember[] => [...types].map((index) => members[index]);

  let id = 0;
  function* frame(packing: Packing): Generator<string> {
    const firstId = id + 1;
    for (const [type, member] of typesOf(packing).entries()) {
      for (const [kind, values] of agentsOf(member, centreOf(packing.box)))
        yield `${++id > firstId ? ',' : ''}${kind},${id},${type},${values}`;
    }
  }

  const first = await source.packing(0);
  await emit([
    `{"trajectoryInfo":${JSON.stringify(trajectoryInfo(first, typesOf(first), source.replicates))},`,
    `"spatialData":{"version":1,"msgType":1,"bundleStart":0,"bundleSize":${source.replicates},"bundleData":[`,
  ]);
  for (let number = 0; number < source.replicates; number++) {
    await emit([`${number > 0 ? ',' : ''}{"frameNumber":${number},"time":${number},"data":[`]);
    await emit(frame(await source.packing(number)));
    await emit([']}']);
  }
  await emit([']},"plotData":{"version":1,"data":[]}}\n']);
}

function* agentsOf(member: PackedMember, boxCentre: Vec3): Generator<Agent> {
  const { shape, positions, rotations } = member;
  const { displayType } = displayOf(member);
  const ball = displayType === 'SPHERE' ? offCentreBall(member) : undefined;
  const beads = member.type === 'structure' && shape.kind === 'beads' ? chunked(shape.beads) : undefined;
  const inView = (points: ArrayLike<number>): string => {
    let text = '';
    for (let at = 0; at < points.length; at++)
      text += `${at > 0 ? ',' : ''}${NANOMETRES_PER_ANGSTROM * (points[at] - boxCentre[at % 3])}`;
    return text;
  };
  const tube = (points: ArrayLike<number>, radius: number): Agent => [
    FIBRE,
    `0,0,0,${NO_ANGLES},${NANOMETRES_PER_ANGSTROM * radius},${points.length},${inView(points)}`,
  ];

  for (let copy = 0; copy < member.placed; copy++) {
    const position = perAxis((axis) => positions[3 * copy + axis]);
    const turn = rotations?.subarray(4 * copy, 4 * copy + 4);
    const inWorld = (local: Vec3): number[] => [
      ...addScaled(vector(), vector(position), rotate(vector(), turn ?? IDENTITY, vector(local)), 1),
    ];
    const path = pathOf(member, copy);
    if (path) yield tube(path, member.radius);
    else if (beads)
      yield* beads.map(
        ([x, y, z, radius]): Agent => [
          BODY,
          `${inView(inWorld([x, y, z]))},${NO_ANGLES},${NANOMETRES_PER_ANGSTROM * radius},0`,
        ],
      );
    else if (shape.kind === 'cylinders' && displayType === 'FIBER')
      yield* shape.cylinders.map(({ ends, radius }) => tube(ends.flatMap(inWorld), radius));
    else {
      // The viewer scales a mesh by the radius.
      const radius = displayType === 'OBJ' ? 1 : (ball?.radius ?? radiusOf(member, copy));
      const place = inView(ball ? inWorld(ball.centre) : position);
      yield [BODY, `${place},${turn ? eulerAngles(turn) : NO_ANGLES},${NANOMETRES_PER_ANGSTROM * radius},0`];
    }
  }
}

/** A box or a mesh may lie far from its origin, so a ball about that would say little. */
function offCentreBall({ shape }: PackedMember): { centre: Vec3; radius: number } | undefined {
  if (shape.kind === 'box') return { centre: centreOf(shape.bounds), radius: diagonalOf(shape.bounds) / 2 };
  if (shape.kind !== 'mesh') return undefined;
  return { centre: shape.centre, radius: Math.max(...sidesOf(boundsOf(shape.corners))) / 2 };
}

function trajectoryInfo(packing: Packing, types: PackedMember[], frames: number): object {
  const [x, y, z] = sidesOf(packing.box).map((side) => NANOMETRES_PER_ANGSTROM * side);
  return {
    version: 3,
    timeUnits: { magnitude: 1, name: 'ns' },
    timeStepSize: frames > 1 ? 1 : 0,
    totalSteps: frames,
    spatialUnits: { magnitude: 1, name: 'nm' },
    size: { x, y, z },
    cameraDefault: {
      position: { x: 10, y: 0, z: 2.5 * Math.max(x, y, z) },
      lookAtPosition: { x: 0, y: 0, z: 0 },
      upVector: { x: 0, y: 1, z: 0 },
      fovDegrees: 60,
    },
    typeMapping: {
      ...types.map((member) => ({
        name: outputName(packing, member),
        geometry: { ...displayOf(member), color: hexColor(member.color) },
      })),
    },
    modelInfo: { title: packing.name, version: packing.version },
  };
}

function displayOf({ type, shape, display: { mesh, structure } }: PackedMember): {
  displayType: string;
  url?: string;
} {
  const urlOf = (location: string): string => (remoteUrl(location) ? location : baseName(location));
  if (shape.kind === 'sphere' || type === 'structure') return { displayType: 'SPHERE' };
  if (shape.kind === 'fibre') return { displayType: 'FIBER' };
  if (shape.kind === 'beads' && structure) return { displayType: 'PDB', url: urlOf(structure) };
  if (mesh && extensionOf(mesh) === 'obj') return { displayType: 'OBJ', url: urlOf(mesh) };
  return { displayType: shape.kind === 'cylinders' ? 'FIBER' : 'SPHERE' };
}

/** Radians, such that the rotation is Rx · Ry · Rz. */
function eulerAngles([x, y, z, w]: Float64Array): Vec3 {
  const sine = clamp(2 * (x * z + y * w), -1, 1);
  if (Math.abs(sine) > 1 - 1e-12)
    return [Math.atan2(2 * (y * z + x * w), 1 - 2 * (x * x + z * z)), Math.asin(sine), 0];
  return [
    Math.atan2(2 * (x * w - y * z), 1 - 2 * (x * x + y * y)),
    Math.asin(sine),
    Math.atan2(2 * (z * w - x * y), 1 - 2 * (y * y + z * z)),
  ];
}
