import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { AtomsJson } from '../../export/atomic/spheres.js';
import type { Vec3 } from '../../geometry/vector.js';
import { Camera } from './camera.js';
import { handleKey } from './keys.js';
import { COARSEST_FOR_ATOMS } from './level-of-detail.js';
import type { Member, Model } from './model.js';
import { type Quality, Renderer, type Snapshot } from './renderer.js';
import { PackingScene } from './scene.js';

export interface Cut {
  axis: number;
  /** The share of the packing that is cut away. */
  depth: number;
  /** From the low side, and not the high. */
  isFlipped: boolean;
}

export interface Appearance {
  hidden: ReadonlySet<number>;
  /** By member index. */
  colours: Vec3[];
  cut: Cut;
  hasBox: boolean;
  hasOutlines: boolean;
}

export interface Drawn {
  pixelSize: number;
  /** How structures are shown, if there are any. */
  detail?: 'far' | 'beads' | 'loading' | 'atoms';
}

/** Gives nothing if they cannot be had. */
export type AtomSource = () => Promise<AtomsJson | undefined>;

const SETTLE_MS = 200;

const sizeOf = ({ clientWidth, clientHeight }: Element): string => `${clientWidth} ${clientHeight}`;
const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);

/** The 3D view. It draws only when something has changed, and marks its canvas busy until the frame is final. */
export class Viewer {
  private readonly canvas: HTMLCanvasElement;
  private readonly onDraw: (drawn: Drawn) => void;
  private readonly renderer: Renderer;
  private readonly camera = new Camera();
  private readonly controls: OrbitControls;
  private scene: PackingScene | undefined;
  /** Atoms are fetched once, when the view first comes close. */
  private atoms: AtomSource | 'loading' | 'done' = 'done';
  private cut: Cut | undefined;
  /** Counts up, so that a frame under way can tell that it is out of date. */
  private changes = 0;
  private isDragging = false;

  /** It lasts until `gone` aborts. */
  constructor(canvas: HTMLCanvasElement, onDraw: (drawn: Drawn) => void, gone: AbortSignal) {
    this.canvas = canvas;
    this.onDraw = onDraw;
    this.renderer = new Renderer(canvas);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { zoomToCursor: true, minZoom: 0.2, maxZoom: 2000 });
    this.controls.addEventListener('change', () => this.redraw('moving'));
    this.controls.addEventListener('start', () => {
      this.isDragging = true;
    });
    this.controls.addEventListener('end', () => {
      this.isDragging = false;
    });
    canvas.addEventListener('keydown', (event) => handleKey(event, this.controls, () => this.resetView()));
    canvas.addEventListener('webglcontextrestored', () => this.redraw('still'));
    let size = sizeOf(canvas);
    const resizes = new ResizeObserver(() => {
      if (size !== sizeOf(canvas)) this.redraw('moving');
      size = sizeOf(canvas);
    });
    resizes.observe(canvas);
    gone.addEventListener('abort', () => {
      resizes.disconnect();
      this.controls.dispose();
      this.scene = undefined;
      this.changes++;
      this.renderer.dispose();
    });
  }

  /** Later models are replicates of the first, and keep its view. */
  show(model: Model, atoms: AtomSource): void {
    const previous = this.scene;
    previous?.dispose();
    this.changes++;
    this.scene = new PackingScene(model);
    this.atoms = this.scene.hasAtoms ? atoms : 'done';
    if (!previous) this.resetView();
  }

  adjust({ hidden, colours, cut, hasBox, hasOutlines }: Appearance): void {
    const { scene } = this;
    if (!scene) return;
    Object.assign(scene, { hidden, colours });
    scene.box.visible = hasBox;
    this.renderer.hasOutlines = hasOutlines;
    const { axis, depth, isFlipped } = cut;
    const { min, max } = scene.model.bounds;
    const [low, high] = [min.getComponent(axis), max.getComponent(axis)];
    scene.cut.set(0, 0, 0, depth === 0 ? -1 : depth * (high - low) + (isFlipped ? low : -high));
    if (depth > 0) scene.cut.setComponent(axis, isFlipped ? -1 : 1);
    const isQuickFirst = this.cut ? this.cut.depth !== depth : this.renderer.isLarge(scene);
    this.redraw(isQuickFirst ? 'moving' : 'still');
    this.cut = cut;
  }

  resetView(): void {
    if (!this.scene) return;
    this.controls.target.copy(this.camera.frame(this.scene.model));
    this.controls.update();
    this.redraw(this.renderer.isLarge(this.scene) ? 'moving' : 'still');
  }

  /** The ingredient under a CSS pixel. */
  memberAt(x: number, y: number): Member | undefined {
    const { clientWidth, clientHeight, ariaBusy } = this.canvas;
    // Reading a pixel would wait for the frame that is being drawn.
    if (ariaBusy !== 'false') return undefined;
    return this.scene?.model.members[this.renderer.memberAt(x / clientWidth, y / clientHeight)];
  }

  snapshot(): Snapshot {
    // It draws over a frame that is under way.
    if (this.canvas.ariaBusy === 'true') this.redraw('still');
    this.drawAtOnce('picture');
    return this.renderer.snapshot();
  }

  /** A change that may be one of a series gets a quick frame at once, and the final one when they stop. */
  private async redraw(first: 'moving' | 'still'): Promise<void> {
    const change = ++this.changes;
    const isStale = (): boolean => change !== this.changes;
    this.canvas.ariaBusy = 'true';
    await nextFrame();
    if (isStale()) return;
    if (first === 'moving') {
      this.drawAtOnce('moving');
      // The wait starts when that frame is on screen, or a slow one would pass for a pause.
      await nextFrame();
      do await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
      while (this.isDragging && !isStale());
      if (isStale()) return;
    }
    for (const _part of this.draw('still')) {
      await this.renderer.idle();
      if (isStale()) return;
    }
    if (this.atoms !== 'loading') this.canvas.ariaBusy = 'false';
  }

  private drawAtOnce(quality: Quality): void {
    Array.from(this.draw(quality));
  }

  private *draw(quality: Quality): Generator<void> {
    const { camera, scene } = this;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!scene || width * height === 0) return;
    camera.fit(scene.model, width, height);
    const isClose = camera.pixelSize <= COARSEST_FOR_ATOMS;
    if (isClose) this.fetchAtoms(scene);
    yield* this.renderer.draw(scene, camera, quality);
    const shown = scene.showsAtoms ? 'atoms' : isClose ? 'beads' : 'far';
    const detail = this.atoms === 'loading' ? 'loading' : shown;
    this.onDraw({ pixelSize: camera.pixelSize, detail: scene.hasAtoms ? detail : undefined });
  }

  private async fetchAtoms(scene: PackingScene): Promise<void> {
    const source = this.atoms;
    if (typeof source !== 'function') return;
    this.atoms = 'loading';
    const atoms = await source();
    if (scene !== this.scene) return;
    if (atoms) scene.setAtoms(atoms);
    this.atoms = 'done';
    this.redraw('still');
  }
}
