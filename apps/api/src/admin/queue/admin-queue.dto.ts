import { z } from 'zod';
import { QUEUE_NAMES } from '#domain';
import { timestamp } from '../../http/parameters.ts';
import { reasonSchema } from '../admin.dto.ts';

const queueName = z.enum(QUEUE_NAMES);

export const queueOverviewSchema = z
  .object({
    queues: z.array(
      z.object({
        name: queueName,
        postgres: z.object({ waiting: z.int(), running: z.int(), oldest_wait_seconds: z.number() }),
        sqs: z
          .object({ visible: z.int(), in_flight: z.int(), dead_letters: z.int() })
          .nullable()
          .describe('Approximate. Null while SQS is not answering.'),
      }),
    ),
    workers: z.array(
      z.object({
        id: z.string(),
        queues: z.array(queueName),
        provider: z.string().nullable().describe('Null for a worker that runs no model.'),
        models: z.array(z.string()),
        running: z.array(z.object({ id: z.uuid(), kind: z.string(), started_at: timestamp() })),
        started_at: timestamp(),
        seen_at: timestamp(),
      }),
    ),
    outbox_due: z.int().describe('Messages and deletions that are due or being retried.'),
  })
  .meta({ id: 'QueueOverview' });

export const deadLettersQuerySchema = z.object({ queue: queueName });

export const deadLettersSchema = z
  .object({
    items: z.array(z.object({ body: z.string(), task_id: z.uuid().nullable().describe('Null if it is not ours.') })),
  })
  .meta({ id: 'DeadLetters' });

export const redriveSchema = z.strictObject({ queue: queueName, reason: reasonSchema.optional() });

export const redriveResultSchema = z
  .object({ moved: z.int(), discarded: z.int().describe('Messages that are not ours, which would only come back.') })
  .meta({ id: 'RedriveResult' });

export type QueueOverviewDto = z.infer<typeof queueOverviewSchema>;
export type DeadLettersQuery = z.infer<typeof deadLettersQuerySchema>;
export type DeadLettersDto = z.infer<typeof deadLettersSchema>;
export type RedriveDto = z.infer<typeof redriveSchema>;
export type RedriveResultDto = z.infer<typeof redriveResultSchema>;
