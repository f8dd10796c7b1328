// Callers hold the owner's account lock.
import { v7 as uuidV7 } from 'uuid';
import type { JobEvent, WebhookEvent } from '#domain';
import type { Transaction } from '../database/database.ts';
import type { SeparationJob, WebhookDelivery, WebhookDialect } from '../database/generated/client.ts';

/** Where to send events, and in which form. */
export interface WebhookTarget {
  url: string;
  dialect: WebhookDialect;
}

/** Adds one delivery for each target, under one event id. A target with an id is a registered endpoint. */
export function queueWebhookEvent(
  transaction: Transaction,
  event: { userId: string; event: WebhookEvent; jobId: string | null },
  targets: (WebhookTarget & { id?: string })[],
): Promise<WebhookDelivery[]> {
  const eventId = uuidV7();
  return transaction.webhookDelivery.createManyAndReturn({
    data: targets.map(({ id, url, dialect }) => ({
      ...event,
      eventId,
      endpointId: id,
      url,
      dialect,
      receiver: id ?? new URL(url).origin,
      dueAt: new Date(),
      retryStep: event.jobId ? 0 : null,
    })),
  });
}

export function webhookOf(job: Pick<SeparationJob, 'webhookUrl' | 'webhookDialect'>): WebhookTarget | undefined {
  return job.webhookUrl && job.webhookDialect ? { url: job.webhookUrl, dialect: job.webhookDialect } : undefined;
}

export async function queueJobWebhooks(transaction: Transaction, job: SeparationJob): Promise<void> {
  const { id, userId } = job;
  const event = `job.${job.status}` as JobEvent;
  const endpoints = await transaction.webhookEndpoint.findMany({ where: { userId, events: { has: event } } });
  const own = webhookOf(job);
  const targets = own ? [own, ...endpoints] : endpoints;
  if (targets.length > 0) await queueWebhookEvent(transaction, { userId, event, jobId: id }, targets);
}

export async function eraseWebhooks(transaction: Transaction, userId: string): Promise<void> {
  await transaction.webhookEndpoint.deleteMany({ where: { userId } });
  await transaction.webhookDelivery.deleteMany({ where: { userId } });
  await transaction.webhookAccountSecret.deleteMany({ where: { userId } });
  await transaction.separationJob.updateMany({
    where: { userId, webhookUrl: { not: null } },
    data: { webhookUrl: null, webhookDialect: null },
  });
}
