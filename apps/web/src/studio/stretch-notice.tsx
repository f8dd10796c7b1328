import type { ReactNode } from 'react';
import type { Job } from '#client';
import { asksForStretch } from '#domain';
import { describeStretch, Notice } from '#ui';
import { RunAgainButton } from '../library/run-again-button.tsx';

/** The way on from a tried passage to the whole song, by way of its price. */
export function StretchNotice({ job: { config, asset_id, status } }: { job: Job }): ReactNode {
  if (status !== 'completed' || !asksForStretch(config)) return null;
  const action = (
    <RunAgainButton assetId={asset_id} selection={{ audio_track: config.audio_track }} variant="primary">
      Separate the whole song
    </RunAgainButton>
  );
  return <Notice action={action}>These stems are of a stretch only, {describeStretch(config)}.</Notice>;
}
