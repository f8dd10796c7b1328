import type { ReactNode } from 'react';

/** Four stems under one roof. styles/icon.svg has the same shapes. */
const BARS = {
  vocals: 'M0 13 5.5 7.9V27q0 1-1 1H1q-1 0-1-1z',
  drums: 'M7.5 6 13 .9V27q0 1-1 1H8.5q-1 0-1-1z',
  other: 'M15 .9 20.5 6V27q0 1-1 1H16q-1 0-1-1z',
  bass: 'M22.5 7.9 28 13V27q0 1-1 1H23.5q-1 0-1-1z',
};

export function LogoMark({ moving = false }: { moving?: boolean }): ReactNode {
  return (
    <svg className={moving ? 'logo-mark moving' : 'logo-mark'} viewBox="0 0 28 28" aria-hidden>
      {Object.entries(BARS).map(([stem, shape]) => (
        <path key={stem} data-stem={stem} d={shape} />
      ))}
    </svg>
  );
}
