import { decodeText } from '../../input/text.js';
import { addPolygon, type Geometry } from './geometry.js';
import { assetError, parseNumber, wordsByLine } from './lines.js';

interface Section {
  name: string;
  isGroup: boolean;
  start: number;
  end?: number;
}

/** Our own reader: three's turns a bad line into NaN without saying which. */
export function parseObj(bytes: Uint8Array): Geometry[] {
  const coordinates: number[] = [];
  const faces: number[] = [];
  const sections: Section[] = [{ name: '', isGroup: false, start: 0 }];
  const open: Record<string, Section | undefined> = { o: sections[0] };
  let highest = { index: -1, line: 0 };

  function corner(word: string, line: number): number {
    const written = Number(word.includes('/') ? word.slice(0, word.indexOf('/')) : word);
    const index = written < 0 ? coordinates.length / 3 + written : written - 1;
    if (!Number.isInteger(index) || index < 0)
      throw assetError(`"${word}" is not a vertex of this file.`, line);
    if (index > highest.index) highest = { index, line };
    return index;
  }

  for (const { line, words } of wordsByLine(decodeText(bytes))) {
    const [keyword] = words;
    if (keyword === 'v') {
      coordinates.push(parseNumber(words[1], line), parseNumber(words[2], line), parseNumber(words[3], line));
    } else if (keyword === 'f') {
      if (words.length < 4) throw assetError('A face needs at least three vertices.', line);
      addPolygon(
        faces,
        words.slice(1).map((word) => corner(word, line)),
      );
    } else if (keyword === 'o' || keyword === 'g') {
      const previous = open[keyword];
      if (previous) previous.end = faces.length;
      const section = { name: words.slice(1).join(' '), isGroup: keyword === 'g', start: faces.length };
      open[keyword] = section;
      sections.push(section);
    }
  }
  if (highest.index >= coordinates.length / 3) {
    throw assetError(
      `A face uses vertex ${highest.index + 1}, but there are only ${coordinates.length / 3}.`,
      highest.line,
    );
  }
  const vertices = new Float64Array(coordinates);
  const all = new Int32Array(faces);
  return sections.map(({ name, isGroup, start, end }) => ({
    names: [name],
    isGroup,
    vertices,
    faces: all.subarray(start, end),
  }));
}
