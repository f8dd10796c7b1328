import { Plus } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { type ClusterDestination, DRUM_LABEL_NAMES, DRUM_LABELS } from '#domain';
import { Button, Dialog, plural } from '#ui';
import { hasCommandKey } from '../../shell/keyboard-shortcuts.tsx';
import { formatMoment } from '../pack-text.ts';
import { idsOf } from './commands.ts';
import { padAt, padKeyOf } from './pad-keys.ts';
import type { Choosing, Review } from './use-review.ts';

/** Asks where hits go: when they are moved, when their cluster is merged, or when one is added. */
export function ClusterPicker({ review, purpose }: { review: Review; purpose: Choosing }): ReactNode {
  const { kit, hits, cluster, player } = review;
  const seconds = player.positionSeconds;
  const { title, isSource, act } = {
    move: {
      title: `Move ${plural(hits.length, 'hit')} to`,
      isSource: (id: number) => hits.every((hit) => hit.cluster === id),
      act: (to: ClusterDestination) => review.editHits({ type: 'move', hits: idsOf(hits), to }),
    },
    merge: {
      title: `Merge ${cluster?.name} into`,
      isSource: (id: number) => id === cluster?.id,
      act: (into: ClusterDestination) => {
        if (cluster && typeof into === 'number') review.editSample(into, { type: 'merge', cluster: cluster.id, into });
      },
    },
    add: {
      title: `Add a hit near ${formatMoment(seconds)} to`,
      isSource: () => false,
      act: (to: ClusterDestination) => review.addHit(seconds, to),
    },
  }[purpose];
  const close = (): void => review.choose(undefined);
  const pick = (to: ClusterDestination): void => {
    close();
    act(to);
  };
  const offered = kit.clusters.filter(({ id }) => !isSource(id));
  const pickByKey = useEffectEvent((event: KeyboardEvent) => {
    const pad = hasCommandKey(event) ? undefined : padAt(kit, event);
    if (pad && offered.includes(pad)) pick(pad.id);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => pickByKey(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
  return (
    <Dialog title={title} onClose={close}>
      <ul className="destinations">
        {offered.map((other) => (
          <li key={other.id} data-drum={other.label}>
            <button type="button" disabled={other.locked} onClick={() => pick(other.id)}>
              <span className="drum-name">{other.name}</span>{' '}
              <span className="soft small number">{other.locked ? 'Locked' : plural(other.hit_count, 'hit')}</span>
              {padKeyOf(kit, other) && <kbd aria-hidden>{padKeyOf(kit, other)}</kbd>}
            </button>
          </li>
        ))}
      </ul>
      {purpose !== 'merge' && (
        <div className="row">
          {DRUM_LABELS.map((label) => (
            <Button key={label} icon={Plus} onClick={() => pick({ new: label })}>
              New {DRUM_LABEL_NAMES[label]}
            </Button>
          ))}
        </div>
      )}
    </Dialog>
  );
}
