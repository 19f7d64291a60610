import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { AtomsJson } from '../../export/atomic/spheres.js';
import { scaleBarOf } from '../../export/picture/caption.js';
import { getJson, save } from '../service/client.js';
import { Failure } from '../shell/failure.js';
import { useLoad } from '../shell/loading.js';
import { attempt, notify } from '../shell/notice.js';
import type { Member, Model } from '../viewer/model.js';
import type { Drawn } from '../viewer/viewer.js';
import { placeOf } from './colours.js';
import { type LegendState, pictureOf } from './picture.js';
import { type Style, Tools } from './tools.js';

const HELP = 'Arrow keys turn it, and move it with Shift. + and − zoom, and Home resets.';
const DETAILS = {
  far: 'Beads: zoom in for atoms',
  beads: 'Beads',
  loading: 'Loading the atoms…',
  atoms: 'Atoms',
};
const LONGEST_SCALE_BAR = 120;

interface ViewportProps extends Omit<LegendState, 'members'> {
  model: Model;
  /** Where its atoms are to be had. */
  atomsPath: string;
}

export function Viewport({ model, atomsPath, hidden, colours, colouring }: ViewportProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [style, setStyle] = useState<Style>({
    cut: { axis: 2, depth: model.isCrowdedCell ? 0.5 : 0, isFlipped: false },
    hasBox: model.fillsBox || model.isClipped,
    hasOutlines: true,
  });
  const [drawn, setDrawn] = useState<Drawn>();
  const [pointed, setPointed] = useState<{ member: Member; x: number; y: number }>();

  const { value: viewer, error } = useLoad(async (gone) => {
    const { Viewer } = await import('../viewer/viewer.js');
    gone.throwIfAborted();
    return new Viewer(canvas.current as HTMLCanvasElement, setDrawn, gone);
  }, []);
  useEffect(() => viewer?.show(model, () => fetchAtoms(atomsPath)), [viewer, model, atomsPath]);
  useEffect(() => viewer?.adjust({ hidden, colours, ...style }), [viewer, model, hidden, colours, style]);

  function point({ offsetX: x, offsetY: y, buttons }: PointerEvent): void {
    const member = buttons === 0 ? viewer?.memberAt(x, y) : undefined;
    setPointed(member && { member, x, y });
  }

  async function savePicture(): Promise<void> {
    const key = { members: model.members, hidden, colours, colouring };
    if (viewer) save(await pictureOf(viewer.snapshot(), key), `${model.name}.png`);
  }

  if (error) return <Failure error={error} isCentred />;
  return (
    <div class="viewport">
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label={`3D view. ${HELP}`}
        onPointerMove={point}
        onPointerLeave={() => setPointed(undefined)}
      />
      <p class="help">{HELP}</p>
      {pointed && (
        <p class="pointed" style={{ left: `${pointed.x}px`, top: `${pointed.y}px` }}>
          <strong>{pointed.member.name}</strong> <span class="muted">{placeOf(pointed.member)}</span>
        </p>
      )}
      {drawn && <ScaleBar {...drawn} />}
      <Tools
        style={style}
        onChange={setStyle}
        onReset={() => viewer?.resetView()}
        onSave={() => attempt(savePicture)}
      />
    </div>
  );
}

function ScaleBar({ pixelSize, detail }: Drawn): JSX.Element {
  const { length, label } = scaleBarOf(LONGEST_SCALE_BAR * pixelSize);
  return (
    <div class="gauges">
      <p class="scale" style={{ width: `${length / pixelSize}px` }}>
        {label}
      </p>
      {detail && <p class="detail">{DETAILS[detail]}</p>}
    </div>
  );
}

function fetchAtoms(path: string): Promise<AtomsJson | undefined> {
  return getJson<AtomsJson>(path).catch((error) => {
    notify({ text: `The atoms cannot be shown. ${error.message}`, isError: true });
    return undefined;
  });
}
