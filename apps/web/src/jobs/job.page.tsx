import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useParams } from 'react-router';
import { isFinished, type Job } from '#client';
import {
  Button,
  ConfirmDialog,
  describeConfig,
  Empty,
  formatClock,
  Loaded,
  LogoMark,
  Notice,
  Page,
  plural,
  Progress,
  refreshAll,
  stemhouse,
} from '#ui';

import { RunAgainButton } from '../library/run-again-button.tsx';
import { Mixer } from '../mixer/mixer.tsx';
import { NewPackButton } from '../sample-packs/new-pack-button.tsx';
import { StretchNotice } from '../studio/stretch-notice.tsx';
import { fetchPreview } from './fetch-preview.ts';
import { useJob } from './use-job.ts';
import './jobs.css';

function describeProgress({ status, progress, queue_position }: Job): string {
  if (status === 'processing') return `Separating, ${progress}%`;
  if (queue_position === null) return 'In the queue';
  return queue_position > 1 ? `Number ${queue_position} in the queue` : 'Next in the queue';
}

function JobProgress({ job }: { job: Job }): ReactNode {
  const [cancelling, setCancelling] = useState(false);
  return (
    <div className="card job-progress stack">
      <LogoMark moving />
      <h2 className="number">{describeProgress(job)}</h2>
      <Progress label="Separating" fraction={job.progress / 100} />
      <p className="soft">You can close this page. The job goes on, and its stems will be in your library.</p>
      <Button onClick={() => setCancelling(true)}>Cancel job</Button>
      {cancelling && (
        <ConfirmDialog
          title="Cancel this job?"
          confirmLabel="Cancel and refund"
          danger
          onConfirm={() => stemhouse.cancelJob(job.job_id, { maxRetries: 1 }).then(refreshAll)}
          onClose={() => setCancelling(false)}
        >
          <p>The work so far is discarded, and you get {plural(job.credits, 'credit')} back at once.</p>
        </ConfirmDialog>
      )}
    </div>
  );
}

function JobResult({ job }: { job: Job }): ReactNode {
  const preview = useQuery({
    queryKey: ['preview', job.job_id],
    queryFn: () => fetchPreview(job.job_id),
    // The player renews the links itself. New data here would restart it.
    staleTime: 'static',
  });
  return (
    <Loaded query={preview} rows={5}>
      {(data) => <Mixer job={job} preview={data} />}
    </Loaded>
  );
}

function JobBody({ job }: { job: Job }): ReactNode {
  if (!isFinished(job)) return <JobProgress job={job} />;
  if (job.status === 'completed' && !job.expired) return <JobResult job={job} />;
  const titles: Partial<Record<Job['status'], string>> = {
    failed: 'This job failed',
    cancelled: 'This job was cancelled',
  };
  return (
    <Empty
      title={titles[job.status] ?? 'These stems have expired'}
      action={<RunAgainButton assetId={job.asset_id} selection={job.config} variant="primary" />}
    >
      {job.status === 'completed' ? 'Stems are kept for a limited time, and these have been removed.' : job.error}
      {job.refunded && ` You got ${plural(job.credits, 'credit')} back.`}
    </Empty>
  );
}

function describeJob(job: Job): string {
  const facts = [
    formatClock(job.duration_seconds),
    job.bpm !== null && `${Math.round(job.bpm)} BPM`,
    job.key,
    describeConfig(job),
  ];
  return facts.filter(Boolean).join(' · ');
}

export function JobPage(): ReactNode {
  const { id = '' } = useParams();
  const query = useJob(id);
  const job = query.data;
  return (
    <Page
      title={job?.filename ?? 'Job'}
      back={job ? { to: `/library/${job.asset_id}`, label: 'All versions' } : { to: '/library', label: 'Library' }}
      lead={job && describeJob(job)}
      actions={job?.stems.drums && <NewPackButton assetId={job.asset_id} jobId={job.job_id} />}
    >
      {job?.warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      {job && <StretchNotice job={job} />}
      <p className="visually-hidden" role="status">
        {job && `The job is ${job.status}.`}
      </p>
      <Loaded query={query}>{(loaded) => <JobBody job={loaded} />}</Loaded>
    </Page>
  );
}
