import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ReactionJson } from '../../reactions/formats.js';
import type { KmcAlgorithm, KmcOptions, KmcStep } from '../../reactions/kmc.js';
import type { PlotOptions } from '../../reactions/plot/style.js';
import { post } from '../service/client.js';
import { figure } from '../shell/format.js';
import { attempt } from '../shell/notice.js';

const ALGORITHMS: Record<KmcAlgorithm, { does: string; takes?: keyof KmcOptions }> = {
  rfkmc: { does: 'One reaction, with odds by rate × duration.' },
  multi_rfkmc: { does: 'Several reactions, without replacement.', takes: 'count' },
  frm: { does: 'The first reaction to fire, if any does.' },
  extrande: { does: 'The first event at the rates of the moment.', takes: 'tauScale' },
  extrande_mod: { does: 'The first event at the rates of the moment.', takes: 'tauScale' },
};

interface KmcProps {
  id: string;
  reactions: ReactionJson[];
  onDraw(highlights: PlotOptions): void;
}

export function KmcDraw({ id, reactions, onDraw }: KmcProps): JSX.Element {
  const [algorithm, setAlgorithm] = useState<KmcAlgorithm>('rfkmc');
  const [step, setStep] = useState<KmcStep>();
  const { does, takes } = ALGORITHMS[algorithm];

  function submit(event: Event): void {
    event.preventDefault();
    const numbers = [...new FormData(event.currentTarget as HTMLFormElement)].flatMap(([name, value]) =>
      value === '' ? [] : [[name, Number(value)]],
    );
    attempt(async () => {
      const body = JSON.stringify({ algorithm, ...Object.fromEntries(numbers) });
      const drawn = await post<KmcStep>(`reactions/${id}/select`, body);
      setStep(drawn);
      onDraw({ highlightReaction: drawn.reactions[0], highlightTime: drawn.timeStart ?? undefined });
    });
  }

  return (
    <form class="panel kmc" onSubmit={submit}>
      <h2>Kinetic Monte Carlo</h2>
      <label class="field">
        Algorithm
        <select onChange={({ currentTarget }) => setAlgorithm(currentTarget.value as KmcAlgorithm)}>
          {Object.keys(ALGORITHMS).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
      <p class="muted">{does}</p>
      <div class="row">
        <label class="field">
          Seed <input name="seed" type="number" min={0} max={Number.MAX_SAFE_INTEGER} placeholder="random" />
        </label>
        {takes === 'count' && (
          <label class="field">
            At most <input name="count" type="number" min={1} max={1000} placeholder="1" />
          </label>
        )}
        {takes === 'tauScale' && (
          <label class="field">
            Tau scale <input name="tauScale" type="number" min={0} step="any" placeholder="1" />
          </label>
        )}
      </div>
      <button type="submit" class="primary">
        Draw
      </button>
      <output>{step && <Outcome step={step} reactions={reactions} />}</output>
    </form>
  );
}

function Outcome({ step, reactions }: { step: KmcStep; reactions: ReactionJson[] }): JSX.Element {
  const { timeStart, timeDelta, seed } = step;
  const figures = [
    ['Starts at', timeStart !== null && `${figure(timeStart)} ps`],
    ['Time step', timeDelta !== null && `${figure(timeDelta)} ps`],
    ['Seed', String(seed)],
  ];
  return (
    <div class="outcome">
      {!step.accepted && <strong>Nothing fires.</strong>}
      {step.reactions.map((index) => (
        <strong key={index}>
          Reaction {index}: {reactions[index].name}
        </strong>
      ))}
      {figures.map(
        ([name, value]) =>
          value && (
            <p key={name} class="row apart">
              <span class="muted">{name}</span> {value}
            </p>
          ),
      )}
    </div>
  );
}
