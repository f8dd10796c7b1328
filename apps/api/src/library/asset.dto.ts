import { z } from 'zod';
import { audioTrackSchema, type TrackDetails, trackDetailsSchema, tracksOf } from '#domain';
import { AssetKind, AssetStatus, hasExpired, type MediaAsset } from '#platform';
import { pageQuerySchema, pageSchema } from '../http/pagination.ts';
import { timestamp, userText } from '../http/parameters.ts';
import { jobSummarySchema } from '../jobs/job.dto.ts';

export const JOBS_PER_LIBRARY_ITEM = 20;

const assetFields = {
  asset_id: z.uuid(),
  filename: z.string(),
  size_bytes: z.int(),
  status: z.enum(AssetStatus),
  kind: z
    .enum(AssetKind)
    .describe('`zip` and `bin` are karaoke tracks. `graphics` and `lyrics` have no audio, and only go into exports.'),
  has_graphics: z.boolean().describe('Whether a karaoke export would find CD+G, or lyrics in a ZIP, in it.'),
  has_video: z.boolean().nullable().describe('Whether it has a moving picture. Null if that is not known.'),
  details: trackDetailsSchema.describe('What its tags say.'),
  duration_seconds: z
    .number()
    .nullable()
    .describe('The decoded length. Null until it is ready, or if it has no audio.'),
  sample_rate: z.int().nullable(),
  channels: z.int().nullable(),
  codec: z.string().nullable(),
  audio_tracks: z
    .array(audioTrackSchema.meta({ id: 'AudioTrack' }))
    .describe('The fields above are of the default one. Empty for a file uploaded before tracks were listed.'),
  warnings: z.array(z.string()),
  error: z.string().nullable().describe('Why the file was rejected.'),
  error_code: z.string().nullable(),
  created_at: timestamp(),
  expires_at: timestamp().describe('When the original is removed. After that it takes no new jobs.'),
  expired: z.boolean(),
};

export const assetSchema = z.object(assetFields).meta({ id: 'Asset' });

export const libraryItemSchema = z
  .object({
    ...assetFields,
    jobs: z
      .array(jobSummarySchema)
      .describe(`The latest ${JOBS_PER_LIBRARY_ITEM}, newest first. \`GET /v1/jobs?asset_id=\` lists them all.`),
  })
  .meta({ id: 'LibraryItem' });

export const libraryPageSchema = pageSchema(libraryItemSchema);

export const libraryQuerySchema = pageQuerySchema.extend({
  search: userText(200).optional().describe('Part of a file name, in any letter case.'),
});

export type AssetDto = z.infer<typeof assetSchema>;
export type LibraryItemDto = z.infer<typeof libraryItemSchema>;
export type LibraryQuery = z.infer<typeof libraryQuerySchema>;

export function presentAsset(asset: MediaAsset): AssetDto {
  return {
    asset_id: asset.id,
    filename: asset.filename,
    size_bytes: Number(asset.sizeBytes),
    status: asset.status,
    kind: asset.kind,
    has_graphics: asset.hasGraphics,
    has_video: asset.hasVideo,
    details: asset.details as TrackDetails,
    duration_seconds: asset.durationSeconds,
    sample_rate: asset.sampleRate,
    channels: asset.channels,
    codec: asset.codec,
    audio_tracks: tracksOf(asset),
    warnings: asset.warnings,
    error: asset.errorMessage,
    error_code: asset.errorCode,
    created_at: asset.createdAt.toISOString(),
    expires_at: asset.expiresAt.toISOString(),
    expired: hasExpired(asset),
  };
}
