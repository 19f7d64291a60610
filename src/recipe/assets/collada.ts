import type { Element } from '@xmldom/xmldom';
import { decodeText } from '../../input/text.js';
import { children, parseXml } from '../../input/xml.js';
import { addPolygon, type Geometry } from './geometry.js';
import { assetError, parseNumber } from './lines.js';
import { isIdentity, matrixOf, TRANSFORM_SIZES, type Transform } from './transforms.js';

/** Each geometry's raw vertices, as cellPACK takes them, and apart from them the transforms of its scene. */
export function parseCollada(bytes: Uint8Array): Geometry[] {
  const root = parseXml(decodeText(bytes));
  const references = new Map(
    [...root.getElementsByTagName('instance_node')].map((reference) => [
      reference.getAttribute('url'),
      reference,
    ]),
  );
  const instances = [...root.getElementsByTagName('instance_geometry')];
  return [...root.getElementsByTagName('geometry')].flatMap((geometry) => {
    const [mesh] = children(geometry, 'mesh');
    if (!mesh) return [];
    const vertices = readVertices(mesh);
    const names = ['name', 'id'].map((key) => geometry.getAttribute(key) ?? '');
    const own = instances.filter((instance) => instance.getAttribute('url') === `#${names[1]}`);
    return [
      {
        names,
        vertices,
        faces: readFaces(mesh, vertices.length / 3),
        placements: own.map((instance) => placementOf(instance, references)),
      },
    ];
  });
}

/** Those of the nodes around it, innermost first. Those that do nothing are left out. */
function placementOf(instance: Element, references: Map<string | null, Element>): Transform[] {
  const transforms: Transform[] = [];
  // A node of the library lies within the node that refers to it.
  const parentOf = (node: Element): Element | null =>
    (references.get(`#${node.getAttribute('id')}`) ?? node).parentElement;
  const seen = new Set<Element>();
  for (
    let node = instance.parentElement;
    node?.localName === 'node' && !seen.has(node);
    node = parentOf(node)
  ) {
    seen.add(node);
    for (const step of children(node, ...Object.keys(TRANSFORM_SIZES)).reverse()) {
      const [kind, values] = [String(step.localName), numbersIn(step)];
      if (values.length !== TRANSFORM_SIZES[kind])
        throw assetError(`A <${kind}> needs ${TRANSFORM_SIZES[kind]} numbers.`, step.lineNumber);
      transforms.push({ label: `<${kind}>${values.join(' ')}</${kind}>`, matrix: matrixOf(kind, values) });
    }
  }
  return transforms.filter(({ matrix }) => !isIdentity(matrix));
}

function readVertices(mesh: Element): Float64Array {
  const inputs = children(mesh, 'vertices').flatMap((vertices) => children(vertices, 'input'));
  const id = inputs.find((input) => input.getAttribute('semantic') === 'POSITION')?.getAttribute('source');
  const source = children(mesh, 'source').find((candidate) => `#${candidate.getAttribute('id')}` === id);
  const [array] = source ? children(source, 'float_array') : [];
  if (!array) throw assetError('This mesh has no vertex positions.', mesh.lineNumber);
  const values = numbersIn(array);
  if (values.length % 3 !== 0) throw assetError('Vertex positions must come in threes.', array.lineNumber);
  return Float64Array.from(values);
}

function readFaces(mesh: Element, vertexCount: number): Int32Array {
  const faces: number[] = [];
  for (const group of children(mesh, 'triangles', 'polylist', 'polygons', 'trifans', 'tristrips')) {
    const inputs = children(group, 'input');
    const offsets = inputs.map((input) => Number(input.getAttribute('offset')));
    const stride = Math.max(0, ...offsets) + 1;
    const offset = offsets[inputs.findIndex((input) => input.getAttribute('semantic') === 'VERTEX')];
    for (const list of children(group, 'p')) {
      const corners = numbersIn(list).filter((_, at) => at % stride === offset);
      const stray = corners.find(
        (corner) => !Number.isInteger(corner) || corner < 0 || corner >= vertexCount,
      );
      if (stray !== undefined) {
        throw assetError(`A face uses vertex ${stray}, but there are only ${vertexCount}.`, list.lineNumber);
      }
      for (const polygon of splitPolygons(group, corners)) addPolygon(faces, polygon);
    }
  }
  return Int32Array.from(faces);
}

function splitPolygons(group: Element, corners: number[]): number[][] {
  if (group.localName === 'tristrips')
    return corners.slice(2).map((_, first) => corners.slice(first, first + 3));
  if (group.localName === 'polygons' || group.localName === 'trifans') return [corners];
  const sizes =
    group.localName === 'polylist'
      ? children(group, 'vcount').flatMap(numbersIn)
      : new Array<number>(Math.floor(corners.length / 3)).fill(3);
  let end = 0;
  const polygons = sizes.map((size) => {
    end += size;
    return corners.slice(end - size, end);
  });
  if (end !== corners.length)
    throw assetError('The list of corners does not match the faces.', group.lineNumber);
  return polygons;
}

function numbersIn(element: Element): number[] {
  return (element.textContent ?? '').split('\n').flatMap((text, offset) => {
    const words = text.split(/\s+/).filter(Boolean);
    return words.map((word) => parseNumber(word, (element.lineNumber ?? 1) + offset));
  });
}
