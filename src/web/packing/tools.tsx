import type { JSX } from 'preact';
import { IconButton } from '../shell/icon.js';
import type { Appearance, Cut } from '../viewer/viewer.js';

export type Style = Pick<Appearance, 'cut' | 'hasBox' | 'hasOutlines'>;

interface ToolsProps {
  style: Style;
  onChange(style: Style): void;
  onReset(): void;
  onSave(): void;
}

export function Tools({ style, onChange, onReset, onSave }: ToolsProps): JSX.Element {
  const { cut, hasBox, hasOutlines } = style;
  const setCut = (change: Partial<Cut>): void => onChange({ ...style, cut: { ...cut, ...change } });
  return (
    <div class="tools row">
      <label class="row">
        Cut
        <input
          type="range"
          max={100}
          value={Math.round(100 * cut.depth)}
          onInput={({ currentTarget }) => setCut({ depth: currentTarget.valueAsNumber / 100 })}
        />
      </label>
      <select
        aria-label="Axis to cut along"
        value={'xyz'[cut.axis]}
        onChange={({ currentTarget }) => setCut({ axis: currentTarget.selectedIndex })}
      >
        <option>x</option>
        <option>y</option>
        <option>z</option>
      </select>
      <IconButton
        icon="flip"
        label="Cut from the other side"
        isPressed={cut.isFlipped}
        onClick={() => setCut({ isFlipped: !cut.isFlipped })}
      />
      <hr />
      <IconButton
        icon="outline"
        label="Draw outlines"
        isPressed={hasOutlines}
        onClick={() => onChange({ ...style, hasOutlines: !hasOutlines })}
      />
      <IconButton
        icon="box"
        label="Show the box"
        isPressed={hasBox}
        onClick={() => onChange({ ...style, hasBox: !hasBox })}
      />
      <IconButton icon="fit" label="Reset the view" onClick={onReset} />
      <IconButton icon="camera" label="Save a picture" onClick={onSave} />
    </div>
  );
}
