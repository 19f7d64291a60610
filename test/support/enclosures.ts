/** Compartments for tests: each as a recipe object, with its signed distance, positive inside. They use nothing from the product. */
import { add, apart, cubeObj, meshObject, size, turned } from './solids.js';

function depthOf(excesses) {
  const most = Math.max(...excesses);
  return most <= 0 ? -most : -Math.hypot(...excesses.map((excess) => Math.max(0, excess)));
}

/** Two balls on the x axis, whose surfaces cross in a circle. */
function dumbbell(radius, half) {
  const centres = [-half, half].map((x) => [x, 0, 0]);
  const neck = Math.sqrt(radius ** 2 - half ** 2);
  return ([x, y, z]) => {
    const inBall = radius - Math.min(...centres.map((centre) => apart([x, y, z], centre)));
    const fromAxis = Math.hypot(y, z);
    const facesNeck = Math.abs(x) < half * (1 - fromAxis / neck);
    return facesNeck ? Math.hypot(x, neck - fromAxis) : inBall;
  };
}

/** Each is about 2 × `half` across. `area` is that of the surface at a height above it. */
export function enclosures(half) {
  const inCube = (point) => depthOf(point.map((value) => Math.abs(value) - half));
  const cubeArea = (lift) => 24 * (half + lift) ** 2;
  const corners = [-half, half].map((value) => [value, value, value]);
  return {
    sphere: {
      object: { radius: half },
      depth: (point) => half - size(point),
      area: (lift) => 4 * Math.PI * (half + lift) ** 2,
    },
    cube: { object: { type: 'single_cube', bounds: corners }, depth: inCube, area: cubeArea },
    mesh: {
      object: meshObject('cube.obj'),
      assets: { 'cube.obj': cubeObj(half) },
      depth: inCube,
      area: cubeArea,
    },
    cylinder: {
      object: {
        type: 'single_cylinder',
        radius: half,
        bounds: [
          [-half, 0, 0],
          [half, 0, 0],
        ],
      },
      depth: ([x, y, z]) => depthOf([Math.hypot(y, z) - half, Math.abs(x) - half]),
      area: (lift) => 6 * Math.PI * (half + lift) ** 2,
    },
    lobes: {
      object: {
        type: 'multi_sphere',
        representations: {
          packing: {
            positions: [
              [
                [-0.5 * half, 0, 0],
                [0.5 * half, 0, 0],
              ],
            ],
            radii: [[0.8 * half, 0.8 * half]],
          },
        },
      },
      depth: dumbbell(0.8 * half, 0.5 * half),
      area: (lift) => 4 * Math.PI * (0.8 * half + lift) ** 2 * (1 + 0.5 / 0.8),
    },
  };
}

/** Of a point, in one copy of a compartment of a JSON result. */
export function depthIn({ positions, rotations }, copy, depth, point) {
  const [x, y, z, w] = rotations[copy];
  return depth(turned([-x, -y, -z, w], add(point, positions[copy], -1)));
}
