/** A z-buffer for balls, triangles and flat lines, with a coarse second level that skips what is hidden. */

/** x, y, z in samples, and then how well it is lit, from 0 to 1. */
export type Vertex = [x: number, y: number, z: number, light: number];

/** Towards the lamp: above, to the left and mostly in front. */
export const LAMP = [-0.34, -0.44, 0.83];
export const NOTHING = -1;

const TILE_BITS = 3;
const TILE = 1 << TILE_BITS;

export class Raster {
  readonly width: number;
  readonly height: number;
  /** Greater is nearer. */
  readonly depths: Float32Array;
  readonly bodies: Int32Array;
  readonly lights: Uint8Array;
  /** What is drawn next belongs to it. */
  body = NOTHING;
  private readonly tilesAcross: number;
  /** Per tile: no sample is farther than this. */
  private readonly farthest: Float32Array;
  private readonly isStale: Uint8Array;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.depths = new Float32Array(width * height).fill(-Infinity);
    this.bodies = new Int32Array(width * height).fill(NOTHING);
    this.lights = new Uint8Array(width * height);
    this.tilesAcross = Math.ceil(width / TILE);
    this.farthest = new Float32Array(this.tilesAcross * Math.ceil(height / TILE)).fill(-Infinity);
    this.isStale = new Uint8Array(this.farthest.length);
  }

  /** Whether any of a ball might be seen. With `refreshes`, stale tiles are measured again; without, they are marked stale, since the ball is about to be drawn. */
  mayShow(x: number, y: number, z: number, radius: number, refreshes: boolean): boolean {
    const { farthest, isStale, tilesAcross } = this;
    const left = Math.max(0, x - radius) >> TILE_BITS;
    const right = Math.min(this.width - 1, x + radius) >> TILE_BITS;
    const bottom = Math.min(this.height - 1, y + radius) >> TILE_BITS;
    let shows = false;
    for (let row = Math.max(0, y - radius) >> TILE_BITS; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const tile = row * tilesAcross + column;
        if (farthest[tile] >= z + radius) continue;
        if (refreshes && isStale[tile]) farthest[tile] = this.farthestIn(column, row);
        isStale[tile] = refreshes ? 0 : 1;
        shows ||= farthest[tile] < z + radius;
      }
    }
    return shows;
  }

  /** `relief` is how much its own shading counts, from 0 to 1: many atoms look calmer with little. */
  ball(x: number, y: number, z: number, size: number, relief: number): void {
    // Any smaller, and it could fall between the samples.
    const radius = Math.max(size, 0.71);
    if (!this.mayShow(x, y, z, radius, false)) return;
    const { width, depths, bodies, lights, body } = this;
    const gain = (255 * relief) / radius;
    const floor = 215 * (1 - relief);
    const bottom = Math.min(this.height - 1, Math.floor(y + radius - 0.5));
    for (let row = Math.max(0, Math.ceil(y - radius - 0.5)); row <= bottom; row++) {
      const dy = row + 0.5 - y;
      const chord = radius * radius - dy * dy;
      const half = Math.sqrt(chord);
      const last = Math.min(width - 1, Math.floor(x + half - 0.5));
      for (let column = Math.max(0, Math.ceil(x - half - 0.5)); column <= last; column++) {
        const at = row * width + column;
        if (depths[at] >= z + half) continue;
        const dx = column + 0.5 - x;
        const dz = Math.sqrt(Math.abs(chord - dx * dx));
        if (depths[at] >= z + dz) continue;
        depths[at] = z + dz;
        bodies[at] = body;
        lights[at] = floor + gain * Math.max(0, LAMP[0] * dx + LAMP[1] * dy + LAMP[2] * dz);
      }
    }
  }

  triangle(a: Vertex, b: Vertex, c: Vertex): void {
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (Math.abs(area) < 1e-9) return;
    const left = Math.max(0, Math.ceil(Math.min(a[0], b[0], c[0]) - 0.5));
    const right = Math.min(this.width - 1, Math.max(a[0], b[0], c[0]) - 0.5);
    const bottom = Math.min(this.height - 1, Math.max(a[1], b[1], c[1]) - 0.5);
    for (let row = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]) - 0.5)); row <= bottom; row++) {
      const dy = row + 0.5 - a[1];
      for (let column = left; column <= right; column++) {
        const dx = column + 0.5 - a[0];
        const u = (dx * (c[1] - a[1]) - dy * (c[0] - a[0])) / area;
        const v = (dy * (b[0] - a[0]) - dx * (b[1] - a[1])) / area;
        if (u < -1e-9 || v < -1e-9 || u + v > 1 + 1e-9) continue;
        const z = a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]);
        this.put(row * this.width + column, z, a[3] + u * (b[3] - a[3]) + v * (c[3] - a[3]));
      }
    }
  }

  /** A band that faces the viewer, with round ends. */
  line(a: Vertex, b: Vertex, halfWidth: number): void {
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const left = Math.max(0, Math.floor(Math.min(a[0], b[0]) - halfWidth));
    const right = Math.min(this.width - 1, Math.max(a[0], b[0]) + halfWidth);
    const bottom = Math.min(this.height - 1, Math.max(a[1], b[1]) + halfWidth);
    for (let row = Math.max(0, Math.floor(Math.min(a[1], b[1]) - halfWidth)); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const [x, y] = [column + 0.5 - a[0], row + 0.5 - a[1]];
        const along = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
        if ((x - along * dx) ** 2 + (y - along * dy) ** 2 <= halfWidth ** 2)
          this.put(row * this.width + column, a[2] + along * (b[2] - a[2]), 1);
      }
    }
  }

  private put(at: number, z: number, light: number): void {
    if (this.depths[at] >= z) return;
    this.depths[at] = z;
    this.bodies[at] = this.body;
    this.lights[at] = 255 * light;
  }

  private farthestIn(column: number, row: number): number {
    const { width, depths } = this;
    const right = Math.min(width, TILE * (column + 1));
    let least = Infinity;
    for (let y = TILE * row; y < Math.min(this.height, TILE * (row + 1)) && least > -Infinity; y++)
      for (let x = TILE * column; x < right; x++)
        if (depths[y * width + x] < least) least = depths[y * width + x];
    return least;
  }
}
