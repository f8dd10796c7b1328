import type { Database, Transaction } from '../database/database.ts';
import { withAccountLock } from '../ledger/ledger.ts';
import { abortUpload, deleteAsset } from '../media/asset-transitions.ts';
import { eraseAssetText, ERASED_UPLOAD } from '../media/text-erasure.ts';
import { eraseStemSplitData } from '../media/upload-tickets.ts';
import { eraseWebhooks } from '../webhooks/webhook-events.ts';

const ASSETS_PER_TRANSACTION = 100;

/**
 * Removes all that a user owns and all that names them, and keeps the ledger. A large library goes in several
 * transactions. The last one closes the account, so after a crash the user can still sign in and ask again.
 */
export async function deleteAccount(database: Database, userId: string): Promise<void> {
  for (let closed = false; !closed;) {
    closed = await withAccountLock(database, userId, async (transaction) => {
      const assets = await transaction.mediaAsset.findMany({
        where: { userId, deletedAt: null },
        select: { id: true },
        take: ASSETS_PER_TRANSACTION,
      });
      for (const { id } of assets) await deleteAsset(transaction, id);
      if (assets.length === ASSETS_PER_TRANSACTION) return false;
      await closeAccount(transaction, userId);
      await eraseUserText(transaction, userId);
      return true;
    });
  }
}

/** True for Postgres's refusal of a row whose owner was deleted while the request was on its way. */
export function isDeletedOwnerError(error: unknown): boolean {
  return error instanceof Error && error.message.includes('refuse_deleted_owner: ');
}

async function closeAccount(transaction: Transaction, userId: string): Promise<void> {
  const uploads = await transaction.upload.findMany({ where: { userId, status: 'open' }, select: { id: true } });
  for (const { id } of uploads) await abortUpload(transaction, id);
  await transaction.session.deleteMany({ where: { userId } });
  await transaction.apiKey.deleteMany({ where: { userId } });
  // Issuer and subject stay, so that a returning user meets their own ledger and gets no second sign-up credits.
  await transaction.user.update({
    where: { id: userId },
    data: { email: null, emailVerified: false, name: null, deletedAt: new Date() },
  });
}

/** Beyond what goes with each file: the text that belongs to none, and the hashes that served to know a repeat. */
async function eraseUserText(transaction: Transaction, userId: string): Promise<void> {
  // Again for all, in case an older release deleted one while this one was being rolled out.
  const assets = await transaction.mediaAsset.findMany({ where: { userId }, select: { id: true } });
  await eraseAssetText(
    transaction,
    userId,
    assets.map(({ id }) => id),
  );
  await transaction.upload.updateMany({ where: { userId }, data: ERASED_UPLOAD });
  await transaction.separationJob.updateMany({ where: { userId }, data: { idempotencyKey: null } });
  await eraseWebhooks(transaction, userId);
  await eraseStemSplitData(transaction, userId);
  await transaction.export.updateMany({ where: { userId }, data: { idempotencyKey: null, requestHash: null } });
  await transaction.taskAttempt.updateMany({ where: { task: { userId } }, data: { errorDetail: null } });
}
