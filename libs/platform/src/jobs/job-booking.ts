import type { SeparationOptions, SeparationPlan } from '#domain';
import type { Transaction } from '../database/database.ts';
import { executeTogether } from '../database/execute-together.ts';
import { Prisma } from '../database/generated/client.ts';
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

/** Writes the job, its debit, its task and its wake-up message. The caller holds the account lock. */
export function bookJob(transaction: Transaction, job: NewJob): Promise<void> {
  const { id, userId, credits, requestId } = job;
  return executeTogether(transaction, [
    Prisma.sql`
      INSERT INTO separation_jobs (id, user_id, asset_id, options, plan, credits, idempotency_key, retry_of_id,
                                   selected_seconds, webhook_url, webhook_dialect, api_key_id)
      VALUES (${id}::uuid, ${userId}::uuid, ${job.assetId}::uuid, ${JSON.stringify(job.options)}::jsonb,
              ${JSON.stringify(job.plan)}::jsonb, ${credits},
              ${job.idempotencyKey ?? null}, ${job.retryOfId ?? null}::uuid,
              ${job.selectedSeconds ?? null}, ${job.webhook?.url ?? null}, ${job.webhook?.dialect ?? null}::webhook_dialect,
              ${job.keyId ?? null}::uuid)`,
    ledgerInsert({
      userId,
      kind: 'job_debit',
      amount: -credits,
      cause: `job:${id}:debit`,
      description: 'Separation',
      jobId: id,
    }),
    ...taskInserts({ id, kind: 'separation', userId, requestId, storagePrefix: jobPrefix(id) }),
  ]);
}
