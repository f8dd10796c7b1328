import { z } from 'zod';
import { WEBHOOK_EVENTS, type WebhookEvent } from '#domain';
import { type WebhookAttempt, type WebhookDelivery, WebhookDeliveryStatus } from '#platform';
import { pageQuerySchema, pageSchema } from '../http/pagination.ts';
import { timestamp } from '../http/parameters.ts';

const attemptSchema = z
  .object({
    started_at: timestamp(),
    duration_ms: z.int(),
    response_status: z.int().nullable().describe('Null if no answer came.'),
    response_body: z.string().nullable().describe('The first 1,024 bytes.'),
    error: z.string().nullable().describe('Null for a success.'),
  })
  .meta({ id: 'WebhookAttempt' });

export const deliverySchema = z
  .object({
    id: z.uuid(),
    event: z.enum(WEBHOOK_EVENTS),
    event_id: z.uuid().describe('The same in every attempt, and for every receiver.'),
    webhook_id: z.uuid().nullable().describe("Null for a job's own `webhook_url`."),
    job_id: z.uuid().nullable().describe('Null for a test.'),
    url: z.string(),
    status: z.enum(WebhookDeliveryStatus),
    created_at: timestamp(),
    next_attempt_at: timestamp().nullable().describe('Null when none is planned, and during an attempt.'),
    attempts: z.array(attemptSchema).describe('Newest first.'),
  })
  .meta({ id: 'WebhookDelivery' });

export const deliveryPageSchema = pageSchema(deliverySchema);

export const deliveriesQuerySchema = pageQuerySchema.extend({
  webhook_id: z.guid().optional(),
  job_id: z.guid().optional(),
  status: z.enum(WebhookDeliveryStatus).optional(),
});

export type DeliveryDto = z.infer<typeof deliverySchema>;
export type DeliveriesQuery = z.infer<typeof deliveriesQuerySchema>;
export type LoggedDelivery = WebhookDelivery & { attempts: WebhookAttempt[] };

export const WITH_ATTEMPTS = { attempts: { orderBy: { id: 'desc' } } } as const;

export function presentDelivery(delivery: LoggedDelivery): DeliveryDto {
  return {
    id: delivery.id,
    event: delivery.event as WebhookEvent,
    event_id: delivery.eventId,
    webhook_id: delivery.endpointId,
    job_id: delivery.jobId,
    url: delivery.url,
    status: delivery.status,
    created_at: delivery.createdAt.toISOString(),
    next_attempt_at: delivery.leaseId ? null : (delivery.dueAt?.toISOString() ?? null),
    attempts: delivery.attempts.map((attempt) => ({
      started_at: attempt.startedAt.toISOString(),
      duration_ms: attempt.durationMs,
      response_status: attempt.responseStatus,
      response_body: attempt.responseBody,
      error: attempt.error,
    })),
  };
}
