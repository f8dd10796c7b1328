// Callers hold the owner's account lock, unless a function says otherwise.
import { hash } from 'node:crypto';
import type { Queryable, Transaction } from '../database/database.ts';
import { Prisma } from '../database/generated/client.ts';

export const ERASED_NAME = 'deleted';
export const ERASED_UPLOAD = { filename: ERASED_NAME, contentType: null };

/**
 * Clears what a user typed about these files, what their tags said, and every message that may quote either. Ids,
 * sizes, times and prices stay, for the ledger. A new column that holds such text belongs here.
 */
export async function eraseAssetText(transaction: Transaction, userId: string, assetIds: string[]): Promise<void> {
  const ids = Prisma.sql`ANY(${assetIds}::uuid[])`;
  const jobIds = Prisma.sql`SELECT id FROM separation_jobs WHERE asset_id = ${ids}`;
  // Scripts often take a file's name for the key. Its hash still lets a late repeat be known.
  await transaction.$executeRaw`
    WITH uploads AS (
      UPDATE uploads SET filename = ${ERASED_NAME}, content_type = NULL WHERE id = ${ids}
    ), assets AS (
      UPDATE media_assets SET filename = ${ERASED_NAME}, details = '{}', audio_tracks = '[]', warnings = '{}',
                              error_message = NULL
      WHERE id = ${ids}
    ), intakes AS (
      UPDATE intakes SET fingerprint = NULL WHERE asset_id = ${ids}
    ), tickets AS (
      UPDATE upload_tickets SET filename = ${ERASED_NAME} WHERE user_id = ${userId}::uuid AND asset_id = ${ids}
    ), jobs AS (
      UPDATE separation_jobs
      SET options = options - 'output_names' - 'description', plan = plan - 'query', warnings = '{}',
          error_message = NULL, webhook_url = NULL, webhook_dialect = NULL,
          idempotency_key = 'erased:' || encode(sha256(convert_to(idempotency_key, 'UTF8')), 'hex') || ':' || id
      WHERE asset_id = ${ids}
    ), orders AS (
      UPDATE stemsplit_orders SET metadata = NULL WHERE job_id IN (${jobIds})
    ), packs AS (
      UPDATE sample_packs SET idempotency_key = NULL, error_message = NULL, summary = summary || '{"warnings": []}'
      WHERE asset_id = ${ids} RETURNING id
    )
    -- A mix's row goes with its job's stems, so tasks are found by the folder that they wrote to.
    UPDATE task_attempts SET error_detail = NULL FROM tasks
    WHERE tasks.id = task_id AND tasks.user_id = ${userId}::uuid AND error_detail IS NOT NULL
      AND (tasks.id = ${ids} OR split_part(storage_prefix, '/', 2) IN (
        SELECT id::text FROM (${jobIds} UNION ALL SELECT id FROM packs) AS owners
      ))`;
  const deliveries = await transaction.$queryRaw<{ id: string }[]>`
    SELECT id FROM webhook_deliveries WHERE job_id IN (${jobIds}) FOR NO KEY UPDATE`;
  if (deliveries.length > 0) await eraseDeliveryText(transaction, deliveries);
}

/**
 * Does nothing to deliveries whose file is still there. A receiver's answer can echo the job, and a job's own URL is
 * needed until its last attempt, so this also runs after each attempt. It needs only the deliveries' own row locks.
 */
export async function eraseDeliveryText(transaction: Transaction, deliveries: { id: string }[]): Promise<void> {
  await transaction.$executeRaw`
    WITH orphans AS (
      SELECT delivery.id, endpoint_id IS NULL AND delivery.status <> 'pending' AS is_spent
      FROM webhook_deliveries delivery
      JOIN separation_jobs job ON job.id = job_id JOIN media_assets asset ON asset.id = job.asset_id
      WHERE delivery.id = ANY(${deliveries.map(({ id }) => id)}::uuid[]) AND asset.deleted_at IS NOT NULL
    ), answers AS (
      UPDATE webhook_attempts SET response_body = NULL WHERE delivery_id IN (SELECT id FROM orphans WHERE NOT is_spent)
    )
    DELETE FROM webhook_deliveries WHERE id IN (SELECT id FROM orphans WHERE is_spent)`;
}

/** True if a job had this key until its file was deleted. Needs no lock. */
export async function isErasedJobKey(database: Queryable, userId: string, key: string): Promise<boolean> {
  const idempotencyKey = { startsWith: `erased:${hash('sha256', key)}:` };
  return (await database.separationJob.count({ where: { userId, idempotencyKey } })) > 0;
}
