import { type ComponentProps, type ReactNode, useState } from 'react';
import { type DrumSample, type PackCluster, SAMPLE_LIMITS } from '#domain';
import { formatMilliseconds } from '../pack-text.ts';
import { useSound } from '../sound/use-sound.ts';
import { SoundShape } from './sound-shape.tsx';
import type { Review } from './use-review.ts';

/** In whole milliseconds from the hit. */
interface Edges {
  start: number;
  end: number;
}

const toMs = (seconds: number): number => Math.round(seconds * 1000);
const MAX_OFFSET_MS = toMs(SAMPLE_LIMITS.maxOffsetSeconds);
const MIN_LENGTH_MS = toMs(SAMPLE_LIMITS.minLengthSeconds);
const MAX_LENGTH_MS = toMs(SAMPLE_LIMITS.maxLengthSeconds);
const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** The sample with room on both sides, so that each drag to the edge makes room for another. */
function surroundingsOf({ start, end }: Edges): Edges {
  const last = Math.max(250, Math.round(end * 1.6));
  return { start: Math.min(0, start) - Math.round(last / 10), end: last };
}

interface TrimEditorProps {
  review: Review;
  cluster: PackCluster;
  sample: DrumSample;
}

/** The sample in its surroundings, with a handle on each edge. An edit is made when a handle is let go. */
export function TrimEditor({ review, cluster, sample }: TrimEditorProps): ReactNode {
  const { audio } = review;
  const saved = { start: toMs(-sample.lead_seconds), end: toMs(sample.length_seconds - sample.lead_seconds) };
  const [dragged, setDragged] = useState<Edges>();
  const { start, end } = dragged ?? saved;
  const shown = surroundingsOf(saved);
  const hitSeconds = sample.start_seconds + sample.lead_seconds;
  const sound = useSound(`${hitSeconds} ${shown.start} ${shown.end}`, () =>
    audio.read(
      'drums',
      audio.frameAt(hitSeconds + shown.start / 1000),
      audio.frameAt((shown.end - shown.start) / 1000),
    ),
  );

  const commit = (): void => {
    setDragged(undefined);
    if (start === saved.start && end === saved.end) return;
    const trim = { start_offset_seconds: start / 1000, length_seconds: (end - start) / 1000 };
    review.editSample(cluster.id, { type: 'trim', cluster: cluster.id, ...trim });
  };
  const handle: ComponentProps<'input'> = {
    type: 'range',
    min: shown.start,
    max: shown.end,
    disabled: cluster.locked,
    onPointerUp: commit,
    onKeyUp: commit,
    onBlur: commit,
  };
  const percent = (ms: number): number => (100 * (ms - shown.start)) / (shown.end - shown.start);
  const moveStart = (ms: number): number =>
    clamp(ms, Math.max(-MAX_OFFSET_MS, end - MAX_LENGTH_MS), Math.min(MAX_OFFSET_MS, end - MIN_LENGTH_MS));
  return (
    <div className="stack tight">
      <div className="trim">
        <SoundShape audio={sound} columns={300} />
        <div className="kept" style={{ clipPath: `inset(0 ${100 - percent(end)}% 0 ${percent(start)}%)` }}>
          <SoundShape audio={sound} columns={300} />
        </div>
        <input
          {...handle}
          aria-label="Start of the sample"
          aria-valuetext={`${start} ms from the hit`}
          value={start}
          onChange={({ target }) => setDragged({ start: moveStart(target.valueAsNumber), end })}
        />
        <input
          {...handle}
          aria-label="End of the sample"
          aria-valuetext={`${end} ms from the hit`}
          value={end}
          onChange={({ target }) =>
            setDragged({ start, end: clamp(target.valueAsNumber, start + MIN_LENGTH_MS, start + MAX_LENGTH_MS) })
          }
        />
      </div>
      <p className="row spread soft small number">
        <span>{cluster.locked ? 'Locked' : 'Drag an edge to trim or extend'}</span>
        <span>{formatMilliseconds((end - start) / 1000)}</span>
      </p>
    </div>
  );
}
