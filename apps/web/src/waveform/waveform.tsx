import { memo, type ReactNode } from 'react';
import { useWidth } from '#ui';
import './waveform.css';

const BAR_PITCH_PX = 4;

interface WaveformProps {
  /** From 0 to 1, evenly spaced over the length. */
  peaks: readonly number[];
  /** The level that fills the height. */
  fullScale?: number;
}

function barsPath(peaks: readonly number[], bars: number, fullScale: number): string {
  return Array.from({ length: bars }, (_, bar) => {
    const from = Math.floor((bar * peaks.length) / bars);
    const slice = peaks.slice(from, Math.max(from + 1, Math.floor(((bar + 1) * peaks.length) / bars)));
    // The highest peak alone would draw any mastered song as a block.
    const level = Math.hypot(...slice) / Math.sqrt(slice.length || 1);
    const half = Math.min(1, level / fullScale) * 47;
    return `M${bar + 0.5} ${(50 - half).toFixed(1)}v${(2 * half + 0.1).toFixed(1)}`;
  }).join('');
}

/** Fills its parent, in the colour of the enclosing `data-stem`. */
export const Waveform = memo(function Waveform({
  peaks,
  fullScale = Math.max(0.05, ...peaks),
}: WaveformProps): ReactNode {
  const [measure, width] = useWidth();
  const bars = Math.max(1, Math.floor(width / BAR_PITCH_PX));
  return (
    <div className="waveform" ref={measure}>
      <svg viewBox={`0 0 ${bars} 100`} preserveAspectRatio="none" aria-hidden>
        <path d={barsPath(peaks, bars, fullScale)} />
      </svg>
    </div>
  );
});

/** A waveform that takes on colour from the left as work on it proceeds. */
export function FillingWaveform({ peaks, fraction }: WaveformProps & { fraction: number }): ReactNode {
  return (
    <div className="filling-waveform">
      <Waveform peaks={peaks} />
      <div style={{ clipPath: `inset(0 ${100 - fraction * 100}% 0 0)` }}>
        <Waveform peaks={peaks} />
      </div>
    </div>
  );
}
