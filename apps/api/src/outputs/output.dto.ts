import { z } from 'zod';
import { JOB_STATUSES, MIX_FORMATS, mixGainsSchema } from '#domain';
import { timestamp } from '../http/parameters.ts';

const linkFields = {
  url: z.url().describe('Needs no credentials and accepts range requests.'),
  expires_at: timestamp().describe('When the link stops working. Ask again for a fresh one.'),
  size_bytes: z.int(),
};

export const downloadSchema = z.object({ ...linkFields, filename: z.string() }).meta({ id: 'Download' });

const previewTrackSchema = z
  .object({
    name: z.string(),
    ...linkFields,
    peaks: z.array(z.number()).describe('The waveform: peak levels from 0 to 1, evenly spaced over the whole length.'),
  })
  .meta({ id: 'PreviewTrack' });

export const previewQuerySchema = z.object({
  partial: z
    .stringbool({ error: 'must be true or false' })
    .meta({ type: 'boolean' })
    .optional()
    .describe('`true` for what can be played so far. Ask again every second or so until the answer is `complete`.'),
});

export const previewSchema = z
  .object({
    duration_seconds: z.number(),
    tracks: z.array(previewTrackSchema).describe('One constant-bitrate MP3 for each stem.'),
    original: previewTrackSchema.nullable().describe('The input, encoded the same way, for comparison.'),
    complete: z.boolean().optional().describe('With `partial`: whether the job has completed, and this is all of it.'),
    ready_seconds: z
      .number()
      .optional()
      .describe(
        'With `partial`: how much of the song each track holds, from its start. It never falls. ' +
          'While it is 0 there are no tracks. Peaks may run ahead of it, and are 0 where the job has yet to get.',
      ),
    limit_seconds: z
      .number()
      .optional()
      .describe('With `partial`: the most that can be ready before the job completes, which is half of it or less.'),
    stem_names: z.array(z.string()).optional().describe('With `partial`: the names that the tracks have or will have.'),
  })
  .meta({ id: 'Preview' });

const namedDownloadSchema = z.object({ name: z.string(), ...downloadSchema.shape });

export const downloadsSchema = z
  .object({
    tracks: z.array(namedDownloadSchema),
    extras: z
      .array(namedDownloadSchema)
      .describe('Such as `vocals.mp4` for each stem with `config.video`, and `stem.mp4` with `config.stem_file`.'),
    zip: downloadSchema.describe('All the tracks in one archive.'),
  })
  .meta({ id: 'Downloads' });

export const createMixSchema = z.strictObject({
  gains: mixGainsSchema.optional().describe(`${mixGainsSchema.description} Required, except for \`stem.mp4\`.`),
  format: z
    .enum(MIX_FORMATS)
    .optional()
    .describe(
      "By default, the job's. `mp4` is the original's picture with the mix as its sound. " +
        '`stem.mp4` is the song and its four stems, as they are, for Traktor and Mixxx.',
    ),
});

export const mixSchema = z
  .object({
    mix_id: z.uuid(),
    job_id: z.uuid(),
    status: z.enum(JOB_STATUSES),
    gains: mixGainsSchema,
    format: z.enum(MIX_FORMATS),
    download: downloadSchema.nullable().describe('Null until the mix completes.'),
    error: z.string().nullable(),
    error_code: z.string().nullable(),
  })
  .meta({ id: 'Mix' });

export type DownloadDto = z.infer<typeof downloadSchema>;
export type PreviewTrackDto = z.infer<typeof previewTrackSchema>;
export type PreviewQuery = z.infer<typeof previewQuerySchema>;
export type PreviewDto = z.infer<typeof previewSchema>;
export type DownloadsDto = z.infer<typeof downloadsSchema>;
export type CreateMixDto = z.infer<typeof createMixSchema>;
export type MixDto = z.infer<typeof mixSchema>;

export function presentDownload(
  link: { url: string; expiresAt: Date; filename: string },
  sizeBytes: bigint | number,
): DownloadDto {
  return {
    url: link.url,
    expires_at: link.expiresAt.toISOString(),
    size_bytes: Number(sizeBytes),
    filename: link.filename,
  };
}
