import { z } from 'zod';

export const usageSchema = z
  .object({
    storage_bytes: z
      .int()
      .describe('What counts against the quota: the sum of `storage`. Stems and audio mixes do not.'),
    storage_limit_bytes: z.int().describe("The plan's quota. Over it you keep all that you have, and can add nothing."),
    storage: z.object({
      originals_bytes: z.int(),
      uploads_bytes: z.int().describe('Unfinished uploads, at the size that was announced.'),
      packs_bytes: z.int().describe('Sample packs, with their exports.'),
      exports_bytes: z.int(),
      videos_bytes: z.int().describe("MP4 files: jobs' videos and stem files, and mixes in those formats."),
    }),
    media_seconds: z.int().describe("Today's worker time on exports, mixes and sample packs."),
    media_limit_seconds: z.int().describe('From here on, new ones are refused with `media_allowance_used`.'),
    check_seconds: z.int().describe("Today's worker time on checking uploads."),
    check_limit_seconds: z.int().describe('From here on, new uploads are refused with `media_allowance_used`.'),
    refunded_seconds: z
      .int()
      .describe("Today's worker time on jobs that were then cancelled, or failed for their file or options."),
    refunded_limit_seconds: z.int().describe('From here on, new jobs are refused with `refund_allowance_used`.'),
    allowances_reset_at: z.iso.datetime().describe('When all three start again from zero: the next 00:00 UTC.'),
  })
  .meta({ id: 'Usage' });

export type UsageDto = z.infer<typeof usageSchema>;
