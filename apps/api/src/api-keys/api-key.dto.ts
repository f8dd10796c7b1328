import { z } from 'zod';
import type { ApiKey } from '#platform';
import { pageSchema } from '../http/pagination.ts';
import { timestamp, userText } from '../http/parameters.ts';

const spendingCap = (): z.ZodNullable<z.ZodInt> =>
  z.int().min(0).max(1_000_000_000).nullable().describe('The most that `credits_spent` may reach. Null for no cap.');

export const createApiKeySchema = z
  .strictObject({
    name: userText(100).default('API key').describe('To tell your keys apart.'),
    spending_cap: spendingCap().optional(),
  })
  .meta({ id: 'CreateApiKey' });

export const updateApiKeySchema = z.strictObject({ spending_cap: spendingCap() }).meta({ id: 'UpdateApiKey' });

export const apiKeySchema = z
  .object({
    id: z.uuid(),
    name: z.string(),
    hint: z.string().describe("The key's prefix and last four characters."),
    spending_cap: spendingCap(),
    credits_spent: z.int().describe('What the jobs ordered with this key have cost, less their refunds.'),
    created_at: timestamp(),
    last_used_at: timestamp().nullable().describe('To within a minute.'),
  })
  .meta({ id: 'ApiKey' });

export const newApiKeySchema = apiKeySchema
  .extend({ key: z.string().describe('Shown only in this answer. Send it as `Authorization: Bearer <key>`.') })
  .meta({ id: 'NewApiKey' });

export const apiKeyPageSchema = pageSchema(apiKeySchema);

export type CreateApiKeyDto = z.infer<typeof createApiKeySchema>;
export type UpdateApiKeyDto = z.infer<typeof updateApiKeySchema>;
export type ApiKeyDto = z.infer<typeof apiKeySchema>;
export type NewApiKeyDto = z.infer<typeof newApiKeySchema>;

export function presentApiKey(
  { id, name, hint, spendingCap, createdAt, lastUsedAt }: ApiKey,
  creditsSpent = 0,
): ApiKeyDto {
  return {
    id,
    name,
    hint,
    spending_cap: spendingCap,
    credits_spent: creditsSpent,
    created_at: createdAt.toISOString(),
    last_used_at: lastUsedAt?.toISOString() ?? null,
  };
}
