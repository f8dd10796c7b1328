import { randomUUID } from 'node:crypto';
import {
  type Database,
  daysFromNow,
  eraseDeliveryText,
  secondsFromNow,
  type WebhookAttempt,
  type WebhookDelivery,
  type WebhookEndpoint,
} from '#platform';

export type ClaimedDelivery = WebhookDelivery & { endpoint: WebhookEndpoint | null };
export type AttemptResult = Omit<WebhookAttempt, 'id' | 'deliveryId'>;

/** Attempts in progress, over all replicas. */
export const MAX_PER_RECEIVER = 4;
export const MAX_PER_USER = 20;
/** After this, an attempt counts as lost with its replica and is made again. */
const LEASE_SECONDS = 30;
/** Waits are up to this much longer, so that what failed together does not return together. */
const JITTER = 0.1;
const FORGET_BATCH = 1_000;

/** Leases due deliveries. Those whose receiver and user have the fewest attempts in progress go first. */
export async function claimDeliveries(database: Database, limit: number): Promise<ClaimedDelivery[]> {
  const due = await database.read`SELECT FROM webhook_deliveries WHERE due_at <= now() LIMIT 1`;
  if (due.length === 0) return [];
  return database.transaction(async (transaction) => {
    // One replica claims at a time, or two could each fill the same receiver's places.
    await transaction.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('webhook_deliveries'))`;
    const claimed = await transaction.$queryRaw<{ id: string }[]>`
      WITH busy AS (
        SELECT user_id, receiver, count(*) AS attempts FROM webhook_deliveries
        WHERE due_at > now() AND lease_id IS NOT NULL GROUP BY user_id, receiver
      ), by_receiver AS (
        SELECT id, user_id, due_at,
               COALESCE(attempts, 0) + row_number() OVER (PARTITION BY user_id, receiver ORDER BY due_at, id) AS place
        FROM webhook_deliveries LEFT JOIN busy USING (user_id, receiver) WHERE due_at <= now()
      ), by_user AS (
        SELECT id, due_at,
               (SELECT COALESCE(sum(attempts), 0) FROM busy WHERE busy.user_id = by_receiver.user_id)
                 + row_number() OVER (PARTITION BY user_id ORDER BY place, due_at, id) AS place
        FROM by_receiver WHERE place <= ${MAX_PER_RECEIVER}
      ), chosen AS MATERIALIZED (
        SELECT id FROM webhook_deliveries
        WHERE due_at <= now()
          AND id IN (SELECT id FROM by_user WHERE place <= ${MAX_PER_USER} ORDER BY place, due_at LIMIT ${limit})
        FOR NO KEY UPDATE SKIP LOCKED
      )
      UPDATE webhook_deliveries
      SET lease_id = ${randomUUID()}::uuid, due_at = now() + make_interval(secs => ${LEASE_SECONDS})
      FROM chosen WHERE webhook_deliveries.id = chosen.id RETURNING chosen.id`;
    if (claimed.length === 0) return [];
    return transaction.webhookDelivery.findMany({
      where: { id: { in: claimed.map(({ id }) => id) } },
      include: { endpoint: true },
    });
  });
}

/** Logs the attempt and plans the next. Does nothing to a delivery that was deleted or claimed again meanwhile. */
export function recordAttempt(
  database: Database,
  { id, leaseId, endpointId, retryStep }: WebhookDelivery,
  attempt: AttemptResult,
  retrySeconds: number[],
): Promise<void> {
  const { error, startedAt } = attempt;
  const waitSeconds = error === null || retryStep === null ? undefined : retrySeconds[retryStep];
  const next =
    waitSeconds === undefined
      ? ({ status: error === null ? 'succeeded' : 'failed', dueAt: null, retryStep: null } as const)
      : { dueAt: secondsFromNow(waitSeconds * (1 + JITTER * Math.random())), retryStep: { increment: 1 } };
  return database.transaction(async (transaction) => {
    // The endpoint is locked before its delivery, as it is when it is deleted.
    if (endpointId) {
      await transaction.webhookEndpoint.updateMany({
        where: { id: endpointId },
        data: { lastAttemptAt: startedAt, lastError: error, failureCount: error === null ? 0 : { increment: 1 } },
      });
    }
    const { count } = await transaction.webhookDelivery.updateMany({
      where: { id, leaseId },
      data: { ...next, leaseId: null },
    });
    if (count === 0) return;
    await transaction.webhookAttempt.create({ data: { ...attempt, deliveryId: id } });
    await eraseDeliveryText(transaction, [{ id }]);
  });
}

/** Removes one batch of old, finished deliveries. True if there may be more. */
export async function forgetOldDeliveries(database: Database, keepDays: number): Promise<boolean> {
  const removed = await database.client.$executeRaw`
    DELETE FROM webhook_deliveries WHERE id IN (
      SELECT id FROM webhook_deliveries WHERE created_at < ${daysFromNow(-keepDays)} AND status <> 'pending'
      LIMIT ${FORGET_BATCH} FOR UPDATE SKIP LOCKED
    )`;
  return removed === FORGET_BATCH;
}
