import type { OrbitControls } from 'three/addons/controls/OrbitControls.js';

const STEP = { radians: Math.PI / 24, pixels: 30, zoom: 0.85 };
const ARROWS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOMS: Record<string, number> = { '+': STEP.zoom, '=': STEP.zoom, '-': 1 / STEP.zoom };

/** Turns, moves, zooms or resets the view, if the key is one of those that do. */
export function handleKey(event: KeyboardEvent, controls: OrbitControls, reset: () => void): void {
  const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
  if (ctrlKey || metaKey || altKey) return;
  const [x, y] = ARROWS[key] ?? [];
  if (key === 'Home') reset();
  else if (key in ZOOMS) controls.dollyIn(ZOOMS[key]);
  else if (x === undefined) return;
  else if (shiftKey) controls.pan(x * STEP.pixels, y * STEP.pixels);
  else if (x) controls.rotateLeft(x * STEP.radians);
  else controls.rotateUp(y * STEP.radians);
  event.preventDefault();
}
