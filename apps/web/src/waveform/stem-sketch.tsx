import type { ReactNode } from 'react';
import { capitalise } from '#ui';
import { Waveform } from './waveform.tsx';

const POINTS = 256;
const grain = (index: number): number => Math.abs((Math.sin(index * 12.9898) * 43_758.5453) % 1);

/** How each kind of stem tends to look: phrases, hits, held notes and a wash. */
const SHAPES: Record<string, (index: number) => number> = {
  vocals: (index) => Math.max(0, Math.sin(index / 9.5 - 0.6) + 0.55) ** 0.6 * (0.5 + 0.5 * grain(index >> 1)),
  drums: (index) => (index % 32 < 16 ? 1 : 0.75) * Math.exp(-(index % 16) / 3.5) + 0.1 * grain(index),
  bass: (index) => (0.6 + 0.4 * grain(index >> 5)) * (1 - (index % 32) / 44),
  other: (index) => 0.45 + 0.25 * Math.sin(index / 17) + 0.3 * grain(index),
};

const LANES = Object.entries(SHAPES).map(([stem, shape]) => ({
  stem,
  peaks: Array.from({ length: POINTS }, (_, index) => shape(index)),
}));

/** An illustration of four stems. It shows no real audio. */
export function StemSketch(): ReactNode {
  return (
    <div className="stem-sketch" aria-hidden>
      {LANES.map(({ stem, peaks }) => (
        <div key={stem} data-stem={stem}>
          <span className="stem-name">{capitalise(stem)}</span>
          <Waveform peaks={peaks} />
        </div>
      ))}
    </div>
  );
}
