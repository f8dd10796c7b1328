import { z } from 'zod';
import type { ApiKey } from '#platform';
import { pageSchema } from '../http/pagination.ts';
import { timestamp, userText } from '../http/parameters.ts';

export const createApiKeySchema = z
  .strictObject({ name: userText(100).default('API key').describe('To tell your keys apart.') })
  .meta({ id: 'CreateApiKey' });

export const apiKeySchema = z
  .object({
    id: z.uuid(),
    name: z.string(),
    hint: z.string().describe("The key's prefix and last four characters."),
    created_at: timestamp(),
    last_used_at: timestamp().nullable().describe('To within a minute.'),
  })
  .meta({ id: 'ApiKey' });

export const newApiKeySchema = apiKeySchema
  .extend({ key: z.string().describe('Shown only in this answer. Send it as `Authorization: Bearer <key>`.') })
  .meta({ id: 'NewApiKey' });

export const apiKeyPageSchema = pageSchema(apiKeySchema);

export type CreateApiKeyDto = z.infer<typeof createApiKeySchema>;
export type ApiKeyDto = z.infer<typeof apiKeySchema>;
export type NewApiKeyDto = z.infer<typeof newApiKeySchema>;

export function presentApiKey({ id, name, hint, createdAt, lastUsedAt }: ApiKey): ApiKeyDto {
  return { id, name, hint, created_at: createdAt.toISOString(), last_used_at: lastUsedAt?.toISOString() ?? null };
}
