import { pointer } from '../../input/fault.js';
import { isObject, type JsonObject } from '../../input/json.js';
import type { Reporter } from '../../input/reporter.js';
import { baseName, extensionOf } from '../assets/location.js';
import { presentEntries } from '../document.js';

/** Builds a v2 object, noting where each of its values was written. */
export class Rewrite {
  readonly result: JsonObject = Object.create(null);
  readonly source: Reporter;
  private readonly target: Reporter;
  private readonly path: string;

  constructor(source: Reporter, target: Reporter, path: string) {
    this.source = source;
    this.target = target;
    this.path = path;
    target.moved(path, source, '');
  }

  /** `place` is a key, or keys joined by slashes. `sourcePath` is a JSON Pointer without its first slash. */
  put(place: string, value: unknown, sourcePath: string): void {
    const keys = place.split('/');
    this.target.moved(pointer(this.path, ...keys), this.source, `/${sourcePath}`);
    if (value === undefined) return;
    let owner = this.result;
    for (const key of keys.slice(0, -1)) {
      owner[key] ??= Object.create(null);
      owner = owner[key] as JsonObject;
    }
    owner[keys[keys.length - 1]] = value;
  }

  /** Takes a representation out again. */
  dropRepresentation(name: string): void {
    const { representations } = this.result;
    if (!isObject(representations)) return;
    delete representations[name];
    if (Object.keys(representations).length === 0) delete this.result.representations;
  }

  /** Copies every value that needs no conversion, under its v2 name. */
  carry(values: JsonObject, renames: Record<string, string>, converted: string[]): void {
    for (const [key, value] of presentEntries(values)) {
      if (converted.includes(key)) continue;
      if (!Object.hasOwn(renames, key)) {
        this.result[key] = value;
      } else if (values[renames[key]] === undefined) {
        this.put(renames[key], value, key);
      } else if (JSON.stringify(values[renames[key]]) !== JSON.stringify(value)) {
        this.source.error(
          `/${key}`,
          `"${key}" and "${renames[key]}" are one setting, but their values differ.`,
        );
      }
    }
  }

  putMesh({ verts, faces }: { verts?: unknown; faces?: unknown }, sourceKey: string): void {
    this.put('representations/mesh', {}, sourceKey);
    this.put('representations/mesh/vertices', verts, `${sourceKey}/verts`);
    this.put('representations/mesh/faces', faces, `${sourceKey}/faces`);
  }

  putFile(representation: string, location: string | undefined, sourceKey: string): void {
    const place = `representations/${representation}`;
    if (location === undefined) return;
    const name = baseName(location);
    const path = location
      .slice(0, location.lastIndexOf(name))
      .replace(/^autoPACKserver\//, 'github:')
      .replace(/(?<=.)\/$/, '');
    this.put(place, { ...(path && { path }), name, format: `.${extensionOf(name)}` }, sourceKey);
    this.put(`${place}/name`, name, sourceKey);
  }
}
