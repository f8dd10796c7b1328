import { type ReactNode, useState } from 'react';
import { isFinished, type Job } from '#client';
import { Button, ConfirmDialog, formatClock, LogoMark, plural, Progress, refreshAll, stemhouse } from '#ui';
import type { PreviewSoFar } from './fetch-preview.ts';

function describeProgress({ status, progress, queue_position }: Job): string {
  if (status === 'completed') return 'Your stems are ready';
  if (status === 'processing') return `Separating, ${progress}%`;
  if (queue_position === null) return 'In the queue';
  return queue_position > 1 ? `Number ${queue_position} in the queue` : 'Next in the queue';
}

function describeListening(job: Job, preview: PreviewSoFar | undefined): string {
  if (isFinished(job)) return 'Play all of it, or download the stems below.';
  if (!preview?.ready_seconds)
    return 'You can close this page. The job goes on, and its stems will be in your library.';
  const [ready, limit] = [formatClock(preview.ready_seconds), formatClock(preview.limit_seconds)];
  if (preview.limit_seconds - preview.ready_seconds < 1)
    return `You can play the first ${ready} now, and the rest when the job completes.`;
  return `You can play the first ${ready} now, and up to ${limit} before the job completes.`;
}

export function JobProgress({ job, preview }: { job: Job; preview: PreviewSoFar | undefined }): ReactNode {
  const [cancelling, setCancelling] = useState(false);
  const running = !isFinished(job);
  return (
    <div className="card job-status">
      <LogoMark moving={running} />
      <h2 className="number">{describeProgress(job)}</h2>
      {running && <Button onClick={() => setCancelling(true)}>Cancel job</Button>}
      <Progress label="Separating" fraction={job.progress / 100} />
      <p className="soft small">{describeListening(job, preview)}</p>
      {running && cancelling && (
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
