export const JOB_STATUSES = ['queued', 'processing', 'completed', 'failed', 'cancelled'] as const;

export type JobStatus = (typeof JOB_STATUSES)[number];

export const UNFINISHED_STATUSES = ['queued', 'processing'] as const satisfies JobStatus[];

/** A finished job never changes status again. */
export function isFinished(status: JobStatus): boolean {
  return status !== 'queued' && status !== 'processing';
}
