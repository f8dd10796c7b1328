import { ArrowLeftToLine, ArrowRightToLine, Minus, Pause, Play, Plus, Repeat } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, formatClock, LogoMark } from '#ui';
import { signed } from './channel-controls.tsx';
import { DEFAULT_SETTINGS, SEMITONES, SPEED_PERCENT } from './mix-settings.ts';
import type { MixerControls } from './use-mixer.ts';

interface StepperProps {
  label: string;
  value: number;
  normal: number;
  text: string;
  range: { min: number; max: number; step: number };
  onChange: (value: number) => void;
}

function Stepper({ label, value, normal, text, range, onChange }: StepperProps): ReactNode {
  const noun = label.toLowerCase();
  return (
    <div className="stepper" role="group" aria-label={label} data-changed={value !== normal}>
      <Button
        variant="quiet"
        icon={Minus}
        aria-label={`Lower the ${noun}`}
        onClick={() => onChange(value - range.step)}
      />
      <button type="button" title={`Reset the ${noun}`} onClick={() => onChange(normal)}>
        <span className="eyebrow">{label}</span>
        <strong className="number" aria-live="polite">
          {text}
        </strong>
      </button>
      <Button
        variant="quiet"
        icon={Plus}
        aria-label={`Raise the ${noun}`}
        onClick={() => onChange(value + range.step)}
      />
    </div>
  );
}

export function Transport({ mixer }: { mixer: MixerControls }): ReactNode {
  const { status, settings, hearingOriginal } = mixer;
  const { speedPercent, semitones, looping } = settings;
  const icons = { paused: <Play aria-hidden />, buffering: <LogoMark moving />, playing: <Pause aria-hidden /> };
  const playLabel = mixer.readySeconds > 0 ? 'Play' : 'Play when ready';
  return (
    <div className="transport" role="group" aria-label="Playback">
      <div className="row clock">
        <button
          type="button"
          className="button primary play"
          aria-label={status === 'paused' ? playLabel : 'Pause'}
          onClick={mixer.togglePlay}
        >
          {icons[status]}
        </button>
        <p className="number" role="timer">
          <strong>{formatClock(mixer.positionSeconds)}</strong>{' '}
          <span className="soft">/ {formatClock(mixer.durationSeconds)}</span>
        </p>
      </div>
      <div className="cluster">
        <Button variant="quiet" icon={ArrowLeftToLine} aria-label="Start the loop here" onClick={mixer.startLoopHere} />
        <Button variant="quiet" icon={Repeat} aria-pressed={looping} onClick={mixer.toggleLoop}>
          Loop
        </Button>
        <Button variant="quiet" icon={ArrowRightToLine} aria-label="End the loop here" onClick={mixer.endLoopHere} />
      </div>
      <Stepper
        label="Speed"
        value={speedPercent}
        normal={DEFAULT_SETTINGS.speedPercent}
        text={`${speedPercent}%`}
        range={SPEED_PERCENT}
        onChange={mixer.setSpeed}
      />
      <Stepper
        label="Pitch"
        value={semitones}
        normal={DEFAULT_SETTINGS.semitones}
        text={`${signed(semitones)} st`}
        range={SEMITONES}
        onChange={mixer.setPitch}
      />
      {hearingOriginal !== undefined && (
        <Button
          className="compare"
          aria-pressed={hearingOriginal}
          title="Compare with the original"
          onClick={mixer.toggleOriginal}
        >
          Original
        </Button>
      )}
    </div>
  );
}
