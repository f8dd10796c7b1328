import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { type JobSummary, newIdempotencyKey, unwrap } from '#client';
import { type DrumSettings, drumSettingsSchema, isWholeSong } from '#domain';
import {
  api,
  type Choice,
  ConfirmDialog,
  describeError,
  formatCount,
  plural,
  refreshAll,
  Segmented,
  Skeleton,
} from '#ui';
import { useDraftStore } from '../uploads/use-drafts.ts';
import { showPack } from './pack-queries.ts';
import { SettingsFields } from './settings-fields.tsx';

type Source = 'job' | 'separation' | 'file';

interface NewPackDialogProps {
  assetId: string;
  jobId?: string;
  onClose: () => void;
}

const hasDrums = ({ expired, config, stem_names }: JobSummary): boolean =>
  !expired && isWholeSong(config) && stem_names.includes('drums');

function SeparationPrice({ assetId }: { assetId: string }): ReactNode {
  const body = { asset_id: assetId };
  const { data, error } = useQuery({
    queryKey: ['quote', body],
    queryFn: () => unwrap(api.POST('/v1/jobs/quote', { body })),
  });
  if (!data) return error ? describeError(error) : 'Finding the price…';
  return (
    <>
      An ordinary job for <strong>{plural(data.credits, 'credit')}</strong>, of your {formatCount(data.balance)}. You
      keep its four stems too. {data.credits > data.balance && <Link to="/credits">Buy credits</Link>}
    </>
  );
}

export function NewPackDialog({ assetId, jobId: givenJobId, onClose }: NewPackDialogProps): ReactNode {
  const navigate = useNavigate();
  const store = useDraftStore();
  const [chosen, setChosen] = useState<Source>();
  const [settings, setSettings] = useState<DrumSettings>(() => drumSettingsSchema.parse({}));
  const [attempt] = useState(newIdempotencyKey);
  const jobs = useQuery({
    queryKey: ['jobs', assetId, 'completed'],
    queryFn: () => unwrap(api.GET('/v1/jobs', { params: { query: { asset_id: assetId, status: 'completed' } } })),
    enabled: !givenJobId,
  });
  const jobId = givenJobId ?? jobs.data?.items.find(hasDrums)?.job_id;
  const source = chosen ?? (jobId ? 'job' : 'separation');
  const choices: Choice<Source>[] = [
    jobId
      ? { value: 'job', label: 'Its drum stem', hint: 'The drums that were already separated. Free.' }
      : { value: 'separation', label: 'Separate first', hint: <SeparationPrice assetId={assetId} /> },
    { value: 'file', label: 'The file as it is', hint: 'For a recording of drums alone. Free.' },
  ];

  const create = async (): Promise<void> => {
    // Until the jobs are known, a free stem could be passed over for a paid separation.
    if (jobs.isLoading) throw new Error('Still looking for stems of this file. Try again in a moment.');
    const origin = source === 'job' ? { job_id: jobId } : { asset_id: assetId, separate: source === 'separation' };
    const header = { 'Idempotency-Key': [attempt, source, ...Object.values(settings)].join(' ') };
    const pack = await unwrap(api.POST('/v1/sample-packs', { body: { ...origin, settings }, params: { header } }));
    await showPack(pack);
    await navigate(`/sample-packs/${pack.pack_id}`);
    store.removeAsset(assetId);
    void refreshAll();
  };

  return (
    <ConfirmDialog title="Make a sample pack" confirmLabel="Make the pack" onConfirm={create} onClose={onClose}>
      {jobs.isLoading ? (
        <Skeleton rows={1} />
      ) : (
        <Segmented legend="Take the drums from" choices={choices} value={source} onChange={setChosen} />
      )}
      <SettingsFields settings={settings} onChange={setSettings} />
    </ConfirmDialog>
  );
}
