import type { Transaction } from '../database/database.ts';
import type { SeparationJob } from '../database/generated/client.ts';
import { continueExportsAfterJob } from '../exports/export-separations.ts';
import { continuePackAfterJob } from '../sample-packs/pack-analyses.ts';
import { queueJobWebhooks } from '../webhooks/webhook-events.ts';

/** What waits for a job to complete, fail or be cancelled. Each runs in the transaction that ends the job. */
const FOLLOWERS: ((transaction: Transaction, job: SeparationJob) => Promise<void>)[] = [
  continuePackAfterJob,
  continueExportsAfterJob,
  queueJobWebhooks,
];

export async function announceJobEnd(transaction: Transaction, job: SeparationJob): Promise<void> {
  for (const follow of FOLLOWERS) await follow(transaction, job);
}
