import { Pause, Play, Redo2, Undo2, X } from 'lucide-react';
import { type ReactNode, useRef, useSyncExternalStore } from 'react';
import { Button, type Choice, formatClock, Segmented } from '#ui';
import type { Source } from '../sound/pack-player.ts';
import { usePosition } from '../sound/use-position.ts';
import type { Review } from './use-review.ts';

const SOURCES: Choice<Source>[] = [
  { value: 'song', label: 'Song' },
  { value: 'drums', label: 'Drums' },
  { value: 'rebuild', label: 'Rebuild' },
  { value: 'rebuild_in_song', label: 'Rebuild in song' },
];

const SAVING_TEXT = { saved: 'Saved', saving: 'Saving…', stalled: 'Not saved' };

export const sourcesOf = ({ audio }: Review): Choice<Source>[] =>
  SOURCES.filter(({ value }) => audio.layout.song !== null || !value.endsWith('song'));

export function ReviewTransport({ review }: { review: Review }): ReactNode {
  const { player, session, kit, saving, message } = review;
  const { playing, source } = useSyncExternalStore(player.subscribe, player.state);
  const clock = useRef<HTMLElement>(null);
  usePosition(player, (seconds) => {
    const text = formatClock(seconds);
    if (clock.current && clock.current.textContent !== text) clock.current.textContent = text;
  });
  return (
    <div className="transport review-transport" role="group" aria-label="Playback and history">
      <div className="message" role="status">
        {message && (
          <p>
            <span>{message}</span>
            {saving === 'stalled' && <Button onClick={() => session.catchUp()}>Try again</Button>}
            <Button variant="quiet" icon={X} aria-label="Dismiss" onClick={() => session.say(undefined)} />
          </p>
        )}
      </div>
      <div className="row clock">
        <button
          type="button"
          className="button primary play"
          aria-label={playing ? 'Pause' : 'Play'}
          onClick={() => player.toggle()}
        >
          {playing ? <Pause aria-hidden /> : <Play aria-hidden />}
        </button>
        <p className="number" role="timer">
          <strong ref={clock} /> <span className="soft">/ {formatClock(kit.duration_seconds)}</span>
        </p>
      </div>
      <Segmented
        legend="Listen to"
        hideLegend
        choices={sourcesOf(review)}
        value={source}
        onChange={(next) => player.listenTo(next)}
      />
      <div className="row history">
        <span className="soft small" data-saving={saving}>
          {SAVING_TEXT[saving]}
        </span>
        <div className="cluster">
          <Button
            variant="quiet"
            icon={Undo2}
            aria-label="Undo"
            disabled={kit.edit_count === 0}
            onClick={() => session.apply({ type: 'undo' })}
          />
          <Button
            variant="quiet"
            icon={Redo2}
            aria-label="Redo"
            disabled={!kit.can_redo}
            onClick={() => session.apply({ type: 'redo' })}
          />
        </div>
      </div>
    </div>
  );
}
