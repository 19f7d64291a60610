import type * as XmlDom from '@xmldom/xmldom';
import type { Element } from '@xmldom/xmldom';
import { onDemand } from '../../input/on-demand.js';
import { decodeText } from '../../input/text.js';
import { addPolygon, type Geometry } from './geometry.js';
import { assetError, parseNumber } from './lines.js';

const xmlDom = onDemand<typeof XmlDom>('@xmldom/xmldom');

/** Each geometry's raw vertices, without the scene's transforms and unit, as cellPACK takes them. */
export function parseCollada(bytes: Uint8Array): Geometry[] {
  return [...parseXml(decodeText(bytes)).getElementsByTagName('geometry')].flatMap((geometry) => {
    const [mesh] = children(geometry, 'mesh');
    if (!mesh) return [];
    const vertices = readVertices(mesh);
    const names = ['name', 'id'].map((key) => geometry.getAttribute(key) ?? '');
    return [{ names, vertices, faces: readFaces(mesh, vertices.length / 3) }];
  });
}

function parseXml(text: string): Element {
  let problem = '';
  const onError = (level: string, message: string): void => {
    problem = message;
    if (level === 'error') throw new Error(message);
  };
  try {
    return new (xmlDom().DOMParser)({ onError }).parseFromString(text.trimEnd(), 'text/xml')
      .documentElement as Element;
  } catch (error) {
    if (!(error instanceof xmlDom().ParseError)) throw error;
    throw assetError(
      `This is not well-formed XML: ${problem.slice(0, 200)}`,
      error.locator?.lineNumber || undefined,
    );
  }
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

function children(parent: Element, ...names: string[]): Element[] {
  return [...parent.childNodes].filter((node): node is Element => names.includes(node.localName ?? ''));
}

function numbersIn(element: Element): number[] {
  return (element.textContent ?? '').split('\n').flatMap((text, offset) => {
    const words = text.split(/\s+/).filter(Boolean);
    return words.map((word) => parseNumber(word, (element.lineNumber ?? 1) + offset));
  });
}
