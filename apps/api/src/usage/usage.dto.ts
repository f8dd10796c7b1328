import { z } from 'zod';

export const usageSchema = z
  .object({
    storage_bytes: z.int().describe('What counts against the quota: the sum of `storage`. Stems and mixes do not.'),
    storage_limit_bytes: z.int().describe("The plan's quota. Over it you keep all that you have, and can add nothing."),
    storage: z.object({
      originals_bytes: z.int(),
      uploads_bytes: z.int().describe('Unfinished uploads, at the size that was announced.'),
      packs_bytes: z.int().describe('Sample packs, with their exports.'),
      exports_bytes: z.int(),
    }),
  })
  .meta({ id: 'Usage' });

export type UsageDto = z.infer<typeof usageSchema>;
