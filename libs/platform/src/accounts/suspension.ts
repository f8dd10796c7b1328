import { StemhouseError, UNFINISHED_STATUSES } from '#domain';
import type { Queryable, Transaction } from '../database/database.ts';
import { cancelExport } from '../exports/export-transitions.ts';
import { cancelJob } from '../jobs/job-transitions.ts';
import { abortUpload } from '../media/asset-transitions.ts';
import { removePackExport } from '../sample-packs/pack-exports.ts';
import { cancelPack } from '../sample-packs/pack-removal.ts';
import { cancelTask } from '../tasks/task-queue.ts';
import type { Identity } from './users.ts';

export type StoppedWork = Record<'jobs' | 'sample_packs' | 'exports' | 'mixes' | 'uploads' | 'webhooks', number>;

export const accountSuspended = (): StemhouseError =>
  new StemhouseError('account_suspended', 'This account is suspended. Contact support to learn why, or to appeal.');

/** True for Postgres's refusal of work whose owner was suspended while the request was on its way. */
export function isSuspendedOwnerError(error: unknown): boolean {
  return error instanceof Error && error.message.includes('refuse_suspended_owner: ');
}

/** Registering again with the provider gives a new subject, so a newcomer is also judged by their mailbox. */
export async function assertMaySignIn(database: Queryable, identity: Identity): Promise<void> {
  const { issuer, subject, email, emailVerified } = identity;
  const [verdict] = await database.$queryRaw<{ suspended: boolean }[]>`
    SELECT COALESCE(
      (SELECT suspended_at IS NOT NULL FROM users WHERE issuer = ${issuer} AND subject = ${subject}),
      EXISTS (SELECT FROM users WHERE suspended_at IS NOT NULL AND email_verified
                                  AND mailbox_hash(email) = mailbox_hash(${emailVerified ? email : null}::text))
    ) AS suspended`;
  if (verdict?.suspended) throw accountSuspended();
}

/** Ends all that would cost us anything on a user's behalf, and refunds their jobs. The caller holds the account lock. */
export async function stopWorkOf(transaction: Transaction, userId: string): Promise<StoppedWork> {
  const status = { in: [...UNFINISHED_STATUSES] };
  const own = { where: { userId, status }, select: { id: true } } as const;
  const jobs = await transaction.separationJob.findMany(own);

  // An export books its next job when any other ends, so every export must know of its end before a job does.
  const exports = await transaction.export.findMany(own);
  await transaction.export.updateMany({ where: { userId, status, isSeparating: true }, data: { isSeparating: false } });
  for (const { id } of exports) await cancelExport(transaction, id);

  const packs = await transaction.samplePack.findMany({ where: own.where });
  for (const pack of packs) await cancelPack(transaction, pack);
  const packExports = await transaction.packExport.findMany({
    where: { pack: { userId }, status },
    select: { id: true, packId: true },
  });
  for (const { id, packId } of packExports) await removePackExport(transaction, packId, id);

  for (const { id } of jobs) await cancelJob(transaction, id);

  const mixes = await transaction.mix.findMany({ where: { job: { userId }, status }, select: { id: true } });
  for (const { id } of mixes) await cancelTask(transaction, id);
  await transaction.mix.deleteMany({ where: { id: { in: mixes.map(({ id }) => id) } } });

  const uploads = await transaction.upload.findMany({ where: { userId, status: 'open' }, select: { id: true } });
  for (const { id } of uploads) await abortUpload(transaction, id);

  // Last, since cancelling a job queues its webhooks. Their owner can send them again once restored.
  const webhooks = await transaction.webhookDelivery.updateMany({
    where: { userId, status: 'pending' },
    data: { status: 'failed', dueAt: null, leaseId: null, retryStep: null },
  });

  return {
    jobs: jobs.length,
    sample_packs: packs.length,
    exports: exports.length + packExports.length,
    mixes: mixes.length,
    uploads: uploads.length,
    webhooks: webhooks.count,
  };
}
