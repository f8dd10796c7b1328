import { type CSSProperties, type ReactNode, useMemo, useState } from 'react';
import type { Job, Schemas } from '#client';
import { describeStem, ErrorNotice, formatClock } from '#ui';
import type { PreviewSoFar } from '../jobs/fetch-preview.ts';
import type { Loop } from '../player/player.ts';
import { Waveform } from '../waveform/waveform.tsx';
import { ChannelControls } from './channel-controls.tsx';
import { Downloads } from './downloads.tsx';
import { Shortcuts } from './shortcuts.tsx';
import { Ruler, Strip } from './timeline.tsx';
import { Transport } from './transport.tsx';
import { type MixerControls, useMixer } from './use-mixer.ts';
import './mixer.css';

/** A quiet stem is drawn larger than life, but only so far that an empty one still looks empty. */
const MAX_ZOOM = 3;
/** A bar averages many peaks, so it seldom comes near the highest. */
const HEADROOM = 0.75;
const NO_PEAKS: number[] = [];

function fullScalesOf(tracks: Schemas['PreviewTrack'][]): number[] {
  const peaks = tracks.map((track) => Math.max(0.01, ...track.peaks));
  return peaks.map((peak) => HEADROOM * Math.max(peak, Math.max(...peaks) / MAX_ZOOM));
}

function hintFor({ status, readySeconds, durationSeconds }: MixerControls, section: Loop | null): string {
  if (status === 'buffering' && readySeconds < durationSeconds) return 'Waiting for the stems';
  if (!section) return 'Drag to loop a section';
  return `Loop ${formatClock(section.startSeconds)} to ${formatClock(section.endSeconds)}`;
}

export function Mixer({ job, preview }: { job: Job; preview: PreviewSoFar }): ReactNode {
  const mixer = useMixer(job.job_id, preview);
  const [marking, setMarking] = useState<Loop>();
  const fullScales = useMemo(() => fullScalesOf(preview.tracks), [preview]);
  const { settings, durationSeconds, hearingOriginal } = mixer;
  const section = marking ?? (settings.looping ? settings.section : null);
  const places = {
    '--position': mixer.positionSeconds / durationSeconds,
    '--ready': mixer.readySeconds / durationSeconds,
    '--loop-start': (section?.startSeconds ?? 0) / durationSeconds,
    '--loop-end': (section?.endSeconds ?? 0) / durationSeconds,
  } as CSSProperties;

  return (
    <>
      <div className="mixer stack">
        <ErrorNotice error={mixer.error} onRetry={mixer.togglePlay} />
        <section className="card console" aria-label="Mixer" style={places} data-looping={section !== null}>
          <div className="lane overview" data-silent={!hearingOriginal}>
            <div className="hint">
              <p className="soft small number">{hintFor(mixer, section)}</p>
              <Shortcuts mixer={mixer} />
            </div>
            <Strip mixer={mixer} onMarking={setMarking}>
              <Ruler mixer={mixer} />
              {preview.original && <Waveform peaks={preview.original.peaks} />}
            </Strip>
          </div>
          {mixer.stems.map((name, index) => (
            <div
              key={name}
              className="lane"
              role="group"
              aria-label={name}
              data-stem={name}
              data-silent={hearingOriginal === true || !mixer.gains[name]}
            >
              <ChannelControls mixer={mixer} stem={name} caption={describeStem(job, name)} />
              <Strip mixer={mixer} onMarking={setMarking}>
                <Waveform peaks={preview.tracks[index]?.peaks ?? NO_PEAKS} fullScale={fullScales[index]} />
              </Strip>
            </div>
          ))}
        </section>
        <Transport mixer={mixer} />
      </div>
      {job.status === 'completed' && <Downloads job={job} gains={mixer.gains} />}
    </>
  );
}
