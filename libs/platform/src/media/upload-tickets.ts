import type { Transaction } from '../database/database.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { originalPrefix } from '../storage/object-keys.ts';

/** The row stays until it expires, because its link can still be used to put a file there again. */
export function purgeTicketFile(transaction: Transaction, id: string): Promise<void> {
  return addToOutbox(transaction, 'purge', { prefix: originalPrefix(id) });
}

export async function removeTicket(transaction: Transaction, id: string): Promise<void> {
  const { count } = await transaction.uploadTicket.deleteMany({ where: { id } });
  if (count > 0) await purgeTicketFile(transaction, id);
}

/** For a deleted account: the files that wait for a job, and what the user typed into StemSplit's API. */
export async function eraseStemSplitData(transaction: Transaction, userId: string): Promise<void> {
  const tickets = await transaction.uploadTicket.updateManyAndReturn({ where: { userId }, data: { filename: '' } });
  for (const { id, assetId } of tickets) if (!assetId) await purgeTicketFile(transaction, id);
  await transaction.stemSplitOrder.deleteMany({ where: { userId } });
}
