import type { JSX } from 'preact';

const PATHS = {
  add: 'M8 3v10M3 8h10',
  assembly:
    'M8 2.2a2.6 2.6 0 1 0 0 5.2 2.6 2.6 0 0 0 0-5.2M4.8 8a2.6 2.6 0 1 0 0 5.2 2.6 2.6 0 0 0 0-5.2M11.2 8a2.6 2.6 0 1 0 0 5.2 2.6 2.6 0 0 0 0-5.2',
  box: 'M8 1.8 13.5 4.9v6.2L8 14.2 2.5 11.1V4.9zM2.5 4.9 8 8l5.5-3.1M8 8v6.2',
  camera: 'M2 5h2.5l1.2-2h4.6l1.2 2H14v8H2zM8 6.6a2.2 2.2 0 1 0 0 4.4 2.2 2.2 0 0 0 0-4.4',
  clock: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 4.8V8l2.2 1.4',
  close: 'm4 4 8 8m0-8-8 8',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3',
  download: 'M8 2v8M4.8 7 8 10.2 11.2 7M2.5 11v2.5h11V11',
  edit: 'm2.5 13.5.7-3.2L11 2.5 13.5 5l-7.8 7.8z',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  flip: 'M2.5 5.5h11L11 3M13.5 10.5h-11L5 13',
  folder: 'M2 3.5h4l1.5 2H14v7.5H2z',
  link: 'M6.5 9.5l3-3M7 4.5l1.2-1.2a3.1 3.1 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.1 3.1 0 0 1-4.5-4.5L4.5 7',
  outline: 'M6 2.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7M9.5 6.5a3.5 3.5 0 1 1-3 3',
  pane: 'M2 3h12v10H2zM6 3v10M11 6 9 8l2 2',
  theme: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2v12M8 6l3-3M8 10l5-5M8 14l6-6',
  upload: 'M8 10.5v-8M4.8 5.5 8 2.3l3.2 3.2M2.5 11v2.5h11V11',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  isPressed?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, isPressed, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="quiet square"
      title={label}
      aria-label={label}
      aria-pressed={isPressed}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
