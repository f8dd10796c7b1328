import { type Api, unwrap } from './api.ts';
import { ProcessingError } from './errors.ts';
import { cancelJob, createJob, watchJob } from './jobs.ts';
import type { RetryOptions } from './retry.ts';
import type { Job, JobRequest } from './types.ts';
import { uploadFile } from './upload.ts';

export interface SeparationProgress {
  stage: 'uploading' | 'queued' | 'separating';
  /** Of the stage, from 0 to 1. */
  fraction: number;
  job?: Job;
}

export interface SeparateOptions extends RetryOptions, Omit<JobRequest, 'asset_id'> {
  /** By default the name of a `File`. */
  filename?: string | undefined;
  onProgress?: ((progress: SeparationProgress) => void) | undefined;
}

/**
 * Uploads a file, starts a job and resolves with the completed job. Aborting the signal discards the upload or
 * cancels the job, which returns its credits.
 */
export async function separate(api: Api, file: Blob, options: SeparateOptions = {}): Promise<Job> {
  const { signal, maxRetries, onRetry, filename, onProgress, ...request } = options;
  const retry = { signal, maxRetries, onRetry };
  let undo: (() => Promise<unknown>) | undefined;
  try {
    const { asset_id } = await uploadFile(api, file, {
      ...retry,
      filename,
      onStart: (id) => (undo = () => unwrap(api.DELETE('/v1/uploads/{id}', { params: { path: { id } } }))),
      onProgress: (sentBytes, totalBytes) => onProgress?.({ stage: 'uploading', fraction: sentBytes / totalBytes }),
    });
    const { job_id } = await createJob(api, { ...request, asset_id }, retry);
    undo = () => cancelJob(api, job_id, { maxRetries: 1 });
    const finished = await watchJob(api, job_id, {
      ...retry,
      onUpdate: (job) =>
        onProgress?.({ stage: job.status === 'queued' ? 'queued' : 'separating', fraction: job.progress / 100, job }),
    });
    if (finished.status === 'completed') return finished;
    throw new ProcessingError(
      finished.error_code ?? finished.status,
      finished.error ?? 'The job was cancelled.',
      finished,
    );
  } catch (error) {
    // Too late to undo is no further error: the caller has already given up.
    if (signal?.aborted) await undo?.().catch(() => undefined);
    throw error;
  }
}
