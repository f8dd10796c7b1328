import { Dices, Merge, Play, SquareDashedMousePointer } from 'lucide-react';
import type { ReactNode } from 'react';
import { DRUM_LABEL_NAMES, DRUM_LABELS, type PackCluster } from '#domain';
import { Button, capitalise, Segmented } from '#ui';
import { formatMoment } from '../pack-text.ts';
import { drawAnother, idsOf } from './commands.ts';
import { TrimEditor } from './trim-editor.tsx';
import type { Review } from './use-review.ts';

const CLASSES = DRUM_LABELS.map((value) => ({ value, label: capitalise(DRUM_LABEL_NAMES[value]) }));

export function SamplePanel({ review, cluster }: { review: Review; cluster: PackCluster }): ReactNode {
  const { id, name, label, note, sample, locked, hit_count } = cluster;
  const { kit, session } = review;
  const selectAll = (): void => review.selectHits(idsOf(kit.hits.filter((hit) => hit.cluster === id)));
  return (
    <div className="stack" data-drum={label}>
      <header className="panel-header">
        <Button variant="primary" icon={Play} aria-label="Hear the sample" onClick={() => review.strikePad(cluster)} />
        <div>
          <h2>{name}</h2>
          <p className="soft small number">
            {sample ? `Cut at ${formatMoment(sample.start_seconds + sample.lead_seconds)}` : 'Every hit is suppressed'}{' '}
            · MIDI note {note}
          </p>
        </div>
      </header>
      {sample && <TrimEditor key={id} review={review} cluster={cluster} sample={sample} />}
      <div className="actions">
        <Button icon={Dices} disabled={locked || hit_count < 2} onClick={() => drawAnother(review)}>
          Draw another
        </Button>
        <Button icon={Merge} disabled={locked || kit.clusters.length < 2} onClick={() => review.choose('merge')}>
          Merge into…
        </Button>
        <Button icon={SquareDashedMousePointer} onClick={selectAll}>
          Select its hits
        </Button>
      </div>
      <fieldset className="stack" disabled={locked}>
        <Segmented
          legend="Class"
          choices={CLASSES}
          value={label}
          onChange={(next) => session.apply({ type: 'relabel', cluster: id, label: next })}
        />
        {sample && (
          <label className="row small">
            <input
              type="checkbox"
              checked={sample.use_alternate}
              onChange={() =>
                review.editSample(id, { type: 'use_alternate', cluster: id, value: !sample.use_alternate })
              }
            />
            Use a cleaner version, averaged from its hits
          </label>
        )}
      </fieldset>
    </div>
  );
}
