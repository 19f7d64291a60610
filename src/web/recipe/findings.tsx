import type { JSX } from 'preact';
import type { Finding } from './check.js';

interface FindingsProps {
  findings: Finding[];
  /** How to go to a finding, for those that are in an editor. */
  opener?(finding: Finding): (() => void) | undefined;
}

export function Findings({ findings, opener }: FindingsProps): JSX.Element {
  return (
    <ul class="findings">
      {findings.map((finding, at) => {
        const { level, file, line, path, message } = finding;
        const place = [file, line ? `line ${line}` : path].filter(Boolean).join(', ');
        const open = opener?.(finding);
        return (
          <li key={at} class={level}>
            <span class="unseen">{level}: </span>
            {open ? (
              <button type="button" class="link" onClick={open}>
                {place}:
              </button>
            ) : (
              place && <span class="muted">{place}:</span>
            )}{' '}
            {message}
          </li>
        );
      })}
    </ul>
  );
}
