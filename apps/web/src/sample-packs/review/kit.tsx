import { Lock, LockOpen, Star } from 'lucide-react';
import type { ReactNode } from 'react';
import { DRUM_LABEL_NAMES, DRUM_LABELS, type PackCluster } from '#domain';
import { Button, capitalise, plural } from '#ui';
import { formatMilliseconds } from '../pack-text.ts';
import { useSound } from '../sound/use-sound.ts';
import { toggleFavorite, toggleLocked } from './commands.ts';
import { padKeyOf } from './pad-keys.ts';
import { SoundShape } from './sound-shape.tsx';
import type { Review } from './use-review.ts';

function SampleCard({ review, cluster }: { review: Review; cluster: PackCluster }): ReactNode {
  const { id, name, sample, hit_count, favorite, locked } = cluster;
  const { audio, kit, strike } = review;
  const sound = useSound(`${sample?.start_seconds} ${sample?.length_seconds}`, () =>
    sample ? audio.cut(sample) : undefined,
  );
  const padKey = padKeyOf(kit, cluster);
  return (
    <li className="sample-card" data-current={review.cluster?.id === id}>
      <button type="button" className="pad" onClick={() => review.strikePad(cluster)}>
        {strike.cluster === id && <span key={strike.count} className="flash" />}
        <span className="row spread">
          <strong>
            <span className="visually-hidden">Play </span>
            {name}
          </strong>
          {padKey && <kbd aria-hidden>{padKey}</kbd>}
        </span>
        <SoundShape audio={sample ? sound : undefined} columns={90} />
      </button>
      <div className="foot">
        <span className="soft small number truncate">
          {sample ? `${plural(hit_count, 'hit')} · ${formatMilliseconds(sample.length_seconds)}` : 'Suppressed'}
        </span>
        <Button
          variant="quiet"
          icon={Star}
          aria-label={`Favourite ${name}`}
          aria-pressed={favorite}
          onClick={() => toggleFavorite(review, cluster)}
        />
        <Button
          variant="quiet"
          icon={locked ? Lock : LockOpen}
          aria-label={`Lock ${name}`}
          aria-pressed={locked}
          onClick={() => toggleLocked(review, cluster)}
        />
      </div>
    </li>
  );
}

/** A card for each sample, grouped by class. */
export function Kit({ review }: { review: Review }): ReactNode {
  return (
    <section className="kit" aria-label="Samples">
      {DRUM_LABELS.map((label) => {
        const clusters = review.kit.clusters.filter((cluster) => cluster.label === label);
        const title = capitalise(DRUM_LABEL_NAMES[label]);
        return (
          clusters.length > 0 && (
            <div key={label} data-drum={label}>
              <h2 className="drum-name">{title}</h2>
              <ul aria-label={title}>
                {clusters.map((cluster) => (
                  <SampleCard key={cluster.id} review={review} cluster={cluster} />
                ))}
              </ul>
            </div>
          )
        );
      })}
    </section>
  );
}
