import { isDeepStrictEqual } from 'node:util';
import { notFound, type SeparationOptions, separationOptionsSchema, StemhouseError } from '#domain';
import {
  capLeftSql,
  type MediaAsset,
  Prisma,
  refundedTodaySql,
  rowsOf,
  storableText,
  type Transaction,
  webhookOf,
  type WebhookTarget,
} from '#platform';
import type { Caller } from '../auth/caller.ts';
import { isUuid } from '../http/parameters.ts';
import type { CreateJobDto } from './job.dto.ts';

/** A request for a job, whichever route it came by. */
export interface JobOrder {
  assetId: string;
  options: SeparationOptions;
  idempotencyKey?: string | undefined;
  retryOfId?: string;
  /** Hears of this job alone. */
  webhook?: WebhookTarget | undefined;
  /** Runs in the transaction that books the job, so that what it writes exists only with it. Not run for a repeat. */
  onBooked?: (transaction: Transaction, job: { id: string; assetId: string }) => Promise<void>;
}

export type PricedAsset = Pick<
  MediaAsset,
  | 'kind'
  | 'durationSeconds'
  | 'sampleRate'
  | 'channels'
  | 'audioTracks'
  | 'hasVideo'
  | 'errorMessage'
  | 'expiresAt'
  | 'purgedAt'
>;

export interface PlacedOrder {
  caller: Caller;
  order: JobOrder;
}

export interface OrderFacts {
  /** The job that already has this idempotency key. */
  earlierJobId: string | null;
  unfinishedJobs: number;
  fleetRevision: string | null;
  /** What the caller's API key may still spend. */
  capLeft: number | null;
  refundedSeconds: number;
  asset: PricedAsset | undefined;
}

export function orderOf({ asset_id, ...terms }: CreateJobDto): JobOrder {
  if (!isUuid(asset_id)) throw notFound('asset');
  return { assetId: asset_id.toLowerCase(), ...termsOf(terms) };
}

/** All of an order but its file. */
export function termsOf(terms: Omit<CreateJobDto, 'asset_id'>): Omit<JobOrder, 'assetId'> {
  const { config, description = config.description, webhook_url: url } = terms;
  if (description !== (config.description ?? description)) {
    throw new StemhouseError('invalid_request', 'description: It differs from config.description. Send one of them.');
  }
  return {
    options: storable({ ...config, description }),
    webhook: url === undefined ? undefined : { url, dialect: 'stemhouse' },
  };
}

/** Options as they will read back from Postgres. They can hold users' text, such as file names. */
function storable(options: SeparationOptions): SeparationOptions {
  const json = JSON.stringify(options, (_key, value: unknown) =>
    typeof value === 'string' ? storableText(value) : value,
  );
  return JSON.parse(json) as SeparationOptions;
}

/** All that deciding on these orders takes, in one round trip, because their accounts are locked meanwhile. */
export async function readOrderFacts(transaction: Transaction, orders: PlacedOrder[]): Promise<OrderFacts[]> {
  type Row = Omit<OrderFacts, 'asset'> & PricedAsset & { hasAsset: boolean };
  const given = rowsOf(
    orders.map(({ caller, order }, at) => ({ ...caller, ...order, at })),
    { at: 'int', userId: 'uuid', keyId: 'uuid', assetId: 'uuid', idempotencyKey: 'text' },
  );
  // Comparing the pair keeps the count on the user's own index, however long everyone else's backlog is.
  const rows = await transaction.$queryRaw<Row[]>`
    SELECT (SELECT id FROM separation_jobs
            WHERE user_id = "userId" AND idempotency_key = "idempotencyKey") AS "earlierJobId",
           (SELECT count(*)::int FROM separation_jobs
            WHERE user_id = "userId" AND (user_id, status) <= ("userId", 'processing')) AS "unfinishedJobs",
           (SELECT revision FROM fleet) AS "fleetRevision", ${capLeftSql(Prisma.sql`"keyId"`)} AS "capLeft",
           ${refundedTodaySql(Prisma.sql`"userId"`)} AS "refundedSeconds",
           asset.id IS NOT NULL AS "hasAsset", duration_seconds AS "durationSeconds", sample_rate AS "sampleRate",
           channels, kind, audio_tracks AS "audioTracks", has_video AS "hasVideo",
           error_message AS "errorMessage", expires_at AS "expiresAt", purged_at AS "purgedAt"
    FROM ${given} LEFT JOIN LATERAL (
      SELECT * FROM media_assets WHERE id = "assetId" AND user_id = "userId" AND deleted_at IS NULL LIMIT 1
    ) AS asset ON true
    ORDER BY at`;
  return rows.map((row) => ({ ...row, asset: row.hasAsset ? row : undefined }));
}

/** Returns the earlier job's id if this order is the same one again, and throws if only its key is. */
export async function confirmRepeat(transaction: Transaction, id: string, order: JobOrder): Promise<string> {
  const job = await transaction.separationJob.findUniqueOrThrow({ where: { id } });
  // The stored options go through today's schema too, so that a default added by a later release changes nothing.
  const sameOptions = isDeepStrictEqual(separationOptionsSchema.parse(job.options), order.options);
  const sameTerms = sameOptions && isDeepStrictEqual(webhookOf(job), order.webhook);
  if (job.assetId === order.assetId && job.retryOfId === (order.retryOfId ?? null) && sameTerms) return id;
  throw idempotencyConflict();
}

export function idempotencyConflict(): StemhouseError {
  return new StemhouseError('idempotency_conflict', 'This Idempotency-Key was used before with a different request.');
}
