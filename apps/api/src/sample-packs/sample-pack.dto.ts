import { z } from 'zod';
import {
  DRUM_LABELS,
  DRUM_STAGES,
  drumAnalysisSchema,
  type DrumSettings,
  drumSettingsSchema,
  JOB_STATUSES,
  separationOptionsSchema,
  type PackSummary,
  type StageTiming,
} from '#domain';
import { hasExpired, type PackPreview, type Prisma } from '#platform';
import { pageQuerySchema, pageSchema } from '../http/pagination.ts';
import { timestamp } from '../http/parameters.ts';
import { JOB_SOURCE } from '../jobs/job.dto.ts';

export const createPackSchema = z
  .strictObject({
    job_id: z.string().optional().describe('A completed job with a `drums` stem, which is used at no charge.'),
    asset_id: z.string().optional().describe('A file whose status is `ready`.'),
    separate: z
      .boolean()
      .optional()
      .describe(
        'With `asset_id`. True, the default, starts an ordinary job first. False takes the file as drums alone.',
      ),
    config: separationOptionsSchema.optional().describe("That job's options. It must deliver `drums`."),
    settings: drumSettingsSchema.prefault({}),
  })
  .refine((body) => (body.job_id === undefined) !== (body.asset_id === undefined), 'Give either job_id or asset_id')
  .refine((body) => body.job_id === undefined || body.separate === undefined, {
    path: ['separate'],
    error: 'A job is separated already',
  })
  .refine((body) => !body.config || (body.job_id === undefined && body.separate !== false), {
    path: ['config'],
    error: 'It applies only when a file is separated first',
  });

export const analyzePackSchema = z.strictObject({ settings: drumSettingsSchema.prefault({}) });

const STAGES = ['separate', 'prepare', ...DRUM_STAGES, 'store'] as const;

const packSummarySchema = z
  .object({
    pack_id: z.uuid(),
    asset_id: z.uuid(),
    job_id: z.uuid().nullable().describe('The job whose drum stem it uses.'),
    source: z.enum(['job', 'separation', 'file']).describe('An earlier job, one started for it, or the file as it is.'),
    filename: z.string(),
    duration_seconds: z.number(),
    settings: drumSettingsSchema,
    status: z.enum(JOB_STATUSES).describe('A new analysis takes a finished pack back to `queued`.'),
    stage: z.enum(STAGES).nullable().describe('Null unless the pack is being worked on.'),
    progress: z.int().min(0).max(100),
    revision: z.int().describe('0 until the first analysis completes. It rises with each edit and each analysis.'),
    hit_count: z.int().nullable().describe('Without suppressed hits. Null until the first analysis completes.'),
    sample_count: z.int().nullable(),
    bpm: z.number().nullable(),
    empty_reason: z.string().nullable().describe('Why the pack has no hits.'),
    warnings: z.array(z.string()),
    timings: drumAnalysisSchema.shape.timings.describe('Seconds for each stage of the latest analysis.'),
    dropped_edits: z.int().describe('Edits that the latest analysis could not keep, because their hits are gone.'),
    error: z.string().nullable().describe('Why it failed. On a completed pack: why its new settings were not applied.'),
    error_code: z.string().nullable(),
    created_at: timestamp(),
    expires_at: timestamp().nullable().describe('When its audio, edits and exports are removed.'),
    expired: z.boolean(),
  })
  .meta({ id: 'SamplePackSummary' });

export const packSchema = z
  .object({
    ...packSummarySchema.shape,
    preview: z
      .object({
        heard_seconds: z.number(),
        sample_count: z.int(),
        hits: z.array(z.object({ time: z.number(), label: z.enum(DRUM_LABELS), velocity: z.int() })),
      })
      .nullable()
      .describe('While a `quick` analysis runs: what it has found so far.'),
  })
  .meta({ id: 'SamplePack' });

export const packPageSchema = pageSchema(packSummarySchema);

export const packsQuerySchema = pageQuerySchema.extend({ asset_id: z.guid().optional(), job_id: z.guid().optional() });

export type CreatePackDto = z.infer<typeof createPackSchema>;
export type AnalyzePackDto = z.infer<typeof analyzePackSchema>;
export type PackSummaryDto = z.infer<typeof packSummarySchema>;
export type PackDto = z.infer<typeof packSchema>;
export type PacksQuery = z.infer<typeof packsQuerySchema>;

export const PACK_RELATIONS = {
  asset: JOB_SOURCE,
  job: { select: { status: true, progress: true, startedAt: true, finishedAt: true, selectedSeconds: true } },
} as const;

export type PackRecord = Prisma.SamplePackGetPayload<{ include: typeof PACK_RELATIONS }>;

type ListedPack = Omit<PackRecord, 'preview'>;
type Standing = Pick<PackDto, 'status' | 'stage' | 'progress'>;

/** The part of a pack's progress that its own separation stands for. */
const SEPARATION_SHARE = 0.75;

function standingOf({ status, stage, progress, source, job, taskId, revision }: ListedPack): Standing {
  const own = { status, stage: stage as Standing['stage'], progress };
  if (source !== 'separation' || !job || revision > 0 || (status !== 'queued' && status !== 'processing')) return own;
  const overall = Math.floor(job.progress * SEPARATION_SHARE + progress * (1 - SEPARATION_SHARE));
  if (taskId) return { ...own, status: 'processing', progress: overall };
  return { status: job.status, stage: job.status === 'processing' ? 'separate' : null, progress: overall };
}

function timingsOf({ source, job, timings }: ListedPack): StageTiming[] {
  const own = (timings ?? []) as StageTiming[];
  // Only the first analysis stores the audio, and only that one came after a separation.
  const followedSeparation = source === 'separation' && own.some(({ stage }) => stage === 'store');
  if (!followedSeparation || !job?.startedAt || !job.finishedAt) return own;
  return [{ stage: 'separate', seconds: (job.finishedAt.getTime() - job.startedAt.getTime()) / 1000 }, ...own];
}

const NOT_ANALYSED = { hit_count: null, sample_count: null, bpm: null, empty_reason: null, warnings: [] };

export function presentPackSummary(pack: ListedPack): PackSummaryDto {
  return {
    pack_id: pack.id,
    asset_id: pack.assetId,
    job_id: pack.jobId,
    source: pack.source,
    filename: pack.asset.filename,
    duration_seconds: pack.job?.selectedSeconds ?? pack.asset.durationSeconds ?? 0,
    settings: pack.settings as DrumSettings,
    ...standingOf(pack),
    revision: pack.revision,
    ...((pack.summary as PackSummary | null) ?? NOT_ANALYSED),
    timings: timingsOf(pack),
    dropped_edits: pack.droppedEdits,
    error: pack.errorMessage,
    error_code: pack.errorCode,
    created_at: pack.createdAt.toISOString(),
    expires_at: pack.expiresAt?.toISOString() ?? null,
    expired: hasExpired(pack),
  };
}

export function presentPack(pack: PackRecord): PackDto {
  return { ...presentPackSummary(pack), preview: pack.preview as PackPreview | null };
}
