import { z } from 'zod';
import { commaSeparated, positiveInteger } from '#platform';

const secondsSchema = z
  .string()
  .regex(/^\d{1,6}$/, 'must list whole seconds, such as 5,30,120')
  .transform(Number);

export const webhooksConfigShape = {
  WEBHOOK_RETRY_SECONDS: commaSeparated(secondsSchema)
    .prefault('5,30,120,600,1800,3600,7200,14400,28800,36000')
    .describe('Comma-separated waits between the attempts at a webhook delivery.'),
  WEBHOOK_LOG_DAYS: positiveInteger().default(30).describe('How long finished webhook deliveries stay in the log.'),
};
