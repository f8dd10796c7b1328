import { isFinished } from '#domain';
import { hasExpired } from '#platform';
import type { JobRecord, TrackRecord } from '../../jobs/job-records.ts';
import { optionsOf } from '../../jobs/job.dto.ts';
import { fileHash, modelLabel, shortModelNames, stemFileName } from './file-naming.ts';

/** A job for each model, on one file. The first job's id is the task's. */
export type Task = [JobRecord, ...JobRecord[]];

export interface TaskFile {
  hash: string;
  name: string;
  job: JobRecord;
  track: TrackRecord;
}

export function filesOf(task: Task): TaskFile[] {
  const modelNames = shortModelNames(
    task.map((job) => {
      const label = modelLabel(optionsOf(job));
      return label === 'default' ? (job.model ?? label) : label;
    }),
  );
  return task.flatMap((job, index) =>
    (hasExpired(job) ? [] : job.tracks).map((track) => {
      const name = stemFileName(job.asset.filename, track.name, optionsOf(job), modelNames[index] ?? '');
      return { hash: fileHash(name), name, job, track };
    }),
  );
}

function faultOf(job: JobRecord): string | undefined {
  if (job.status === 'failed') return job.errorMessage ?? 'The job failed.';
  if (job.status === 'cancelled') return 'The job was cancelled.';
  return job.status === 'completed' && hasExpired(job) ? 'The files have passed their retention date.' : undefined;
}

export function presentTask(task: Task): object {
  const [first] = task;
  const current = task.findIndex((job) => !isFinished(job.status));
  const ended = current < 0;
  // The client stops at an error, so it hears of one only when the other models' files are there too.
  const error = ended ? task.map(faultOf).find(Boolean) : undefined;
  const waiting = task.every((job) => job.status === 'queued');
  return {
    task_id: first.id,
    status: ended ? (error ? 'error' : 'completed') : waiting ? 'submitted' : 'processing',
    progress: Math.floor(task.reduce((sum, job) => sum + job.progress, 0) / task.length),
    original_filename: first.asset.filename,
    models_used: task.map((job) => modelLabel(optionsOf(job))),
    total_models: task.length,
    current_model_index: ended ? task.length - 1 : current,
    files: Object.fromEntries(filesOf(task).map(({ hash, name }) => [hash, name])),
    error,
    job_ids: task.map(({ id }) => id),
    credits: task.reduce((sum, job) => sum + (job.refunded ? 0 : job.credits), 0),
  };
}
