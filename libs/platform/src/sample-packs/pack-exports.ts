// Callers hold the owner's account lock, or the row of the export's task.
import type { Transaction } from '../database/database.ts';
import { Prisma } from '../database/generated/client.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { packTaskPrefix } from '../storage/object-keys.ts';
import { cancelTask, type TaskFailure } from '../tasks/task-queue.ts';
import type { ExportedFile } from './pack-records.ts';

async function updateExport(transaction: Transaction, id: string, data: Prisma.PackExportUpdateInput): Promise<void> {
  await transaction.packExport.update({ where: { id }, data, select: { id: true } });
}

export const markPackExportProcessing = (transaction: Transaction, id: string): Promise<void> =>
  updateExport(transaction, id, { status: 'processing' });

export const markPackExportQueued = (transaction: Transaction, id: string): Promise<void> =>
  updateExport(transaction, id, { status: 'queued', progress: 0 });

export const failPackExport = (transaction: Transaction, id: string, { code, message }: TaskFailure): Promise<void> =>
  updateExport(transaction, id, { status: 'failed', errorCode: code, errorMessage: message, snapshot: Prisma.DbNull });

export const completePackExport = (transaction: Transaction, id: string, files: ExportedFile[]): Promise<void> =>
  updateExport(transaction, id, { status: 'completed', progress: 100, files, snapshot: Prisma.DbNull });

export async function removePackExport(transaction: Transaction, packId: string, id: string): Promise<void> {
  await cancelTask(transaction, id);
  await transaction.packExport.deleteMany({ where: { id } });
  await addToOutbox(transaction, 'purge', { prefix: packTaskPrefix(packId, id) });
}
