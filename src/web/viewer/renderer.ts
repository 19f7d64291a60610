import {
  DepthTexture,
  GLSL3,
  NearestFilter,
  ShaderMaterial,
  Vector2,
  Vector3,
  WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';
import type { Camera } from './camera.js';
import { DEPTH_CUES } from './depth-cues.js';
import { partsOf } from './level-of-detail.js';
import type { PackingScene } from './scene.js';

export type Quality = 'moving' | 'still' | 'picture';

export interface Snapshot {
  image: OffscreenCanvas;
  /** Its width in ångström. */
  span: number;
  /** The pixels of each member that has any, by its index. */
  areas: Map<number, number>;
}

type Qualities = Record<Quality, { pixelRatio: number; taps: number; balls: number }> & {
  /** As many as are drawn in about a tenth of a second. */
  ballsAtOnce: number;
};

/** A still frame is drawn larger and scaled down, since multisampling cannot smooth a sphere's edge. */
const ON_GPU: Qualities = {
  moving: { pixelRatio: 1, taps: 12, balls: 600_000 },
  still: { pixelRatio: 2, taps: 20, balls: 4_000_000 },
  picture: { pixelRatio: 3, taps: 32, balls: 4_000_000 },
  ballsAtOnce: 1_000_000,
};
/** As on a remote desktop or a virtual machine. */
const IN_SOFTWARE: Qualities = {
  moving: { pixelRatio: 0.7, taps: 4, balls: 60_000 },
  still: { pixelRatio: Math.min(devicePixelRatio, 2), taps: 16, balls: 800_000 },
  picture: { pixelRatio: 2, taps: 20, balls: 1_500_000 },
  ballsAtOnce: 80_000,
};
const MOST_PIXELS = 12e6;
const POLL_MS = 4;

/** Draws the bodies off screen, then onto the canvas with depth cues, then the overlay. */
export class Renderer {
  hasOutlines = true;
  private readonly renderer: WebGLRenderer;
  private readonly context: WebGL2RenderingContext;
  private readonly qualities: Qualities;
  /** In the pixels that are drawn. */
  private readonly widestPoint: number;
  /** Colours, identities and depths. */
  private readonly target = new WebGLRenderTarget(1, 1, {
    count: 2,
    depthTexture: new DepthTexture(1, 1),
    minFilter: NearestFilter,
    magFilter: NearestFilter,
  });
  private readonly uniforms = {
    colours: { value: this.target.textures[0] },
    identities: { value: this.target.textures[1] },
    hasOutlines: { value: true },
    depths: { value: this.target.depthTexture },
    extent: { value: new Vector3() },
    haze: { value: new Vector2() },
    pixelSize: { value: 1 },
    taps: { value: 1 },
  };
  private readonly cues = new FullScreenQuad(
    new ShaderMaterial({ ...DEPTH_CUES, glslVersion: GLSL3, uniforms: this.uniforms }),
  );

  constructor(canvas: HTMLCanvasElement) {
    const context = canvas.getContext('webgl2', { antialias: false, powerPreference: 'high-performance' });
    if (!context) throw new Error('The 3D view needs WebGL 2, which this browser does not offer.');
    const driver =
      context.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER;
    const isSoftware = /swiftshader|llvmpipe|softpipe|basic render/i.test(context.getParameter(driver));
    this.context = context;
    this.qualities = isSoftware ? IN_SOFTWARE : ON_GPU;
    this.widestPoint = context.getParameter(context.ALIASED_POINT_SIZE_RANGE)[1];
    this.renderer = new WebGLRenderer({ canvas, context, alpha: true });
    this.renderer.setClearAlpha(0);
    this.renderer.autoClear = false;
    // Sorting would measure every instance, and order does not matter here.
    this.renderer.sortObjects = false;
  }

  /** Whether a still frame of it would be slow to appear. */
  isLarge(scene: PackingScene): boolean {
    return scene.ballBodies > this.qualities.moving.balls;
  }

  /**
   * Yields after each part of a large frame, so that the page can answer in between. The canvas keeps its picture
   * until the last step, so a frame may be abandoned.
   */
  *draw(scene: PackingScene, camera: Camera, quality: Quality): Generator<void> {
    const { renderer, target } = this;
    const { clientWidth: width, clientHeight: height } = renderer.domElement;
    const { pixelRatio: wanted, taps, balls } = this.qualities[quality];
    const pixelRatio = Math.min(wanted, Math.sqrt(MOST_PIXELS / (width * height)));
    const [columns, rows] = [Math.floor(width * pixelRatio), Math.floor(height * pixelRatio)];
    target.setSize(columns, rows);
    scene.frame.pixelRatio.value = pixelRatio;
    scene.frame.resolution.value.set(columns, rows);
    const { right, top, near, far, zoom, pixelSize, matrixWorldInverse: toCamera } = camera;
    const half = new Vector2(right / zoom, top / zoom);
    const view = { toCamera, half, depthRange: far - near, pixelSize, cut: scene.cut };
    const batches = scene.arrange(view, { balls, mayThin: quality === 'moving' });

    renderer.setRenderTarget(target);
    renderer.clear();
    renderer.render(scene.solids, camera);
    const parts = partsOf(batches, this.qualities.ballsAtOnce);
    for (const part of parts) {
      scene.balls.fill(part, scene.colours, pixelSize, (pixelSize * this.widestPoint) / 2 / pixelRatio);
      renderer.render(scene.balls, camera);
      if (parts.length > 1) yield;
    }

    renderer.setRenderTarget(null);
    const canvas = renderer.domElement;
    if (canvas.width !== columns || canvas.height !== rows) renderer.setSize(columns, rows, false);
    renderer.clear();
    this.drawDepthCues(camera, taps);
    renderer.render(scene.overlay, camera);
  }

  /** Resolves once the GPU has done what it was given. */
  async idle(): Promise<void> {
    const { context } = this;
    const fence = context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0);
    context.flush();
    do await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    while (fence && context.getSyncParameter(fence, context.SYNC_STATUS) === context.UNSIGNALED);
    context.deleteSync(fence);
  }

  private drawDepthCues({ right, top, near, far, zoom, haze, pixelSize }: Camera, taps: number): void {
    const { uniforms } = this;
    uniforms.extent.value.set((2 * right) / zoom, (2 * top) / zoom, far - near);
    uniforms.pixelSize.value = pixelSize;
    uniforms.hasOutlines.value = this.hasOutlines;
    uniforms.haze.value
      .copy(haze)
      .subScalar(near)
      .divideScalar(far - near);
    uniforms.taps.value = taps;
    this.cues.render(this.renderer);
  }

  /** Its index, or -1, at shares of the canvas's width and height from the top left corner. */
  memberAt(across: number, down: number): number {
    const { width, height } = this.target;
    return this.membersIn(Math.floor(across * width), Math.floor((1 - down) * height), 1, 1)[0];
  }

  /** Of the frame that was just drawn, before the browser clears it. */
  snapshot(): Snapshot {
    const { width, height } = this.target;
    const image = new OffscreenCanvas(width, height);
    image.getContext('2d')?.drawImage(this.renderer.domElement, 0, 0);
    const areas = new Map<number, number>();
    for (const index of this.membersIn(0, 0, width, height))
      if (index >= 0) areas.set(index, (areas.get(index) ?? 0) + 1);
    return { image, span: this.uniforms.extent.value.x, areas };
  }

  private membersIn(x: number, y: number, width: number, height: number): Int32Array {
    const pixels = new Uint8Array(4 * width * height);
    this.renderer.readRenderTargetPixels(this.target, x, y, width, height, pixels, undefined, 1);
    return new Int32Array(pixels.buffer).map((identity) => (identity & 0xffffff) - 1);
  }

  dispose(): void {
    this.target.dispose();
    this.renderer.dispose();
    // A browser allows few contexts, and is slow to collect them.
    this.renderer.forceContextLoss();
  }
}
