import { type CSSProperties, type KeyboardEvent, type PointerEvent, type ReactNode, useRef, useState } from 'react';
import { Button, formatMoment, formatSpan } from '#ui';
import { usePricing } from '../credits/credit-queries.ts';
import { Waveform } from '../waveform/waveform.tsx';
import { loudestStretch, moveEdge, parseTime, slideTo, type Stretch, stretchBetween } from './stretch.ts';

interface StretchPickerProps {
  levels: readonly number[];
  duration: number;
  stretch: Stretch;
  onChange: (stretch: Stretch) => void;
}

const DRAG_PX = 6;
const EDGES = { start: 'Start', end: 'End' } as const;
const KEY_STEPS: Partial<Record<string, number>> = {
  ...{ ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 },
  ...{ PageDown: -10, PageUp: 10, Home: -Infinity, End: Infinity },
};

function TimeField(props: { label: string; seconds: number; onChange: (seconds: number) => void }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const commit = (): void => {
    const seconds = parseTime(typed ?? '');
    if (seconds !== undefined) props.onChange(seconds);
    setTyped(undefined);
  };
  return (
    <label className="field">
      {props.label}
      <input
        className="input number"
        value={typed ?? formatMoment(props.seconds)}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => key === 'Enter' && commit()}
      />
    </label>
  );
}

/** A drag marks a stretch, moves one of its edges, or slides it. It is priced when the finger or the key lifts. */
export function StretchPicker({ levels, duration, stretch, onChange }: StretchPickerProps): ReactNode {
  const [moving, setMoving] = useState<Stretch>();
  const drag = useRef<{ fromX: number; moved: boolean; to: (seconds: number) => Stretch }>(undefined);
  const trialSeconds = usePricing().data?.tiers[0]?.up_to_seconds ?? Infinity;
  const shown = moving ?? stretch;
  const isWhole = shown.start === 0 && shown.end === duration;

  const secondsAt = ({ clientX, currentTarget }: PointerEvent): number => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return Math.round(((clientX - left) / width) * duration * 10) / 10;
  };
  const begin = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const from = secondsAt(event);
    const edge = (event.target as HTMLElement).dataset.edge as keyof Stretch | undefined;
    const to = (seconds: number): Stretch => {
      if (edge) return moveEdge(stretch, edge, stretch[edge] + seconds - from, duration);
      const isInside = !isWhole && from > stretch.start && from < stretch.end;
      return isInside
        ? slideTo(stretch, stretch.start + seconds - from, duration)
        : stretchBetween(from, seconds, duration);
    };
    drag.current = { fromX: event.clientX, moved: false, to };
  };
  const move = (event: PointerEvent): void => {
    if (!drag.current) return;
    drag.current.moved ||= Math.abs(event.clientX - drag.current.fromX) > DRAG_PX;
    if (drag.current.moved) setMoving(drag.current.to(secondsAt(event)));
  };
  const drop = (): void => {
    drag.current = undefined;
    setMoving(undefined);
  };
  // From the event, because the last move may not have been rendered yet.
  const lift = (event: PointerEvent): void => {
    if (drag.current?.moved) onChange(drag.current.to(secondsAt(event)));
    drop();
  };
  const commit = (): void => {
    if (moving) onChange(moving);
    drop();
  };
  const step = (edge: keyof Stretch, event: KeyboardEvent): void => {
    const seconds = KEY_STEPS[event.key];
    if (seconds === undefined) return;
    event.preventDefault();
    setMoving(moveEdge(shown, edge, shown[edge] + (event.shiftKey ? seconds / 10 : seconds), duration));
  };

  const edges = Object.keys(EDGES) as (keyof Stretch)[];
  const style = { '--start': shown.start / duration, '--end': shown.end / duration } as CSSProperties;
  return (
    <div className="stretch-picker stack" role="group" aria-label="Stretch to separate">
      <div
        className="stretch-strip"
        style={style}
        onPointerDown={begin}
        onPointerMove={move}
        onPointerUp={lift}
        onPointerCancel={drop}
      >
        <Waveform peaks={levels} />
        <div className="chosen">
          <Waveform peaks={levels} />
        </div>
        {edges.map((edge) => (
          <div
            key={edge}
            data-edge={edge}
            role="slider"
            tabIndex={0}
            aria-label={`${EDGES[edge]} of the stretch`}
            aria-valuemin={0}
            aria-valuemax={duration}
            aria-valuenow={shown[edge]}
            aria-valuetext={formatMoment(shown[edge])}
            onKeyDown={(event) => step(edge, event)}
            onKeyUp={commit}
            onBlur={() => drag.current ?? commit()}
          />
        ))}
      </div>
      <div className="stretch-controls">
        {edges.map((edge) => (
          <TimeField
            key={edge}
            label={EDGES[edge]}
            seconds={shown[edge]}
            onChange={(seconds) => onChange(moveEdge(stretch, edge, seconds, duration))}
          />
        ))}
        {(!isWhole || duration > trialSeconds) && (
          <Button
            onClick={() =>
              onChange(isWhole ? loudestStretch(levels, trialSeconds, duration) : { start: 0, end: duration })
            }
          >
            {isWhole ? `Try ${formatSpan(trialSeconds)} first` : 'Whole song'}
          </Button>
        )}
      </div>
      <p className="soft small">
        {isWhole
          ? 'Drag across the waveform to separate only a stretch. You pay for its length.'
          : `Only these ${formatSpan(shown.end - shown.start)} are separated and paid for.`}
      </p>
    </div>
  );
}
