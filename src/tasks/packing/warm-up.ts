import { shareBundle } from '../../memory/bundle.js';
import { pack } from '../../packing/pack.js';
import { Batch } from '../../packing/placement/batch.js';
import { openState, type SharedState } from '../../packing/state/packing-state.js';
import { engineTasks } from '../../packing/threads/engine-tasks.js';
import { onThisThread } from '../../packing/threads/task-runner.js';
import { Scene } from '../../packing/verify/scene.js';
import { Slab } from '../../packing/verify/slab.js';
import { planOf } from './inspect.js';

const RECIPE = {
  format_version: '2.1',
  name: 'warm-up',
  bounding_box: [
    [0, 0, 0],
    [20.5, 20.5, 20.5],
  ],
  objects: { ball: { radius: 0.5, count: 2000 } },
  composition: { space: { regions: { interior: [{ object: 'ball' }] } } },
};

/** V8 drops compiled code when the last object of a class that it uses is collected. These keep it. */
const retained: unknown[] = [];

/** Packs a small recipe, so that a thread's first job finds the hot loops compiled. */
export async function warmUp(): Promise<void> {
  const bytes = Buffer.from(JSON.stringify({ recipe: RECIPE, config: {} }));
  const plan = planOf({ recipe: { bytes }, assets: [] });
  const runner = onThisThread({
    ...engineTasks,
    collect(shared: SharedState) {
      retained.push(new Batch(openState(shared), 0, 0));
      return engineTasks.collect(shared);
    },
  });
  const { packing } = await pack(shareBundle(plan), 0, { runner });
  retained.push(new Slab(new Scene(plan, packing), { index: 0, of: 1 }));
}
