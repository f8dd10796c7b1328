import { type Plan, StemhouseError } from '#domain';
import { limitsOf, type PlatformConfig } from '../config/platform-config.ts';
import type { Queryable, Transaction } from '../database/database.ts';
import { Prisma } from '../database/generated/client.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { attemptPrefix } from '../storage/object-keys.ts';
import type { Lease } from '../tasks/task-leases.ts';
import { TASK_LIFECYCLES } from '../tasks/task-lifecycles.ts';

export type StorageKind = 'originals' | 'uploads' | 'packs' | 'exports' | 'videos';

export interface StorageUsage {
  plan: Plan;
  bytes: Record<StorageKind, number>;
  totalBytes: number;
  limitBytes: number;
  /** When something next expires. */
  nextExpiry: Date | null;
}

export interface StorageClaim {
  userId: string;
  sizeBytes: number;
  /** The upload whose bytes these are, if they are counted already. */
  replaces?: string | undefined;
}

/** Deleting makes room at any moment, so nobody is told to wait for longer. */
const LONGEST_RETRY_SECONDS = 3600;

/**
 * All that counts against quotas, as rows of `user_id`, `id`, `kind`, `bytes` and `expires_at`. It is added up when it
 * is needed, so there is no counter to drift. Stems are left out: credits pay for their length. They do not
 * pay for a picture, which a video repeats for each stem.
 */
export const STORAGE_HOLDINGS = Prisma.sql`(
  SELECT user_id, id, 'originals' AS kind, size_bytes AS bytes, expires_at FROM media_assets
  WHERE purged_at IS NULL AND expires_at > now()
  UNION ALL
  SELECT user_id, id, 'uploads', size_bytes, expires_at FROM uploads WHERE status = 'open'
  UNION ALL
  SELECT user_id, id, 'uploads', size_bytes, expires_at FROM upload_tickets WHERE asset_id IS NULL AND size_bytes > 0
  UNION ALL
  SELECT user_id, id, 'packs',
         (SELECT sum(size::bigint) FROM jsonb_path_query(audio, '$.*.sizeBytes') AS size)::bigint
           + (SELECT COALESCE(sum(size::bigint), 0) FROM pack_exports, jsonb_path_query(files, '$[*].sizeBytes') AS size
              WHERE pack_id = sample_packs.id)::bigint,
         expires_at
  FROM sample_packs WHERE purged_at IS NULL AND expires_at > now()
  UNION ALL
  SELECT user_id, id, 'exports', size_bytes, expires_at FROM exports WHERE purged_at IS NULL AND expires_at > now()
  UNION ALL
  SELECT user_id, id, 'videos', size_bytes, expires_at FROM separation_jobs AS job, LATERAL (
    SELECT size_bytes FROM extra_files WHERE job_id = job.id
    UNION ALL SELECT size_bytes FROM mixes WHERE job_id = job.id AND format LIKE '%mp4'
  ) AS video WHERE purged_at IS NULL AND expires_at > now()
) AS holdings`;

export async function readStorageUsage(
  database: Queryable,
  userId: string,
  config: PlatformConfig,
  leftOutId?: string,
): Promise<StorageUsage> {
  type Row = Record<StorageKind, number> & Pick<StorageUsage, 'plan' | 'nextExpiry'>;
  const [{ plan, nextExpiry, ...bytes }] = await database.$queryRaw<[Row]>`
    SELECT (SELECT plan::text FROM users WHERE id = ${userId}::uuid) AS plan, min(expires_at) AS "nextExpiry",
           COALESCE(sum(bytes) FILTER (WHERE kind = 'originals'), 0)::float AS originals,
           COALESCE(sum(bytes) FILTER (WHERE kind = 'uploads'), 0)::float AS uploads,
           COALESCE(sum(bytes) FILTER (WHERE kind = 'packs'), 0)::float AS packs,
           COALESCE(sum(bytes) FILTER (WHERE kind = 'exports'), 0)::float AS exports,
           COALESCE(sum(bytes) FILTER (WHERE kind = 'videos'), 0)::float AS videos
    FROM ${STORAGE_HOLDINGS} WHERE user_id = ${userId}::uuid AND id IS DISTINCT FROM ${leftOutId ?? null}::uuid`;
  const totalBytes = bytes.originals + bytes.uploads + bytes.packs + bytes.exports + bytes.videos;
  return { plan, bytes, totalBytes, limitBytes: limitsOf(plan, config).maxStorageBytes, nextExpiry };
}

/** Binding only under the account lock, in the transaction that records the bytes. Anywhere else it is an early answer. */
export async function assertStorageRoom(
  database: Queryable,
  { userId, sizeBytes, replaces }: StorageClaim,
  config: PlatformConfig,
): Promise<void> {
  assertFits(await readStorageUsage(database, userId, config, replaces), sizeBytes);
}

/** A size of 0 stands for one that is not known yet, and needs some room. */
export function assertFits(usage: StorageUsage, sizeBytes: number): void {
  if (!fits(usage, sizeBytes)) throw noRoom(usage, sizeBytes);
}

/** The size of a pack, an export or an MP4 mix is known only once it is made. One that does not fit fails, and is removed. */
export async function publishWithinQuota(
  transaction: Transaction,
  { id, kind, userId, storagePrefix, attempt }: Lease,
  { objects, config }: { objects: ({ sizeBytes: number } | null | undefined)[]; config: PlatformConfig },
  publish: () => Promise<void>,
): Promise<void> {
  const sizeBytes = objects.reduce((sum, object) => sum + (object?.sizeBytes ?? 0), 0);
  const usage = await readStorageUsage(transaction, userId, config);
  if (sizeBytes === 0 || fits(usage, sizeBytes)) return publish();
  await TASK_LIFECYCLES[kind].failed(transaction, id, noRoom(usage, sizeBytes));
  if (storagePrefix) await addToOutbox(transaction, 'purge', { prefix: attemptPrefix(storagePrefix, attempt) });
}

function fits({ totalBytes, limitBytes }: StorageUsage, sizeBytes: number): boolean {
  return totalBytes + Math.max(sizeBytes, 1) <= limitBytes;
}

function noRoom({ plan, bytes, totalBytes, limitBytes, nextExpiry }: StorageUsage, sizeBytes: number): StemhouseError {
  const unfinished = bytes.uploads > 0 ? `, ${inWords(bytes.uploads)} of it for unfinished uploads` : '';
  const needed = sizeBytes > 0 ? ` This needs at least ${inWords(sizeBytes)}.` : '';
  const message =
    `The ${plan} plan stores ${inWords(limitBytes)}, and you use ${inWords(totalBytes)}${unfinished}.${needed} ` +
    'Delete files, sample packs or exports to make room.';
  const untilExpirySeconds = Math.ceil(((nextExpiry?.getTime() ?? Infinity) - Date.now()) / 1000);
  const retryAfterSeconds = Math.max(1, Math.min(untilExpirySeconds, LONGEST_RETRY_SECONDS));
  return new StemhouseError('storage_quota_exceeded', message, { retryAfterSeconds });
}

function inWords(bytes: number): string {
  const [unit, size] = bytes >= 2 ** 30 ? ['GB', 2 ** 30] : bytes >= 2 ** 20 ? ['MB', 2 ** 20] : ['kB', 2 ** 10];
  return `${Number((bytes / size).toFixed(2))} ${unit}`;
}
