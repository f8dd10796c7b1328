import type { Transaction } from '../database/database.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { originalPrefix } from '../storage/object-keys.ts';
import { ERASED_NAME } from './text-erasure.ts';

/** The row stays until it expires, because its key can still name the asset that was made of the file. */
export function purgeTicketFile(transaction: Transaction, id: string): Promise<void> {
  return addToOutbox(transaction, 'purge', { prefix: originalPrefix(id) });
}

export async function removeTicket(transaction: Transaction, id: string): Promise<void> {
  const { count } = await transaction.uploadTicket.deleteMany({ where: { id } });
  if (count > 0) await purgeTicketFile(transaction, id);
}

/** For a deleted account: the files that wait for a job, and what the user typed into StemSplit's API. */
export async function eraseStemSplitData(transaction: Transaction, userId: string): Promise<void> {
  const tickets = await transaction.uploadTicket.updateManyAndReturn({
    where: { userId },
    data: { filename: ERASED_NAME, linkHash: null, sizeBytes: 0 },
  });
  for (const { id, assetId } of tickets) if (!assetId) await purgeTicketFile(transaction, id);
  await transaction.stemSplitOrder.deleteMany({ where: { userId } });
}
