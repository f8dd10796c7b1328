import type { SeparationOptions, SeparationPlan } from '#domain';
import type { Transaction } from '../database/database.ts';
import { executeTogether } from '../database/execute-together.ts';
import { Prisma } from '../database/generated/client.ts';
import { rowsOf } from '../database/rows-of.ts';
import { ledgerInsert } from '../ledger/ledger.ts';
import { jobPrefix } from '../storage/object-keys.ts';
import { taskInserts } from '../tasks/task-queue.ts';
import type { WebhookTarget } from '../webhooks/webhook-events.ts';

export interface NewJob {
  id: string;
  userId: string;
  assetId: string;
  options: SeparationOptions;
  plan: SeparationPlan;
  credits: number;
  /** The length that was priced, where that may not be the asset's. */
  selectedSeconds?: number;
  requestId: string;
  /** The API key whose spending cap it counts against. */
  keyId?: string | undefined;
  idempotencyKey?: string | undefined;
  retryOfId?: string | undefined;
  webhook?: WebhookTarget | undefined;
}

const JOB_COLUMNS = {
  id: 'uuid',
  userId: 'uuid',
  assetId: 'uuid',
  options: 'jsonb',
  plan: 'jsonb',
  credits: 'int',
  idempotencyKey: 'text',
  retryOfId: 'uuid',
  selectedSeconds: 'float8',
  webhook: 'jsonb',
  keyId: 'uuid',
};

/** Writes each job, its debit, its task and its wake-up message. One job for each user, whose account lock is held. */
export function bookJobs(transaction: Transaction, jobs: NewJob[]): Promise<void> {
  return executeTogether(transaction, [
    Prisma.sql`
      INSERT INTO separation_jobs (id, user_id, asset_id, options, plan, credits, idempotency_key, retry_of_id,
                                   selected_seconds, webhook_url, webhook_dialect, api_key_id)
      SELECT id, "userId", "assetId", options, plan, credits, "idempotencyKey", "retryOfId",
             "selectedSeconds", webhook ->> 'url', (webhook ->> 'dialect')::webhook_dialect, "keyId"
      FROM ${rowsOf(jobs, JOB_COLUMNS)}`,
    ledgerInsert(
      jobs.map(({ id, userId, credits }) => ({
        userId,
        kind: 'job_debit',
        amount: -credits,
        cause: `job:${id}:debit`,
        description: 'Separation',
        jobId: id,
      })),
    ),
    ...taskInserts(
      'separation',
      jobs.map(({ id, userId, requestId }) => ({ id, userId, requestId, storagePrefix: jobPrefix(id) })),
    ),
  ]);
}
