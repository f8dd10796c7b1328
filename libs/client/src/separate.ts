import { type Api, unwrap } from './api.ts';
import { ProcessingError } from './errors.ts';
import { cancelJob, createJob, watchJob } from './jobs.ts';
import type { Job, JobRequest } from './types.ts';
import { uploadFile, type UploadOptions } from './upload.ts';

export interface SeparationProgress {
  stage: 'uploading' | 'queued' | 'separating';
  /** Of the stage, from 0 to 1. */
  fraction: number;
  job?: Job;
}

export interface SeparateOptions extends Omit<UploadOptions, 'onProgress'>, Omit<JobRequest, 'asset_id'> {
  /** By default made from the upload's id, so that a run resumed at any stage finds its job and pays once. */
  idempotencyKey?: string | undefined;
  onProgress?: ((progress: SeparationProgress) => void) | undefined;
}

export async function separate(api: Api, file: Blob, options: SeparateOptions = {}): Promise<Job> {
  const { signal, maxRetries, onRetry, wait, ...others } = options;
  const { filename, resumeId, onStart, sendPart, idempotencyKey, onProgress, ...request } = others;
  const retry = { signal, maxRetries, onRetry, wait };
  let undo: (() => Promise<unknown>) | undefined;
  try {
    const { asset_id } = await uploadFile(api, file, {
      ...retry,
      filename,
      resumeId,
      sendPart,
      onStart(id) {
        undo = () => unwrap(api.DELETE('/v1/uploads/{id}', { params: { path: { id } } }));
        onStart?.(id);
      },
      onProgress: (sentBytes, totalBytes) => onProgress?.({ stage: 'uploading', fraction: sentBytes / totalBytes }),
    });
    signal?.throwIfAborted();
    const once = { ...retry, idempotencyKey: idempotencyKey ?? `separate:${asset_id}` };
    const { job_id } = await createJob(api, { ...request, asset_id }, once);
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
