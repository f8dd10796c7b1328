// Callers hold the owner's account lock, or the row of the export's task.
import { UNFINISHED_STATUSES } from '#domain';
import type { Transaction } from '../database/database.ts';
import type { ExportTrack } from '../database/generated/client.ts';
import { cancelJob } from '../jobs/job-transitions.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { daysFromNow } from '../runtime/time.ts';
import { exportPrefix } from '../storage/object-keys.ts';
import { cancelTask, type TaskFailure } from '../tasks/task-queue.ts';

export type TrackResult = Pick<ExportTrack, 'position' | 'status'> &
  Partial<Pick<ExportTrack, 'graphics' | 'warnings' | 'errorCode' | 'errorMessage'>>;

/** Exports are free, so what one user's can occupy is bounded. */
const MAX_KEPT_ARCHIVES = 20;

export async function markExportProcessing(transaction: Transaction, id: string): Promise<void> {
  await transaction.export.update({ where: { id }, data: { status: 'processing' } });
}

export async function markExportQueued(transaction: Transaction, id: string): Promise<void> {
  await transaction.export.update({ where: { id }, data: { status: 'queued', progress: 0 } });
}

export async function failExport(transaction: Transaction, id: string, { code, message }: TaskFailure): Promise<void> {
  await transaction.export.update({
    where: { id },
    data: { status: 'failed', errorCode: code, errorMessage: message, finishedAt: new Date() },
  });
}

/** With no archive, every track has failed, and so has the export. */
export async function finishExport(
  transaction: Transaction,
  id: string,
  { results, archive }: { results: TrackResult[]; archive: { objectKey: string; sizeBytes: number } | undefined },
  retentionDays: number,
): Promise<void> {
  for (const { position, ...data } of results) {
    await transaction.exportTrack.updateMany({ where: { exportId: id, position }, data });
  }
  if (!archive)
    return failExport(transaction, id, { code: 'nothing_exported', message: 'No track could be exported.' });

  const { userId } = await transaction.export.update({
    where: { id },
    data: {
      ...archive,
      status: 'completed',
      progress: 100,
      finishedAt: new Date(),
      expiresAt: daysFromNow(retentionDays),
    },
  });
  const surplus = await transaction.export.findMany({
    where: { userId, status: 'completed', purgedAt: null },
    select: { id: true },
    orderBy: { finishedAt: 'desc' },
    skip: MAX_KEPT_ARCHIVES,
  });
  for (const older of surplus) await purgeExport(transaction, older.id);
}

/** Its unfinished jobs are cancelled and refunded, and no more are booked. Does nothing to a finished export. */
export async function cancelExport(transaction: Transaction, id: string): Promise<void> {
  // The task's row first, which is the order in which a worker that claims it takes the two.
  await cancelTask(transaction, id);
  const { count } = await transaction.export.updateMany({
    where: { id, status: { in: [...UNFINISHED_STATUSES] } },
    data: { status: 'cancelled', isSeparating: false, finishedAt: new Date() },
  });
  if (count === 0) return;
  const separating = { exportId: id, status: 'separating' } as const;
  const booked = await transaction.exportTrack.findMany({ where: { ...separating, ownsJob: true } });
  await transaction.exportTrack.updateMany({ where: separating, data: { status: 'pending' } });
  for (const { jobId } of booked) if (jobId) await cancelJob(transaction, jobId);
}

export async function purgeExport(transaction: Transaction, id: string): Promise<void> {
  const { count } = await transaction.export.updateMany({
    where: { id, purgedAt: null },
    data: { purgedAt: new Date() },
  });
  if (count > 0) await addToOutbox(transaction, 'purge', { prefix: exportPrefix(id) });
}

/** Erases the user's text. The row stays, so that a late repeat of the request cannot book its jobs again. */
export async function deleteExport(transaction: Transaction, id: string): Promise<void> {
  await cancelExport(transaction, id);
  await purgeExport(transaction, id);
  await transaction.exportTrack.deleteMany({ where: { exportId: id } });
  await transaction.export.update({
    where: { id },
    data: { deletedAt: new Date(), options: {}, existingIndex: null, errorMessage: null },
  });
  await transaction.taskAttempt.updateMany({ where: { taskId: id }, data: { errorDetail: null } });
}

export async function deleteExportsOfAsset(transaction: Transaction, assetId: string): Promise<void> {
  const uses = await transaction.exportTrack.findMany({
    where: { OR: [{ assetId }, { graphicsAssetId: assetId }, { lyricsAssetId: assetId }] },
    select: { exportId: true },
    distinct: 'exportId',
  });
  for (const { exportId: id } of uses) {
    await deleteExport(transaction, id);
    // The key can be a name. A late repeat is refused without it, for its file is gone.
    await transaction.export.update({ where: { id }, data: { idempotencyKey: null } });
  }
}
