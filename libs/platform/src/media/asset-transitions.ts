// Callers hold the owner's account lock.
import { ERRORS } from '#domain';
import type { Transaction } from '../database/database.ts';
import { deleteExportsOfAsset } from '../exports/export-transitions.ts';
import { cancelJob, purgeJobOutputs } from '../jobs/job-transitions.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { deletePacksOfAsset } from '../sample-packs/pack-removal.ts';
import { originalPrefix } from '../storage/object-keys.ts';
import { cancelTask, type TaskFailure } from '../tasks/task-queue.ts';
import { eraseAssetText, ERASED_UPLOAD } from './text-erasure.ts';

const PROBE_FAILED: TaskFailure = {
  code: 'probe_failed',
  message: 'A fault on our side kept the file from being checked. Upload it again.',
};

export async function rejectAsset(transaction: Transaction, id: string, failure: TaskFailure): Promise<void> {
  // A rejection is final, so it must not be answered with a status that invites clients to ask again.
  const { code, message } = ERRORS[failure.code][0] >= 500 ? PROBE_FAILED : failure;
  await transaction.mediaAsset.update({
    where: { id },
    data: { status: 'rejected', errorCode: code, errorMessage: message },
  });
  await purgeOriginal(transaction, id);
}

export async function purgeOriginal(transaction: Transaction, id: string): Promise<void> {
  const { count } = await transaction.mediaAsset.updateMany({
    where: { id, purgedAt: null },
    data: { purgedAt: new Date() },
  });
  if (count > 0) await addToOutbox(transaction, 'purge', { prefix: originalPrefix(id) });
}

/** Hides the asset, cancels and refunds its unfinished jobs, removes every object that came of it, and erases its text. */
export async function deleteAsset(transaction: Transaction, id: string): Promise<void> {
  const { userId } = await transaction.mediaAsset.update({ where: { id }, data: { deletedAt: new Date() } });
  await cancelTask(transaction, id);
  await purgeOriginal(transaction, id);
  await deleteExportsOfAsset(transaction, id);
  await deletePacksOfAsset(transaction, id);
  const jobs = await transaction.separationJob.findMany({
    where: { assetId: id, status: { notIn: ['failed', 'cancelled'] }, purgedAt: null },
    select: { id: true },
  });
  for (const job of jobs) {
    if (!(await cancelJob(transaction, job.id))) await purgeJobOutputs(transaction, job.id);
  }
  // Last, because a cancelled job's webhook is queued from the URL that this erases.
  await eraseAssetText(transaction, userId, [id]);
}

/** False if the upload was no longer open. */
export async function abortUpload(transaction: Transaction, id: string): Promise<boolean> {
  const { count } = await transaction.upload.updateMany({
    where: { id, status: 'open' },
    data: { status: 'aborted', ...ERASED_UPLOAD },
  });
  if (count > 0) await addToOutbox(transaction, 'purge', { prefix: originalPrefix(id) });
  return count > 0;
}
