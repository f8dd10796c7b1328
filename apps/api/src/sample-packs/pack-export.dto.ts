import { z } from 'zod';
import { drumExportOptionsSchema, JOB_STATUSES } from '#domain';
import { downloadSchema } from '../outputs/output.dto.ts';

export const createPackExportSchema = drumExportOptionsSchema.extend({
  revision: z.int().optional().describe('Refuses with `edit_conflict` unless the pack is still at this revision.'),
});

const exportedFileSchema = z.object({
  name: z.string().describe('Its path inside the ZIP, such as `samples/kick-1.wav`.'),
  role: z.enum(['manifest', 'midi', 'sfz', 'rebuild', 'rebuild_in_song', 'sample', 'alternate']),
  cluster: z.int().nullable().describe('For a sample or an alternate.'),
  ...downloadSchema.shape,
});

export const packExportSchema = z
  .object({
    export_id: z.uuid(),
    pack_id: z.uuid(),
    revision: z.int().describe('The revision that it was made from.'),
    ...drumExportOptionsSchema.shape,
    status: z.enum(JOB_STATUSES),
    progress: z.int().min(0).max(100),
    zip: downloadSchema.nullable().describe('Null until the export completes.'),
    files: z.array(exportedFileSchema).describe('What is in the ZIP, singly, except the file of each hit.'),
    error: z.string().nullable(),
    error_code: z.string().nullable(),
  })
  .meta({ id: 'SamplePackExport' });

export type CreatePackExportDto = z.infer<typeof createPackExportSchema>;
export type ExportedFileDto = z.infer<typeof exportedFileSchema>;
export type PackExportDto = z.infer<typeof packExportSchema>;
