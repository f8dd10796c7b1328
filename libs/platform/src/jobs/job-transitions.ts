// Every function here runs inside the transaction that moves the job's task.
import type { Transaction } from '../database/database.ts';
import type { Prisma, SeparationJob } from '../database/generated/client.ts';
import { postLedgerEntry } from '../ledger/ledger.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { daysFromNow } from '../runtime/time.ts';
import { jobPrefix } from '../storage/object-keys.ts';
import { countRefundedCompute } from '../tasks/allowances.ts';
import { cancelTask, type TaskFailure } from '../tasks/task-queue.ts';
import { announceJobEnd } from './job-endings.ts';
import { retirePartialPreview, withdrawPartialPreview } from './partial-previews.ts';

/** The name of the preview that holds the input itself. */
export const ORIGINAL_PREVIEW = 'original';

export interface JobResult {
  model: string;
  provider: string;
  gain: number;
  bpm: number | null;
  musicalKey: string | null;
  warnings: string[];
  archiveKey: string;
  archiveSizeBytes: number;
  tracks: Prisma.OutputTrackCreateManyJobInput[];
  previews: Prisma.PreviewTrackCreateManyJobInput[];
}

export async function markJobProcessing(transaction: Transaction, id: string): Promise<void> {
  await transaction.$executeRaw`
    UPDATE separation_jobs SET status = 'processing', started_at = COALESCE(started_at, now()) WHERE id = ${id}::uuid`;
}

export async function markJobQueued(transaction: Transaction, id: string): Promise<void> {
  await transaction.separationJob.update({ where: { id }, data: { status: 'queued', progress: 0 } });
}

export async function completeJob(
  transaction: Transaction,
  id: string,
  { tracks, previews, ...result }: JobResult,
  retentionDays: number,
): Promise<void> {
  const job = await transaction.separationJob.update({
    where: { id },
    data: {
      ...result,
      status: 'completed',
      progress: 100,
      finishedAt: new Date(),
      expiresAt: daysFromNow(retentionDays),
      tracks: { createMany: { data: tracks } },
      previews: { createMany: { data: previews } },
    },
  });
  await retirePartialPreview(transaction, id);
  await announceJobEnd(transaction, job);
}

export async function failJob(transaction: Transaction, id: string, { code, message }: TaskFailure): Promise<void> {
  const job = await transaction.separationJob.update({
    where: { id },
    data: { status: 'failed', errorCode: code, errorMessage: message, finishedAt: new Date() },
  });
  await withdrawPartialPreview(transaction, id);
  await refundJob(transaction, job, 'Refund for a failed job');
  await countRefundedCompute(transaction, job);
  await announceJobEnd(transaction, job);
}

/** False if the job had already finished. */
export async function cancelJob(transaction: Transaction, id: string): Promise<boolean> {
  if (!(await cancelTask(transaction, id))) return false;
  const job = await transaction.separationJob.update({
    where: { id },
    data: { status: 'cancelled', finishedAt: new Date() },
  });
  await withdrawPartialPreview(transaction, id);
  await refundJob(transaction, job, 'Refund for a cancelled job');
  await countRefundedCompute(transaction, job);
  await announceJobEnd(transaction, job);
  return true;
}

/** All refunds of a job share one cause, so it is refunded once whoever asks. False if that has happened already. */
export async function refundJob(
  transaction: Transaction,
  { id, userId, credits }: Pick<SeparationJob, 'id' | 'userId' | 'credits'>,
  description: string,
): Promise<boolean> {
  const posted = await postLedgerEntry(transaction, {
    userId,
    kind: 'job_refund',
    amount: credits,
    cause: `job:${id}:refund`,
    description,
    jobId: id,
  });
  if (posted) await transaction.separationJob.update({ where: { id }, data: { refunded: true } });
  return posted;
}

/** Removes a finished job's stems, previews and mixes. Its record and its ledger entries stay. */
export async function purgeJobOutputs(transaction: Transaction, id: string): Promise<void> {
  const { count } = await transaction.separationJob.updateMany({
    where: { id, status: 'completed', purgedAt: null },
    data: { purgedAt: new Date() },
  });
  if (count === 0) return;
  for (const mix of await transaction.mix.findMany({ where: { jobId: id }, select: { id: true } })) {
    await cancelTask(transaction, mix.id);
  }
  await transaction.mix.deleteMany({ where: { jobId: id } });
  await transaction.previewTrack.deleteMany({ where: { jobId: id } });
  await addToOutbox(transaction, 'purge', { prefix: jobPrefix(id) });
}
