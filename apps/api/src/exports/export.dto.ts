import { z } from 'zod';
import {
  exportOptionsSchema,
  JOB_STATUSES,
  MAX_EXPORT_TRACKS,
  statedDetailsSchema,
  stemNameSchema,
  trackDetailsSchema,
} from '#domain';
import { ExportTrackStatus } from '#platform';
import { pageSchema } from '../http/pagination.ts';
import { timestamp } from '../http/parameters.ts';
import { downloadSchema } from '../outputs/output.dto.ts';

const id = (description: string): z.ZodOptional<z.ZodString> =>
  z.string().toLowerCase().optional().describe(description);

const trackRequestSchema = z
  .strictObject({
    asset_id: id('A library item: audio, video, a zipped MP3+G or a BIN.'),
    job_id: id('In place of `asset_id`: a completed job, with `stem`. A stem is never separated again.'),
    stem: stemNameSchema.optional(),
    graphics_asset_id: id('An uploaded `.cdg`, for a source that has no graphics of its own.'),
    lyrics_asset_id: id('Uploaded LRC or UltraStar lyrics. They are drawn in place of any graphics.'),
    details: statedDetailsSchema.optional().describe('These win over the input mask and the tags.'),
  })
  .refine(
    ({ asset_id, job_id, stem }) =>
      asset_id === undefined ? job_id !== undefined && stem !== undefined : (job_id ?? stem) === undefined,
    'Give asset_id, or job_id and stem',
  );

export const exportRequestSchema = z.strictObject({
  tracks: z.array(trackRequestSchema).min(1).max(MAX_EXPORT_TRACKS),
  options: exportOptionsSchema.prefault({}),
  existing_index: z
    .base64()
    .optional()
    .describe('The bytes of an index file of the kind that `options.index` names, in base64. It is continued.'),
  max_credits: z
    .int()
    .min(0)
    .optional()
    .describe('Refuse the export if it would cost more, such as more than its preview.'),
});

const plannedTrackFields = {
  source_name: z.string(),
  index: z.string().describe('Its number, with the padding.'),
  files: z.array(z.string()).describe('Its paths in the ZIP.'),
  details: trackDetailsSchema,
  warnings: z.array(z.string()),
};

export const exportPreviewSchema = z
  .object({
    tracks: z.array(
      z.object({
        ...plannedTrackFields,
        credits: z.int().describe('The price of the job that removes its vocals, if it needs one.'),
      }),
    ),
    credits: z.int(),
    balance: z.int(),
  })
  .meta({ id: 'ExportPreview' });

const summaryFields = {
  export_id: z.uuid(),
  status: z.enum(JOB_STATUSES).describe('`completed` if at least one track was exported.'),
  progress: z.int().describe('From 0 to 100, for the conversion that follows any separations.'),
  options: exportOptionsSchema,
  counts: z
    .object({ separating: z.int(), pending: z.int(), exported: z.int(), failed: z.int() })
    .describe('How many of its tracks have each status.'),
  credits: z.int().describe('What its jobs have cost so far, less refunds.'),
  error: z.string().nullable(),
  error_code: z.string().nullable(),
  created_at: timestamp(),
  finished_at: timestamp().nullable(),
  expires_at: timestamp().nullable().describe('When the ZIP is removed.'),
  expired: z.boolean(),
};

const exportSummarySchema = z.object(summaryFields).meta({ id: 'ExportSummary' });

export const exportPageSchema = pageSchema(exportSummarySchema);

export const exportSchema = z
  .object({
    ...summaryFields,
    tracks: z.array(
      z.object({
        ...plannedTrackFields,
        status: z.enum(ExportTrackStatus),
        asset_id: z.uuid(),
        job_id: z.uuid().nullable().describe('The job that gives its stem or removes its vocals.'),
        graphics: z
          .enum(['source', 'lyrics', 'title-card', 'video'])
          .nullable()
          .describe('What the exported track shows.'),
        error: z.string().nullable(),
        error_code: z.string().nullable(),
      }),
    ),
    download: downloadSchema.nullable().describe('Null until the export completes, and once it has expired.'),
  })
  .meta({ id: 'Export' });

export type TrackRequest = z.infer<typeof trackRequestSchema>;
export type ExportRequestDto = z.infer<typeof exportRequestSchema>;
export type ExportPreviewDto = z.infer<typeof exportPreviewSchema>;
export type ExportSummaryDto = z.infer<typeof exportSummarySchema>;
export type ExportDto = z.infer<typeof exportSchema>;
