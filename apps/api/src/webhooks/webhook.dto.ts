import { z } from 'zod';
import { JOB_EVENTS, type JobEvent } from '#domain';
import { WebhookDialect, type WebhookEndpoint } from '#platform';
import { pageSchema } from '../http/pagination.ts';
import { listOf, timestamp, userText } from '../http/parameters.ts';
import type { SecretCipher } from './secret-cipher.ts';
import { graceEnd, type SigningSecrets } from './signing-secrets.ts';

const DAY_SECONDS = 86_400;

export const createWebhookSchema = z
  .strictObject({
    url: z.string().describe('A public HTTPS address.'),
    events: listOf(JOB_EVENTS).prefault([...JOB_EVENTS]),
    description: userText(200).optional().describe('To tell your webhooks apart.'),
  })
  .meta({ id: 'CreateWebhook' });

export const rotateSecretSchema = z
  .strictObject({
    grace_seconds: z
      .int()
      .min(0)
      .max(7 * DAY_SECONDS)
      .default(DAY_SECONDS)
      .describe('How long the old secret signs too. Give 0 if it has leaked.'),
  })
  .meta({ id: 'RotateWebhookSecret' });

const graceEndSchema = timestamp().nullable().describe('Until when the secret before this one signs too.');

export const webhookSchema = z
  .object({
    id: z.uuid(),
    url: z.string(),
    events: z.array(z.enum(JOB_EVENTS)),
    description: z.string().nullable(),
    dialect: z.enum(WebhookDialect).describe('`stemsplit` if it was registered through that compatible API.'),
    created_at: timestamp(),
    previous_secret_expires_at: graceEndSchema,
    last_attempt_at: timestamp().nullable(),
    last_error: z.string().nullable().describe('Null if the last attempt succeeded.'),
    failure_count: z.int().describe('Failed attempts since the last success.'),
  })
  .meta({ id: 'Webhook' });

export const webhookWithSecretSchema = webhookSchema
  .extend({ secret: z.string().describe("Signs this webhook's deliveries. Shown only in this answer.") })
  .meta({ id: 'WebhookWithSecret' });

export const webhookPageSchema = pageSchema(webhookSchema);

export const accountSecretSchema = z
  .object({
    secret: z.string().describe("Signs deliveries to a job's own `webhook_url`."),
    previous_secret_expires_at: graceEndSchema,
  })
  .meta({ id: 'WebhookSecret' });

export type CreateWebhookDto = z.infer<typeof createWebhookSchema>;
export type RotateSecretDto = z.infer<typeof rotateSecretSchema>;
export type WebhookDto = z.infer<typeof webhookSchema>;
export type WebhookWithSecretDto = z.infer<typeof webhookWithSecretSchema>;
export type AccountSecretDto = z.infer<typeof accountSecretSchema>;

export function presentWebhook(endpoint: WebhookEndpoint): WebhookDto {
  return {
    id: endpoint.id,
    url: endpoint.url,
    events: endpoint.events as JobEvent[],
    description: endpoint.description,
    dialect: endpoint.dialect,
    created_at: endpoint.createdAt.toISOString(),
    previous_secret_expires_at: graceEnd(endpoint)?.toISOString() ?? null,
    last_attempt_at: endpoint.lastAttemptAt?.toISOString() ?? null,
    last_error: endpoint.lastError,
    failure_count: endpoint.failureCount,
  };
}

export function presentWebhookWithSecret(endpoint: WebhookEndpoint, cipher: SecretCipher): WebhookWithSecretDto {
  return { ...presentWebhook(endpoint), secret: cipher.open(endpoint) };
}

export function presentAccountSecret(secrets: SigningSecrets, cipher: SecretCipher): AccountSecretDto {
  return { secret: cipher.open(secrets), previous_secret_expires_at: graceEnd(secrets)?.toISOString() ?? null };
}
