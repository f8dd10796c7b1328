import type { ReactNode } from 'react';
import type { Asset, Schemas } from '#client';
import { formatClock } from '#ui';
import type { Draft } from '../uploads/draft-store.ts';
import { useDraftStore } from '../uploads/use-drafts.ts';
import { StretchPicker } from './stretch-picker.tsx';
import { SHORTEST_SECONDS } from './stretch.ts';

function describeTrack({ number, title, language, duration_seconds, ...track }: Schemas['AudioTrack']): string {
  const length = duration_seconds === null ? 'cannot be used' : formatClock(duration_seconds);
  return [`Track ${number}`, title, language, length, track.default && 'default'].filter(Boolean).join(' · ');
}

/** Which of a ready file's audio is separated: its track, and a stretch of that. */
export function AudioChoice({ draft, asset }: { draft: Draft; asset: Asset }): ReactNode {
  const store = useDraftStore();
  const { audio_track, start_seconds = 0, end_seconds } = draft.selection ?? {};
  // A draft that the browser kept from an earlier version of this page has no list.
  const tracks = (asset as Partial<Asset>).audio_tracks ?? [];
  const track = tracks.find((each) => (audio_track === undefined ? each.default : each.number === audio_track));
  const duration = (track ?? asset).duration_seconds ?? 0;

  const chooseTrack = (number: number): void =>
    store.select(
      draft.id,
      tracks.some((each) => each.number === number && each.default) ? {} : { audio_track: number },
    );
  return (
    <>
      {tracks.length > 1 && (
        <label className="field">
          Audio track
          <select className="input" value={track?.number} onChange={({ target }) => chooseTrack(Number(target.value))}>
            {tracks.map((each) => (
              <option key={each.number} value={each.number}>
                {describeTrack(each)}
              </option>
            ))}
          </select>
        </label>
      )}
      {duration > SHORTEST_SECONDS && (
        <StretchPicker
          levels={track?.outline.map((level) => level / 100) ?? draft.peaks}
          duration={duration}
          stretch={{ start: start_seconds, end: Math.min(end_seconds ?? duration, duration) }}
          onChange={({ start, end }) =>
            store.select(draft.id, {
              audio_track,
              start_seconds: start > 0 ? start : undefined,
              end_seconds: end < duration ? end : undefined,
            })
          }
        />
      )}
    </>
  );
}
