import { type ReactNode, useEffect } from 'react';
import { useParams } from 'react-router';
import { Empty, Loaded, Page } from '#ui';
import { refreshBalance } from '../credits/credit-queries.ts';
import { NewPackButton } from './new-pack-button.tsx';
import { DeletePackButton, SettingsButton } from './pack-actions.tsx';
import { PackProgress } from './pack-progress.tsx';
import { isUnfinished, type Pack, usePack } from './pack-queries.ts';
import { describePack } from './pack-text.ts';
import { ReviewPage } from './review/review.page.tsx';
import '../jobs/jobs.css';
import '../mixer/mixer.css';
import './pack.css';

function EndedPack({ pack }: { pack: Pack }): ReactNode {
  const { status, expired, error, source, asset_id } = pack;
  // Its separation may have been refunded.
  useEffect(refreshBalance, []);
  const title = expired ? 'This pack has expired' : `This pack ${status === 'failed' ? 'failed' : 'was cancelled'}`;
  const again =
    expired || source === 'separation' ? (
      <NewPackButton assetId={asset_id} variant="primary" />
    ) : (
      <SettingsButton pack={pack}>Try again</SettingsButton>
    );
  return (
    <Empty title={title} action={again}>
      {expired ? 'Packs are kept for a limited time, and this one has been removed.' : error}
      {!expired && source === 'separation' && ' A separation that did not complete is refunded.'}
    </Empty>
  );
}

export function PackPage(): ReactNode {
  const { id = '' } = useParams();
  const query = usePack(id);
  const pack = query.data;
  if (pack?.status === 'completed' && !pack.expired) return <ReviewPage key={id} pack={pack} />;
  return (
    <Page
      title={pack?.filename ?? 'Sample pack'}
      back={{ to: '/sample-packs', label: 'Sample packs' }}
      lead={pack && describePack(pack)}
      actions={pack && <DeletePackButton pack={pack} />}
    >
      <Loaded query={query}>
        {(loaded) => (isUnfinished(loaded) ? <PackProgress pack={loaded} /> : <EndedPack pack={loaded} />)}
      </Loaded>
    </Page>
  );
}
