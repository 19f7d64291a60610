import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { AtomsJson } from '../../export/atomic/spheres.js';
import type { Vec3 } from '../../geometry/vector.js';
import { Camera } from './camera.js';
import { COARSEST_FOR_ATOMS } from './detail.js';
import { steer } from './keys.js';
import type { Member, Model } from './model.js';
import { Painter, type Quality, type Snapshot } from './painter.js';
import { Stage } from './stage.js';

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

/** The 3D view. It draws only when something has changed, and marks its canvas busy until the frame is final. */
export class Viewer {
  private readonly canvas: HTMLCanvasElement;
  private readonly onDraw: (drawn: Drawn) => void;
  private readonly painter: Painter;
  private readonly camera = new Camera();
  private readonly controls: OrbitControls;
  private stage: Stage | undefined;
  /** Atoms are fetched once, when the view first comes close. */
  private atoms: AtomSource | 'loading' | 'done' = 'done';
  private cut: Cut | undefined;
  private frame = 0;
  private settling = 0;

  /** It lasts until `gone` aborts. */
  constructor(canvas: HTMLCanvasElement, onDraw: (drawn: Drawn) => void, gone: AbortSignal) {
    this.canvas = canvas;
    this.onDraw = onDraw;
    this.painter = new Painter(canvas);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { zoomToCursor: true, minZoom: 0.2, maxZoom: 2000 });
    this.controls.addEventListener('change', () => this.redraw('moving'));
    canvas.addEventListener('keydown', (event) => steer(event, this.controls, () => this.resetView()));
    canvas.addEventListener('webglcontextrestored', () => this.redraw('still'));
    const resizes = new ResizeObserver(() => this.redraw(canvas.ariaBusy === 'false' ? 'moving' : 'later'));
    resizes.observe(canvas);
    gone.addEventListener('abort', () => {
      resizes.disconnect();
      this.controls.dispose();
      this.stage = undefined;
      this.painter.dispose();
    });
  }

  /** Later models are replicates of the first, and keep its view. */
  show(model: Model, atoms: AtomSource): void {
    const previous = this.stage;
    previous?.dispose();
    this.stage = new Stage(model);
    this.atoms = this.stage.hasAtoms ? atoms : 'done';
    if (!previous) this.resetView();
  }

  adjust({ hidden, colours, cut, hasBox, hasOutlines }: Appearance): void {
    const { stage } = this;
    if (!stage) return;
    Object.assign(stage, { hidden, colours });
    stage.box.visible = hasBox;
    this.painter.hasOutlines = hasOutlines;
    const { axis, depth, isFlipped } = cut;
    const { min, max } = stage.model.bounds;
    const [low, high] = [min.getComponent(axis), max.getComponent(axis)];
    stage.cut.set(0, 0, 0, depth === 0 ? -1 : depth * (high - low) + (isFlipped ? low : -high));
    if (depth > 0) stage.cut.setComponent(axis, isFlipped ? -1 : 1);
    this.redraw(this.cut && this.cut.depth !== depth ? 'moving' : 'still');
    this.cut = cut;
  }

  resetView(): void {
    if (!this.stage) return;
    this.controls.target.copy(this.camera.frame(this.stage.model));
    this.controls.update();
    this.redraw('still');
  }

  /** The ingredient under a CSS pixel. */
  memberAt(x: number, y: number): Member | undefined {
    const { clientWidth, clientHeight, ariaBusy } = this.canvas;
    // Reading a pixel would wait for the frame that is being drawn.
    if (ariaBusy !== 'false') return undefined;
    return this.stage?.model.members[this.painter.memberAt(x / clientWidth, y / clientHeight)];
  }

  snapshot(): Snapshot {
    this.draw('picture');
    return this.painter.snapshot();
  }

  /** A change that may be one of a series gets a quick frame at once, and the final one when they stop. */
  private redraw(first: 'moving' | 'still' | 'later'): void {
    this.canvas.ariaBusy = 'true';
    clearTimeout(this.settling);
    cancelAnimationFrame(this.frame);
    const finish = (): void => {
      this.draw('still');
      if (this.atoms !== 'loading') this.canvas.ariaBusy = 'false';
    };
    this.frame = requestAnimationFrame(() => {
      if (first === 'still') return finish();
      if (first === 'moving') this.draw('moving');
      this.settling = window.setTimeout(finish, SETTLE_MS);
    });
  }

  private draw(quality: Quality): void {
    const { camera, stage } = this;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!stage || width * height === 0) return;
    camera.fit(stage.model, width, height);
    const isClose = camera.pixelSize <= COARSEST_FOR_ATOMS;
    if (isClose) this.fetchAtoms(stage);
    this.painter.paint(stage, camera, quality);
    const shown = stage.showsAtoms ? 'atoms' : isClose ? 'beads' : 'far';
    const detail = this.atoms === 'loading' ? 'loading' : shown;
    this.onDraw({ pixelSize: camera.pixelSize, detail: stage.hasAtoms ? detail : undefined });
  }

  private async fetchAtoms(stage: Stage): Promise<void> {
    const source = this.atoms;
    if (typeof source !== 'function') return;
    this.atoms = 'loading';
    const atoms = await source();
    if (stage !== this.stage) return;
    if (atoms) stage.takeAtoms(atoms);
    this.atoms = 'done';
    this.redraw('still');
  }
}
