import { z } from 'zod';
import {
  interpretationOf,
  JOB_STATUSES,
  type SeparationOptions,
  separationOptionsSchema,
  type SeparationPlan,
  stemNames,
  stemsOfPlan,
} from '#domain';
import { hasExpired, LAST_COUNTED_POSITION, type MediaAsset, type SeparationJob } from '#platform';
import { pageQuerySchema, pageSchema } from '../http/pagination.ts';
import { timestamp } from '../http/parameters.ts';
import { descriptionSchema, interpretationSchema, planFields, stemNamesSchema } from '../models/model.dto.ts';

export const webhookUrlSchema = z
  .string()
  .optional()
  .describe(
    'A public HTTPS address that gets the job when it ends, signed with the secret at `GET /v1/webhooks/secret`.',
  );

export const createJobSchema = z.strictObject({
  asset_id: z.string().describe('An asset whose status is `ready`.'),
  description: descriptionSchema.optional(),
  config: separationOptionsSchema.prefault({}),
  webhook_url: webhookUrlSchema,
});

const interpretation = interpretationSchema.nullable().describe('What the stems of a described job hold.');

export const quoteSchema = z
  .object({
    credits: z.int().describe('What the job would cost.'),
    balance: z.int(),
    duration_seconds: z.number().describe('The length that is priced: of the chosen track, or of its stretch.'),
    ...planFields,
    interpretation,
  })
  .meta({ id: 'Quote' });

export const jobSummaryFields = {
  job_id: z.uuid(),
  asset_id: z.uuid(),
  filename: z.string(),
  status: z.enum(JOB_STATUSES),
  progress: z.int().min(0).max(100),
  config: separationOptionsSchema.meta({ id: 'JobConfig' }),
  description: z.string().nullable().describe('The sound that was asked for, as it was written.'),
  interpretation,
  stem_names: stemNamesSchema,
  credits: z.int().describe('What the job was charged.'),
  refunded: z.boolean().describe('True once those credits have been returned.'),
  duration_seconds: z.number().describe('Of the stems: the chosen track, or its stretch.'),
  bpm: z.number().nullable().describe('Null when not known.'),
  key: z.string().nullable().describe('Such as `C# minor`. Null when not known.'),
  gain: z.number().nullable().describe('The one gain that all stems share: below 1 where they would have clipped.'),
  model: z.string().nullable().describe('The model that ran.'),
  provider: z.string().nullable().describe('The execution provider that ran it: `cpu` or `cuda`.'),
  warnings: z.array(z.string()),
  error: z.string().nullable().describe('Why the job failed.'),
  error_code: z.string().nullable(),
  retry_of: z.uuid().nullable().describe('The job that this one repeats.'),
  created_at: timestamp(),
  started_at: timestamp().nullable(),
  finished_at: timestamp().nullable(),
  expires_at: timestamp().nullable().describe('When the outputs are removed.'),
  expired: z.boolean(),
};

export const jobSummarySchema = z.object(jobSummaryFields).meta({ id: 'JobSummary' });

export const jobSchema = z
  .object({
    ...jobSummaryFields,
    // Always sent. The SDK takes jobs as arguments, and a program may hold one from before there was this field.
    stem_names: stemNamesSchema.optional(),
    queue_position: z
      .int()
      .nullable()
      .describe(`1 is next. Null unless the job is among the next ${LAST_COUNTED_POSITION}.`),
    stems: z
      .record(z.string(), z.url())
      .describe('Short-lived download links by stem name, which need no credentials. Empty until the job completes.'),
  })
  .meta({ id: 'Job' });

export const jobPageSchema = pageSchema(jobSummarySchema);

export const jobsQuerySchema = pageQuerySchema.extend({
  status: z.enum(JOB_STATUSES).optional(),
  asset_id: z.guid().optional(),
});

export type CreateJobDto = z.infer<typeof createJobSchema>;
export type QuoteDto = z.infer<typeof quoteSchema>;
export type JobSummaryDto = z.infer<typeof jobSummarySchema>;
export type JobDto = z.infer<typeof jobSchema>;
export type JobsQuery = z.infer<typeof jobsQuerySchema>;

export type JobSource = Pick<MediaAsset, 'filename' | 'durationSeconds'>;

export const JOB_SOURCE = { select: { filename: true, durationSeconds: true } } as const;

/** Stored options were validated on the way in. */
export const optionsOf = (job: Pick<SeparationJob, 'options'>): SeparationOptions => job.options as SeparationOptions;

export function presentJobSummary(job: SeparationJob, source: JobSource): JobSummaryDto {
  return {
    job_id: job.id,
    asset_id: job.assetId,
    filename: source.filename,
    status: job.status,
    progress: job.progress,
    config: optionsOf(job),
    description: optionsOf(job).description ?? null,
    interpretation: job.plan === null ? null : interpretationOf(job.plan as SeparationPlan),
    stem_names: job.plan === null ? [...stemNames(optionsOf(job))] : stemsOfPlan(job.plan as SeparationPlan),
    credits: job.credits,
    refunded: job.refunded,
    duration_seconds: job.selectedSeconds ?? source.durationSeconds ?? 0,
    bpm: job.bpm,
    key: job.musicalKey,
    gain: job.gain,
    model: job.model,
    provider: job.provider,
    warnings: job.warnings,
    error: job.errorMessage,
    error_code: job.errorCode,
    retry_of: job.retryOfId,
    created_at: job.createdAt.toISOString(),
    started_at: job.startedAt?.toISOString() ?? null,
    finished_at: job.finishedAt?.toISOString() ?? null,
    expires_at: job.expiresAt?.toISOString() ?? null,
    expired: hasExpired(job),
  };
}
