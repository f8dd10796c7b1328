import { z } from 'zod';

export const COST_KINDS = ['stems', 'originals', 'mixes', 'packs', 'exports'] as const;

const percentiles = z
  .object({ p50: z.number(), p95: z.number(), p99: z.number() })
  .meta({ id: 'Percentiles' })
  .nullable();

const figuresSchema = z
  .object({
    completed: z.int(),
    failed: z.int(),
    cancelled: z.int(),
    audio_seconds: z.number().describe('Of the completed jobs.'),
    wait_seconds: percentiles.describe('From creation to the first attempt. Null if no job started.'),
    run_seconds: percentiles.describe('From the first attempt to completion. Null if no job completed.'),
    compute_seconds: z.number().describe('Of every attempt at a job, whether or not it delivered.'),
    compute_cost_cents: z.number().describe('Those seconds at `COMPUTE_CENTS_PER_HOUR`. Idle time is not counted.'),
    media_seconds: z.number().describe('The same for upload checks, mixes, sample packs and exports.'),
    media_cost_cents: z.number().describe('Those seconds at `MEDIA_CENTS_PER_HOUR`.'),
    storage_bytes: z.number().describe("The day's peak. For the whole period, today's."),
    storage_cost_cents: z.number().describe("Each day's peak at `STORAGE_CENTS_PER_GB_MONTH`."),
    cost_cents: z.number().describe('The three costs together.'),
    revenue_cents: z.int().describe("Payments less refunds and disputes, before Stripe's fees."),
  })
  .meta({ id: 'Figures' });

export const metricsSchema = z
  .object({
    currency: z.string(),
    totals: figuresSchema,
    days: z
      .array(z.object({ day: z.iso.date(), ...figuresSchema.shape }))
      .describe('Every UTC day of the period, oldest first. A job counts on the day it finished.'),
    costs: z
      .array(
        z.object({
          kind: z.enum(COST_KINDS),
          compute_seconds: z.number(),
          compute_cost_cents: z.number(),
          storage_bytes: z.number().describe("Today's peak."),
          storage_cost_cents: z.number(),
        }),
      )
      .describe("The period's costs, by what they were for."),
    failures: z.array(z.object({ error_code: z.string(), count: z.int() })).describe('Commonest first.'),
  })
  .meta({ id: 'Metrics' });

export const metricsQuerySchema = z.object({
  days: z.coerce.number().int().min(1).max(366).default(14).describe('How many UTC days, today included.'),
});

export type CostKind = (typeof COST_KINDS)[number];
export type FiguresDto = z.infer<typeof figuresSchema>;
export type MetricsDto = z.infer<typeof metricsSchema>;
export type MetricsQuery = z.infer<typeof metricsQuerySchema>;
