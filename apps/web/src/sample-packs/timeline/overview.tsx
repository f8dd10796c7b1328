import { type PointerEvent, type ReactNode, useMemo } from 'react';
import { formatClock } from '#ui';
import { Waveform } from '../../waveform/waveform.tsx';
import type { View, Viewport } from './viewport.ts';

const OUTLINE_POINTS = 600;

function outlineOf(peaks: Int8Array): number[] {
  const stride = Math.ceil(peaks.length / OUTLINE_POINTS);
  return Array.from({ length: Math.ceil(peaks.length / stride) }, (_, index) =>
    peaks
      .subarray(index * stride, (index + 1) * stride)
      .reduce((most, peak) => Math.max(most, Math.abs(peak) / 127), 0),
  );
}

/** The whole recording, with a frame around the part on show. A click or a drag moves it. */
export function Overview({ peaks, viewport, view }: { peaks: Int8Array; viewport: Viewport; view: View }): ReactNode {
  const outline = useMemo(() => outlineOf(peaks), [peaks]);
  const { durationSeconds } = viewport;
  const { startSeconds, spanSeconds } = view;
  const centreOn = ({ clientX, currentTarget }: PointerEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    viewport.show(((clientX - left) / width) * durationSeconds - spanSeconds / 2);
  };
  const percent = (seconds: number): string => `${(100 * seconds) / durationSeconds}%`;
  return (
    <div
      className="whole"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        centreOn(event);
      }}
      onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && centreOn(event)}
    >
      <Waveform peaks={outline} />
      <div className="frame" style={{ left: percent(startSeconds), width: percent(spanSeconds) }} />
      <input
        className="visually-hidden"
        type="range"
        aria-label="Part on show"
        aria-valuetext={`${formatClock(startSeconds)} to ${formatClock(startSeconds + spanSeconds)}`}
        max={durationSeconds}
        step={spanSeconds / 4}
        value={startSeconds}
        onChange={({ target }) => viewport.show(target.valueAsNumber)}
      />
    </div>
  );
}
