import { type ReactNode, useDeferredValue, useMemo } from 'react';
import { type DrumSuggestion, suggestEdits } from '#domain';
import { Button, type Choice, formatCount, plural, Segmented } from '#ui';
import { formatMoment, formatPercent } from '../pack-text.ts';
import { HitPanel } from './hit-panel.tsx';
import { SamplePanel } from './sample-panel.tsx';
import type { Panel, Review } from './use-review.ts';

const PANELS: Choice<Panel>[] = [
  { value: 'sample', label: 'Sample' },
  { value: 'hit', label: 'Hit' },
  { value: 'queue', label: 'Queue' },
  { value: 'suggestions', label: 'Suggestions' },
];

const UPCOMING_HITS = 4;

const Nothing = ({ children }: { children: string }): ReactNode => <p className="soft nothing">{children}</p>;

function QueuePanel({ review }: { review: Review }): ReactNode {
  const { queue, hit, kit } = review;
  if (!hit) return <Nothing>Every hit has been reviewed.</Nothing>;
  const next = queue.indexOf(hit) + 1;
  return (
    <>
      <HitPanel review={review} hit={hit} />
      <div className="stack tight upcoming">
        <h3 className="eyebrow number">{formatCount(queue.length)} to review, least confident first</h3>
        <ol>
          {queue.slice(next, next + UPCOMING_HITS).map((other) => (
            <li key={other.id} data-drum={other.label}>
              <button type="button" className="small number" onClick={() => review.pickHit(other)}>
                <span className="drum-name">{kit.clusters.find(({ id }) => id === other.cluster)?.name}</span>
                <span>{formatMoment(other.time)}</span>
                <span className="soft">{formatPercent(other.confidence)} sure</span>
              </button>
            </li>
          ))}
        </ol>
      </div>
    </>
  );
}

function Suggestion({ review, suggestion }: { review: Review; suggestion: DrumSuggestion }): ReactNode {
  const { title, reason, edits, effect } = suggestion;
  const touched = [...new Set([...effect.moved_hits, ...effect.suppressed_hits, ...effect.accepted_hits])];
  return (
    <li className="stack tight">
      <h2>{title}</h2>
      <p className="soft small">{reason}</p>
      <p className="small">{effect.summary}</p>
      <div className="row">
        <Button variant="primary" aria-label={`Apply: ${title}`} onClick={() => review.session.apply(...edits)}>
          Apply
        </Button>
        {touched.length > 0 && (
          <Button onClick={() => review.markHits(touched)}>Show {plural(touched.length, 'hit')}</Button>
        )}
      </div>
    </li>
  );
}

function SuggestionsPanel({ review }: { review: Review }): ReactNode {
  // Each suggestion replays the log to find its effect, so an edit is drawn first and this follows.
  const source = useDeferredValue(
    useMemo(() => ({ analysis: review.analysis, log: review.log }), [review.analysis, review.log]),
  );
  const suggestions = useMemo(() => suggestEdits(source.analysis, source.log), [source]);
  if (suggestions.length === 0) return <Nothing>Nothing to suggest. The kit looks tidy.</Nothing>;
  return (
    <ul className="suggestions">
      {suggestions.map((suggestion) => (
        <Suggestion key={suggestion.id} review={review} suggestion={suggestion} />
      ))}
    </ul>
  );
}

export function Inspector({ review }: { review: Review }): ReactNode {
  const { panel, cluster, hit } = review;
  return (
    <section className="card stack inspector" aria-label="Inspector">
      <Segmented legend="Inspect" hideLegend choices={PANELS} value={panel} onChange={review.showPanel} />
      {panel === 'sample' && cluster && <SamplePanel review={review} cluster={cluster} />}
      {panel === 'hit' &&
        (hit ? (
          <HitPanel review={review} hit={hit} />
        ) : (
          <Nothing>Click a hit in the waveform, or drag across several.</Nothing>
        ))}
      {panel === 'queue' && <QueuePanel review={review} />}
      {panel === 'suggestions' && <SuggestionsPanel review={review} />}
    </section>
  );
}
