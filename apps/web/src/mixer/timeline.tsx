import { type PointerEvent, type ReactNode, useRef } from 'react';
import { formatClock, useWidth } from '#ui';
import type { Loop } from '../player/player.ts';
import { sectionBetween } from './mix-settings.ts';
import type { MixerControls } from './use-mixer.ts';

const DRAG_PX = 6;
const EDGE_PX = 12;
const TICK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];
const TICK_SPACING_PX = 64;

interface StripProps {
  mixer: MixerControls;
  /** The section that a drag has marked so far, or undefined when the drag is over. */
  onMarking: (section: Loop | undefined) => void;
  children: ReactNode;
}

/** A strip across the song's length. A click seeks, and a drag marks a loop or moves one of its edges. */
export function Strip({ mixer, onMarking, children }: StripProps): ReactNode {
  const { durationSeconds, settings } = mixer;
  const drag = useRef<{ fromX: number; anchorSeconds: number; moved: boolean }>(undefined);
  const secondsAt = ({ clientX, currentTarget }: PointerEvent, offsetPx = 0): number => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return ((clientX + offsetPx - left) / width) * durationSeconds;
  };

  const begin = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const isNear = (seconds: number): boolean =>
      seconds > secondsAt(event, -EDGE_PX) && seconds < secondsAt(event, EDGE_PX);
    const section = settings.looping ? settings.section : null;
    let anchorSeconds = secondsAt(event);
    if (section && isNear(section.endSeconds)) anchorSeconds = section.startSeconds;
    else if (section && isNear(section.startSeconds)) anchorSeconds = section.endSeconds;
    drag.current = { fromX: event.clientX, anchorSeconds, moved: false };
  };
  const move = (event: PointerEvent): void => {
    if (!drag.current) return;
    drag.current.moved ||= Math.abs(event.clientX - drag.current.fromX) > DRAG_PX;
    if (drag.current.moved) onMarking(sectionBetween(drag.current.anchorSeconds, secondsAt(event), durationSeconds));
  };
  const finish = (event: PointerEvent): void => {
    if (drag.current?.moved) mixer.loopBetween(drag.current.anchorSeconds, secondsAt(event));
    else if (drag.current) mixer.seek(secondsAt(event));
  };
  const release = (): void => {
    drag.current = undefined;
    onMarking(undefined);
  };

  return (
    <div
      className="strip"
      onPointerDown={begin}
      onPointerMove={move}
      onPointerUp={finish}
      onLostPointerCapture={release}
    >
      <div className="section" />
      {children}
      <div className="playhead" />
    </div>
  );
}

export function Ruler({ mixer: { durationSeconds, positionSeconds, seek } }: { mixer: MixerControls }): ReactNode {
  const [measure, width] = useWidth();
  const fits = (seconds: number): boolean => (seconds / durationSeconds) * width >= TICK_SPACING_PX;
  const step = TICK_SECONDS.find(fits) ?? durationSeconds;
  const ticks = Array.from({ length: Math.round(durationSeconds / step) }, (_, index) => index * step);
  return (
    <div className="ruler number" ref={measure}>
      {ticks.map((seconds) => (
        <span key={seconds} aria-hidden style={{ left: `${(seconds / durationSeconds) * 100}%` }}>
          {formatClock(seconds)}
        </span>
      ))}
      <input
        className="visually-hidden"
        type="range"
        aria-label="Position"
        aria-valuetext={`${formatClock(positionSeconds)} of ${formatClock(durationSeconds)}`}
        max={Math.ceil(durationSeconds)}
        value={Math.floor(positionSeconds)}
        onChange={({ target }) => seek(target.valueAsNumber)}
      />
    </div>
  );
}
