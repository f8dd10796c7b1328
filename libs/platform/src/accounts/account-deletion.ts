import type { Database, Transaction } from '../database/database.ts';
import { withAccountLock } from '../ledger/ledger.ts';
import { abortUpload, deleteAsset } from '../media/asset-transitions.ts';
import { eraseStemSplitData } from '../media/upload-tickets.ts';
import { eraseWebhooks } from '../webhooks/webhook-events.ts';

const ASSETS_PER_TRANSACTION = 100;
const ERASED_NAME = 'deleted';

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

/** What the user typed, and messages that may quote it or a file's tags. A new column of that kind belongs here. */
async function eraseUserText(transaction: Transaction, userId: string): Promise<void> {
  await transaction.upload.updateMany({ where: { userId }, data: { filename: ERASED_NAME, contentType: null } });
  await transaction.mediaAsset.updateMany({
    where: { userId },
    data: { filename: ERASED_NAME, details: {}, warnings: [], errorMessage: null },
  });
  await transaction.$executeRaw`
    UPDATE separation_jobs
    SET options = options - 'output_names' - 'description', plan = plan - 'query',
        idempotency_key = NULL, warnings = '{}', error_message = NULL
    WHERE user_id = ${userId}::uuid`;
  await transaction.intake.updateMany({ where: { userId }, data: { fingerprint: null } });
  await eraseWebhooks(transaction, userId);
  await eraseStemSplitData(transaction, userId);
  await transaction.samplePack.updateMany({ where: { userId }, data: { idempotencyKey: null, errorMessage: null } });
  await transaction.export.updateMany({ where: { userId }, data: { idempotencyKey: null, requestHash: null } });
  await transaction.taskAttempt.updateMany({ where: { task: { userId } }, data: { errorDetail: null } });
}
