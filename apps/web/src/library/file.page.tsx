import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { type Asset, isFinished, unwrap } from '#client';
import {
  api,
  Button,
  capitalise,
  ConfirmDialog,
  Empty,
  Facts,
  formatDateTime,
  Loaded,
  Notice,
  Page,
  Paged,
  queryClient,
  Section,
} from '#ui';
import { refreshBalance } from '../credits/credit-queries.ts';
import { JobList } from '../jobs/job-list.tsx';
import { NewPackButton } from '../sample-packs/new-pack-button.tsx';
import { PackList } from '../sample-packs/pack-list.tsx';
import { useDraftStore } from '../uploads/use-drafts.ts';
import { describeAudio, describeRetention } from './asset-text.ts';
import { RunAgainButton } from './run-again-button.tsx';
import { useAsset } from './use-asset.ts';

function DeleteButton({ asset: { asset_id, filename } }: { asset: Asset }): ReactNode {
  const [asking, setAsking] = useState(false);
  const store = useDraftStore();
  const navigate = useNavigate();
  const remove = async (): Promise<void> => {
    await unwrap(api.DELETE('/v1/me/library/{asset_id}', { params: { path: { asset_id } } }));
    store.removeAsset(asset_id);
    queryClient.removeQueries({ type: 'inactive' });
    refreshBalance();
    await navigate('/library', { replace: true });
  };
  return (
    <>
      <Button icon={Trash2} onClick={() => setAsking(true)}>
        Delete
      </Button>
      {asking && (
        <ConfirmDialog
          title="Delete this file?"
          confirmLabel="Delete for good"
          danger
          onConfirm={remove}
          onClose={() => setAsking(false)}
        >
          <p>
            <strong>{filename}</strong> and all its stems, mixes, sample packs and karaoke exports are removed, and
            cannot be brought back. Unfinished jobs are cancelled and refunded.
          </p>
        </ConfirmDialog>
      )}
    </>
  );
}

function FileDetails({ asset }: { asset: Asset }): ReactNode {
  const { asset_id } = asset;
  if (asset.error) return <Notice tone="bad">{asset.error}</Notice>;
  return (
    <>
      <Section title="Versions">
        <Paged
          queryKey={['jobs', asset_id]}
          fetchPage={(cursor) => unwrap(api.GET('/v1/jobs', { params: { query: { asset_id, cursor } } }))}
          isChanging={(job) => !isFinished(job)}
          empty={<Empty title="No stems yet">Each separation of this file will be listed here.</Empty>}
        >
          {(jobs) => <JobList jobs={jobs} versions />}
        </Paged>
      </Section>
      <Section title="Sample packs" actions={<NewPackButton assetId={asset_id} />}>
        <PackList assetId={asset_id} empty={<p className="soft">Cut this file’s drums into a kit, with its MIDI.</p>} />
      </Section>
      <Section title="Original">
        <div className="card">
          <Facts
            facts={{
              Uploaded: formatDateTime(asset.created_at),
              Codec: asset.codec,
              Kept: asset.expired
                ? 'Removed. Upload it again for new versions.'
                : capitalise(describeRetention(asset.expires_at)),
            }}
          />
        </div>
      </Section>
    </>
  );
}

export function FilePage(): ReactNode {
  const { id = '' } = useParams();
  const query = useAsset(id);
  const asset = query.data;
  const actions = asset && (
    <>
      <RunAgainButton assetId={id} variant="primary">
        New version
      </RunAgainButton>
      <DeleteButton asset={asset} />
    </>
  );
  return (
    <Page
      title={asset?.filename ?? 'File'}
      back={{ to: '/library', label: 'Library' }}
      lead={asset && describeAudio(asset)}
      actions={actions}
    >
      <Loaded query={query}>{(loaded) => <FileDetails asset={loaded} />}</Loaded>
    </Page>
  );
}
