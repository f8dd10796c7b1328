import { z } from 'zod';
import { EXPORT_FORMATS, JOB_STATUSES } from '#domain';
import { timestamp } from '../../http/parameters.ts';
import { userRefSchema } from '../admin.dto.ts';

const workSchema = z.object({
  user: userRefSchema,
  status: z.enum(JOB_STATUSES),
  error_code: z.string().nullable(),
  compute_seconds: z.number().describe('On media workers, of every attempt that has ended. A separation is a job.'),
  storage_bytes: z.int(),
  created_at: timestamp(),
  expired: z.boolean(),
  deleted: z.boolean(),
});

export const adminPackSchema = z
  .object({ pack_id: z.uuid(), asset_id: z.uuid(), filename: z.string(), ...workSchema.shape })
  .describe("Its compute and storage include its exports'.")
  .meta({ id: 'AdminSamplePack' });

export const adminExportSchema = z
  .object({
    export_id: z.uuid(),
    format: z.enum(EXPORT_FORMATS).nullable().describe('Null once it is deleted.'),
    track_count: z.int(),
    ...workSchema.shape,
  })
  .meta({ id: 'AdminExport' });

export type WorkDto = z.infer<typeof workSchema>;
export type AdminPackDto = z.infer<typeof adminPackSchema>;
export type AdminExportDto = z.infer<typeof adminExportSchema>;
