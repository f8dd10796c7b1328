import { ArrowRightLeft, Check, Pin, Play, Volume2, VolumeOff } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { explainHit, type HitExplanation, type PackHit } from '#domain';
import { Badge, Button, plural } from '#ui';
import { formatMoment, formatPercent } from '../pack-text.ts';
import { keepAsSample, toggleAccepted, toggleSuppressed } from './commands.ts';
import type { Review } from './use-review.ts';

const SHOWN_DISTANCES = 4;

function Likeness({ review, distances }: { review: Review } & Pick<HitExplanation, 'distances'>): ReactNode {
  const nearest = distances.slice(0, SHOWN_DISTANCES);
  const farthest = Math.max(1, ...nearest.map(({ distance_db }) => distance_db));
  return (
    <ul className="likeness small number" aria-label="Distance in timbre from each cluster">
      {nearest.map(({ cluster, name, distance_db }) => (
        <li key={cluster} data-drum={review.kit.clusters.find(({ id }) => id === cluster)?.label}>
          <span>{name}</span>
          <span>
            <i style={{ width: `${(100 * distance_db) / farthest}%` }} />
          </span>
          <span className="soft">{distance_db.toFixed(1)} dB away</span>
        </li>
      ))}
    </ul>
  );
}

function Explanation({ review, hit }: { review: Review; hit: PackHit }): ReactNode {
  const { kit } = review;
  const explanation = useMemo(() => explainHit(kit, hit.id), [kit, hit.id]);
  if (!explanation) return null;
  return (
    <div className="stack explanation">
      <h3 className="eyebrow">Why it is here</h3>
      <p className="small">{explanation.reasons.join(' ')}</p>
      <Likeness review={review} distances={explanation.distances} />
    </div>
  );
}

export function HitPanel({ review, hit }: { review: Review; hit: PackHit }): ReactNode {
  const { hits, kit } = review;
  const cluster = kit.clusters.find(({ id }) => id === hit.cluster);
  const isSingle = hits.length === 1;
  const isSample = cluster?.sample?.hit === hit.id;
  const suppressed = hits.every((other) => other.suppressed);
  const clusterCount = new Set(hits.map((other) => other.cluster)).size;
  return (
    <div className="stack" data-drum={hit.label}>
      <header className="panel-header">
        <Button variant="primary" icon={Play} aria-label="Hear the hit" onClick={() => review.hearHit(hit)} />
        <div aria-live="polite">
          <h2 className="number">
            {isSingle ? `${cluster?.name} at ${formatMoment(hit.time)}` : plural(hits.length, 'hit')}
          </h2>
          <p className="soft small number">
            {isSingle
              ? `${formatPercent(hit.confidence)} sure · velocity ${hit.velocity}`
              : `In ${clusterCount === 1 ? cluster?.name : plural(clusterCount, 'cluster')}`}
          </p>
        </div>
        {suppressed && <Badge tone="warn">Suppressed</Badge>}
        {isSingle && isSample && <Badge tone="good">The sample</Badge>}
      </header>
      <div className="actions">
        <Button
          icon={Check}
          aria-pressed={hits.every((other) => other.accepted)}
          onClick={() => toggleAccepted(review)}
        >
          Accept
        </Button>
        <Button icon={suppressed ? Volume2 : VolumeOff} onClick={() => toggleSuppressed(review)}>
          {suppressed ? 'Restore' : 'Suppress'}
        </Button>
        <Button icon={ArrowRightLeft} onClick={() => review.choose('move')}>
          Move to…
        </Button>
        <Button icon={Pin} disabled={!isSingle || suppressed || isSample} onClick={() => keepAsSample(review)}>
          Use as sample
        </Button>
      </div>
      {isSingle && <Explanation review={review} hit={hit} />}
    </div>
  );
}
