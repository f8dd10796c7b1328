import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { unwrap } from '#client';
import { DRUM_LABEL_NAMES, DRUM_LABELS } from '#domain';
import { api, Button, capitalise, ErrorNotice, formatClock, LogoMark, plural, Progress } from '#ui';
import { refreshBalance } from '../credits/credit-queries.ts';
import { type Pack, packPath, showPack } from './pack-queries.ts';
import { stageName } from './pack-text.ts';

interface PreviewProps {
  preview: NonNullable<Pack['preview']>;
  durationSeconds: number;
}

/** The hits that a quick analysis has found so far: a row for each class, filling from the left. */
function LivePreview({ preview: { hits, heard_seconds, sample_count }, durationSeconds }: PreviewProps): ReactNode {
  const rows = DRUM_LABELS.map((label) => ({ label, own: hits.filter((hit) => hit.label === label) }));
  return (
    <figure className="live-preview">
      {rows.map(({ label, own }) => (
        <div key={label} data-drum={label}>
          <span className="small">{capitalise(DRUM_LABEL_NAMES[label])}</span>
          <svg viewBox={`0 0 ${durationSeconds} 127`} preserveAspectRatio="none" aria-hidden>
            <rect width={heard_seconds} height={127} />
            <path d={own.map(({ time, velocity }) => `M${time} 127v-${velocity}`).join('')} />
          </svg>
          <span className="soft small number">{own.length}</span>
        </div>
      ))}
      <figcaption className="soft small number">
        {plural(hits.length, 'hit')} and {plural(sample_count, 'sample')} in the first {formatClock(heard_seconds)}
      </figcaption>
    </figure>
  );
}

export function PackProgress({ pack }: { pack: Pack }): ReactNode {
  const { stage, progress, preview, revision } = pack;
  const cancelling = useMutation({
    async mutationFn() {
      await showPack(await unwrap(api.POST('/v1/sample-packs/{id}/cancel', packPath(pack.pack_id))));
      refreshBalance();
    },
  });
  return (
    <div className="card job-progress stack">
      {!preview && <LogoMark moving />}
      <h2 className="number">{stage ? `${stageName(stage)}, ${progress}%` : 'In the queue'}</h2>
      <Progress label="Making the pack" fraction={progress / 100} />
      {preview && <LivePreview preview={preview} durationSeconds={pack.duration_seconds} />}
      <p className="soft">
        {revision > 0
          ? 'Your edits will be carried over. Cancel, and the pack stays as it was.'
          : 'You can close this page. The work goes on, and the pack will be in your list.'}
      </p>
      <Button busy={cancelling.isPending} onClick={() => cancelling.mutate()}>
        Cancel
      </Button>
      <ErrorNotice error={cancelling.error} />
    </div>
  );
}
