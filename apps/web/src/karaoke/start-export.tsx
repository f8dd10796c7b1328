import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useNavigate } from 'react-router';
import { ApiError, unwrap } from '#client';
import { MAX_EXPORT_TRACKS } from '#domain';
import { api, Button, Dialog, ErrorNotice, Notice, plural, refreshAll } from '#ui';
import { useBalance } from '../credits/credit-queries.ts';
import { Packs } from '../credits/packs.tsx';
import type { ExportRequest } from './plan-pile.ts';
import { usePile } from './use-pile.ts';

interface StartExportProps {
  request: ExportRequest | undefined;
  uploading: number;
}

/** The price, and the button that agrees to it. */
export function StartExport({ request, uploading }: StartExportProps): ReactNode {
  const navigate = useNavigate();
  const balance = useBalance();
  const [buying, setBuying] = useState(false);
  const count = request?.tracks.length ?? 0;
  const isTooMany = count > MAX_EXPORT_TRACKS;

  // Only the sources bear on the price, so typing a title does not ask for it again.
  const tracks = request?.tracks.map(({ asset_id, job_id, stem }) => ({ asset_id, job_id, stem })) ?? [];
  const separates = request?.options?.channels === 'separate';
  const quote = useQuery({
    queryKey: ['export-price', tracks],
    queryFn: () => unwrap(api.POST('/v1/exports/preview', { body: { tracks, options: { channels: 'separate' } } })),
    enabled: separates && !isTooMany,
  });
  const credits = !request || isTooMany ? undefined : separates ? quote.data?.credits : 0;
  const shortfall = credits && balance !== undefined ? credits - balance : 0;

  // Pressing again after a lost answer must not start, and pay for, a second export.
  const attempt = useRef({ body: '', key: '' });
  const starting = useMutation({
    mutationFn(body: ExportRequest) {
      if (attempt.current.body !== JSON.stringify(body))
        attempt.current = { body: JSON.stringify(body), key: crypto.randomUUID() };
      return unwrap(api.POST('/v1/exports', { body, params: { header: { 'Idempotency-Key': attempt.current.key } } }));
    },
    onSuccess: ({ export_id }) => navigate(`/karaoke/${export_id}`),
    onSettled: () => void refreshAll(),
  });

  const [, store] = usePile();
  const error = starting.error ?? (separates ? quote.error : null);
  const isFileGone = error instanceof ApiError && error.code === 'not_found';
  useEffect(() => {
    if (isFileGone) store.markDeleted().catch(() => undefined);
  }, [isFileGone, store]);

  return (
    <div className="stack start-export">
      {isTooMany && (
        <Notice tone="warn">
          One export holds {MAX_EXPORT_TRACKS} tracks. Remove {count - MAX_EXPORT_TRACKS}, and export them next.
        </Notice>
      )}
      {isFileGone ? (
        <Notice tone="warn">Files that are no longer in your library are marked above, and left out.</Notice>
      ) : (
        <ErrorNotice error={error} />
      )}
      <div className="row spread">
        <div aria-live="polite">
          <strong className="figure">
            {credits === undefined ? '–' : credits === 0 ? 'Free' : plural(credits, 'credit')}
          </strong>
          <p className="soft small">
            {uploading > 0
              ? `${plural(uploading, 'file')} still uploading.`
              : shortfall > 0
                ? `You need ${plural(shortfall, 'more credit')}.`
                : 'Only removing vocals costs credits, and only for songs that you have not separated yet.'}
          </p>
        </div>
        {shortfall > 0 ? (
          <Button variant="primary" large onClick={() => setBuying(true)}>
            Buy credits
          </Button>
        ) : (
          <Button
            variant="primary"
            large
            disabled={credits === undefined}
            busy={starting.isPending}
            onClick={() => request && starting.mutate({ ...request, max_credits: credits })}
          >
            {count > 0 ? `Export ${plural(count, 'track')}` : 'Export'}
          </Button>
        )}
      </div>
      {buying && (
        <Dialog title="Buy credits" wide onClose={() => setBuying(false)}>
          <p className="soft">Your tracks and options will be waiting here when you come back.</p>
          <Packs />
        </Dialog>
      )}
    </div>
  );
}
