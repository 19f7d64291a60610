import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { shownJob } from './route.js';

const STORED = 'mesopack.split';
/** Percentages of the window's width. */
const SPLIT = { least: 20, usual: 46, most: 75, step: 3 };
const STEPS: Record<string, number> = { ArrowLeft: -SPLIT.step, ArrowRight: SPLIT.step };

/** The job on show then has the whole window. */
export const isRecipeHidden = signal(false);
shownJob.subscribe(() => {
  isRecipeHidden.value = false;
});

/** The edge of the recipe's pane, which the pointer or the arrow keys move. */
export function Splitter(): JSX.Element {
  const [split, setSplit] = useState(Number(localStorage.getItem(STORED)) || undefined);
  useLayoutEffect(() => {
    if (split === undefined) return;
    document.body.style.setProperty('--pane', `${split}vw`);
    localStorage.setItem(STORED, String(split));
  }, [split]);
  const moveTo = (percent: number): void => setSplit(Math.min(Math.max(percent, SPLIT.least), SPLIT.most));
  const percentOf = (x: number): number => (100 * x) / innerWidth;
  return (
    <hr
      class="splitter"
      tabIndex={0}
      aria-label="Width of the recipe"
      aria-orientation="vertical"
      aria-valuenow={Math.round(split ?? SPLIT.usual)}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX }) =>
        currentTarget.hasPointerCapture(pointerId) && moveTo(percentOf(clientX))
      }
      onKeyDown={({ key, currentTarget }) =>
        key in STEPS && moveTo(percentOf(currentTarget.offsetLeft) + STEPS[key])
      }
    />
  );
}
