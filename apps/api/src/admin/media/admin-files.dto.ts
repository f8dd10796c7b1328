import { z } from 'zod';
import { AssetKind, AssetStatus } from '#platform';
import { timestamp } from '../../http/parameters.ts';
import { userRefSchema } from '../admin.dto.ts';

export const adminFileSchema = z
  .object({
    asset_id: z.uuid(),
    user: userRefSchema,
    filename: z.string(),
    kind: z.enum(AssetKind),
    status: z.enum(AssetStatus),
    size_bytes: z.int(),
    duration_seconds: z.number().nullable(),
    job_count: z.int(),
    pack_count: z.int(),
    created_at: timestamp(),
    expired: z.boolean().describe('The original is gone. What was made from it may not be.'),
  })
  .meta({ id: 'AdminFile' });

export const takedownResultSchema = z
  .object({
    user_id: z.uuid(),
    removed: z
      .object({ jobs: z.int(), sample_packs: z.int(), exports: z.int() })
      .nullable()
      .describe('What went with the file. Null if it had been deleted already.'),
  })
  .meta({ id: 'TakedownResult' });

export type AdminFileDto = z.infer<typeof adminFileSchema>;
export type TakedownResultDto = z.infer<typeof takedownResultSchema>;
