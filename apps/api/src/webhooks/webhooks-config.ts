import { z } from 'zod';
import { commaSeparated, positiveInteger } from '#platform';
import { isStrongSecret, type ProductionFault } from '../security/production-rules.ts';

const secondsSchema = z
  .string()
  .regex(/^\d{1,6}$/, 'must list whole seconds, such as 5,30,120')
  .transform(Number);

export const webhooksConfigShape = {
  WEBHOOK_RETRY_SECONDS: commaSeparated(secondsSchema)
    .prefault('5,30,120,600,1800,3600,7200,14400,28800,36000')
    .describe('Comma-separated waits between the attempts at a webhook delivery.'),
  WEBHOOK_LOG_DAYS: positiveInteger().default(30).describe('How long finished webhook deliveries stay in the log.'),
  WEBHOOK_ENCRYPTION_SECRET: z
    .string()
    .optional()
    .describe(
      'Encrypts webhook secrets in the database: 32 random characters or more. By default `SESSION_SECRET` does.',
    ),
  WEBHOOK_ENCRYPTION_EXTRA_SECRETS: commaSeparated(z.string())
    .default([])
    .describe('Comma-separated. What these encrypted is read too, and encrypted again under the current one.'),
  WEBHOOK_ENCRYPTION_DELAY_SECONDS: z.coerce
    .number()
    .int()
    .min(0)
    .max(86_400)
    .default(0)
    .describe('How long a new API process waits before it does that. Set it to outlast a rolling upgrade.'),
  WEBHOOK_ENCRYPTION: z
    .enum(['on', 'off'])
    .default('on')
    .describe('`off` decrypts the stored secrets, for a return to 1.0.0.'),
};

type WebhooksConfig = z.output<z.ZodObject<typeof webhooksConfigShape>>;

export function* webhooksProductionRules(config: WebhooksConfig): Iterable<ProductionFault<WebhooksConfig>> {
  const secret = config.WEBHOOK_ENCRYPTION_SECRET;
  if (secret === undefined) return;
  // A comma would split it in two on the day that it is retired to the list.
  if (!isStrongSecret(secret) || secret.includes(',')) {
    yield ['WEBHOOK_ENCRYPTION_SECRET', 'must be 32 random characters or more, with no comma'];
  }
}
