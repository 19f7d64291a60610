import { apart, degreesBetween, size, turned } from '../../support/solids.js';
import { mean } from '../../support/statistics.js';

export const placed = ({ named }) => named.it.placed;
export const radius = ({ named }) => named.it.radius;
export const meanX = ({ named }) => mean(named.it.positions.map(([x]) => x));
export const spread = ({ named }) => mean(named.it.positions.map(size));
export const outermost = ({ named }) => Math.max(...named.it.positions.flat().map(Math.abs));
export const meanRadius = ({ named }) => mean(named.it.radii ?? [named.it.radius]);
export const tilt =
  (direction, towards) =>
  ({ named: { it } }) =>
    Math.max(
      ...it.rotations.map((turn, copy) =>
        degreesBetween(turned(turn, direction), towards ?? it.positions[copy]),
      ),
    );
export const near =
  (name, gap = 1e-6) =>
  ({ named }) =>
    named.it.positions.filter((at) =>
      named[name].positions.some((other) => apart(at, other) < named[name].radius + named.it.radius + gap),
    ).length;
export const joints = ({ named }) => named.it.paths[0].length;
export const bend = ({ named }) =>
  Math.max(...named.it.paths.map((path) => apart(path[0], path[2])).map((chord) => -chord));
export const member =
  (read) =>
  ({ plan }) =>
    read(plan.members.find(({ name }) => name === 'it'));
export const compartments = (result) => result.compartments.length;
