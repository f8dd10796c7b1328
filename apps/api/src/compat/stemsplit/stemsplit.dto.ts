import { z } from 'zod';
import {
  type PriceList,
  type SeparationOptions,
  separationOptionsSchema,
  StemhouseError,
  stemNames,
  stemsDependOnModels,
} from '#domain';
import { listOf, userText } from '../../http/parameters.ts';
import type { JobDto } from '../../jobs/job.dto.ts';
import { isTooLongForUrl } from '../../outgoing/url-rules.ts';
import { inSeconds } from './seconds.ts';

const MAX_METADATA_LENGTH = 16_384;
const STREAMING_SITE = /(^|\.)(youtube\.com|youtube-nocookie\.com|youtu\.be|soundcloud\.com)\.?$/;

const OUTPUT_TYPES = {
  VOCALS: { stems: 2, single_stem: 'vocals' },
  INSTRUMENTAL: { stems: 2, single_stem: 'instrumental' },
  BOTH: { stems: 2 },
  FOUR_STEMS: { stems: 4 },
  SIX_STEMS: { stems: 6 },
} as const satisfies Record<string, Partial<SeparationOptions>>;

const STATUSES = ['PENDING', 'PROCESSING', 'COMPLETED', 'FAILED', 'EXPIRED'] as const;
export const EVENTS = ['job.completed', 'job.failed'] as const;

export type Status = (typeof STATUSES)[number];

/** As JSON text, which keeps the order of its keys and any character. */
const metadataSchema = z.record(z.string(), z.unknown()).transform((metadata, context) => {
  try {
    const text = JSON.stringify(metadata);
    if (text.length <= MAX_METADATA_LENGTH) return text;
  } catch {
    // Nested too deeply to write, so too long as well.
  }
  context.addIssue(`Longer than ${MAX_METADATA_LENGTH} characters as JSON`);
  return z.NEVER;
});

// Unknown fields are passed over, as by the original service.
export const uploadRequestSchema = z.object({ filename: userText(1024), contentType: userText(255).nullish() });

export const jobRequestSchema = z
  .object({
    uploadKey: z.string().nullish(),
    sourceUrl: z.string().nullish(),
    fileName: userText(1024).nullish(),
    outputType: z.enum(Object.keys(OUTPUT_TYPES) as (keyof typeof OUTPUT_TYPES)[]).default('BOTH'),
    quality: z.enum(['FAST', 'BALANCED', 'BEST']).default('BEST'),
    outputFormat: z.enum(['MP3', 'WAV', 'FLAC']).default('MP3'),
    metadata: metadataSchema.nullish(),
    callbackUrl: z.string().nullish(),
  })
  .refine(({ uploadKey, sourceUrl }) => !uploadKey !== !sourceUrl, 'Send either uploadKey or sourceUrl');

export const jobsQuerySchema = z.object({
  limit: z.coerce.number().int().min(1).max(100).default(20),
  offset: z.coerce.number().int().min(0).max(1_000_000_000).default(0),
  status: z.enum(STATUSES).optional(),
});

export const webhookRequestSchema = z.object({
  url: z.string(),
  events: listOf(EVENTS).prefault([...EVENTS]),
});

export type UploadRequest = z.infer<typeof uploadRequestSchema>;
export type JobRequest = z.infer<typeof jobRequestSchema>;
export type JobsQuery = z.infer<typeof jobsQuerySchema>;
export type WebhookRequest = z.infer<typeof webhookRequestSchema>;

export function optionsOfRequest({ outputType, quality, outputFormat }: JobRequest): SeparationOptions {
  const choices = { quality: quality.toLowerCase(), format: outputFormat.toLowerCase() };
  return separationOptionsSchema.parse({ ...OUTPUT_TYPES[outputType], ...choices });
}

export const isStreamingSite = (url: string): boolean =>
  !isTooLongForUrl(url) && STREAMING_SITE.test(URL.parse(url)?.hostname ?? '');

export function streamingSiteRefusal(): StemhouseError {
  const message = 'This service does not download from YouTube or SoundCloud. Upload the file, or link to it directly.';
  return new StemhouseError('source_not_supported', message);
}

/** What their job has that a summary of ours lacks. */
export interface JobExtras {
  fileSizeBytes: number;
  metadata: string | null;
  outputs: Record<string, { url: string; expiresAt: string }> | null;
}

export interface StemSplitJob {
  id: string;
  status: Status;
  [field: string]: unknown;
}

function statusOf({ status, expired }: OurJob): Status {
  if (status === 'completed') return expired ? 'EXPIRED' : 'COMPLETED';
  // Their clients reject a status that they do not know, and know no cancelled one.
  return status === 'queued' ? 'PENDING' : status === 'processing' ? 'PROCESSING' : 'FAILED';
}

type OurJob = Omit<JobDto, 'queue_position' | 'stems'>;

/** Null for a job of ours that their API could not have ordered. */
function outputTypeOf({ config, stem_names = [] }: OurJob): string | null {
  const { stems, single_stem, description } = config;
  if (stemsDependOnModels(config) && stem_names.join() !== stemNames(config).join()) return null;
  const fits = (type: Partial<SeparationOptions>): boolean =>
    description === undefined &&
    type.single_stem === single_stem &&
    (single_stem !== undefined || type.stems === stems);
  return Object.entries(OUTPUT_TYPES).find(([, type]) => fits(type))?.[0] ?? null;
}

/** Their models take whole numbers only, but for the tempo. */
export function presentJob(job: OurJob, extras: JobExtras, prices: PriceList): StemSplitJob {
  const { config, bpm, key } = job;
  const charged = job.refunded ? 0 : job.credits;
  return {
    id: job.job_id,
    status: statusOf(job),
    progress: job.progress,
    createdAt: job.created_at,
    startedAt: job.started_at,
    completedAt: job.finished_at,
    input: {
      fileName: job.filename,
      durationSeconds: Math.ceil(job.duration_seconds),
      fileSizeBytes: extras.fileSizeBytes,
    },
    options: {
      outputType: outputTypeOf(job),
      quality: config.quality.toUpperCase(),
      outputFormat: config.format.toUpperCase(),
    },
    outputs: extras.outputs,
    audioMetadata: { bpm, key: key?.replace(' major', '').replace(' minor', 'm') ?? null },
    creditsRequired: inSeconds(job.credits, prices),
    creditsCharged: inSeconds(charged, prices),
    stemhouseCredits: charged,
    estimatedSeconds: null,
    errorMessage: job.status === 'cancelled' ? 'The job was cancelled.' : job.error,
    expiresAt: job.expires_at,
    metadata: JSON.parse(extras.metadata ?? 'null') as unknown,
  };
}
