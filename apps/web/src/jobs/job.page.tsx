import { type ReactNode, useState } from 'react';
import { useParams } from 'react-router';
import { isFinished, type Job } from '#client';
import { describeConfig, Empty, formatClock, Loaded, Notice, Page, plural } from '#ui';

import { RunAgainButton } from '../library/run-again-button.tsx';
import { Mixer } from '../mixer/mixer.tsx';
import { NewPackButton } from '../sample-packs/new-pack-button.tsx';
import { StretchNotice } from '../studio/stretch-notice.tsx';
import { JobProgress } from './job-progress.tsx';
import { useJob } from './use-job.ts';
import { usePreview } from './use-preview.ts';
import './jobs.css';

/** One mixer lasts from the queue to the finished stems, so that what is playing is never interrupted. */
function JobMixer({ job }: { job: Job }): ReactNode {
  const preview = usePreview(job);
  // The card stays once it has been shown, or the mixer would jump from under the pointer.
  const [wasRunning] = useState(!isFinished(job));
  return (
    <>
      {wasRunning && <JobProgress job={job} preview={preview.data} />}
      <Loaded query={preview} rows={5}>
        {(data) => <Mixer job={job} preview={data} />}
      </Loaded>
    </>
  );
}

function JobBody({ job }: { job: Job }): ReactNode {
  if (!isFinished(job) || (job.status === 'completed' && !job.expired)) return <JobMixer key={job.job_id} job={job} />;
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
