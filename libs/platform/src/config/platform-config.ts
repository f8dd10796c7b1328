import { z } from 'zod';
import { type Plan, type PlanLimits } from '#domain';
import { httpUrl, portNumber, positiveInteger } from './load-config.ts';

const MEBIBYTE = 1024 * 1024;
const GIBIBYTE = 1024 * MEBIBYTE;

/** Settings that API and worker share. The descriptions become docs/configuration.md. */
export const platformConfigSchema = z.object({
  STEMHOUSE_ENV: z
    .enum(['production', 'development'])
    .default('production')
    .describe('`production` refuses stand-ins, weak secrets and the bundled 2018 ffmpeg.'),
  LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'])
    .default('info')
    .describe('`debug`, `info`, `warn`, `error` or `silent`.'),
  METRICS_PORT: portNumber().optional().describe('Serves Prometheus metrics at `/metrics` on this separate port.'),
  METRICS_HOST: z.string().default('127.0.0.1').describe('The address that the metrics port listens on.'),

  DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/ }).describe('Postgres connection string.'),
  DATABASE_POOL_SIZE: positiveInteger().default(10).describe('Connections for each process.'),

  AWS_REGION: z.string().describe('Region of the bucket and the queues.'),
  AWS_ACCESS_KEY_ID: z.string().optional().describe("Leave unset on AWS, where the task's role is used."),
  AWS_SECRET_ACCESS_KEY: z.string().optional().describe('Goes with `AWS_ACCESS_KEY_ID`.'),
  AWS_SESSION_TOKEN: z.string().optional().describe('Goes with a temporary `AWS_ACCESS_KEY_ID`.'),
  S3_BUCKET: z.string().describe('The private bucket for originals and outputs.'),
  S3_ENDPOINT: httpUrl().optional().describe('An S3-compatible server, addressed by path.'),
  S3_PUBLIC_ENDPOINT: httpUrl().optional().describe("That server's address in signed links, if clients use another."),
  S3_REGION: z.string().optional().describe("The bucket's region, if it is not `AWS_REGION`."),
  S3_ACCESS_KEY_ID: z
    .string()
    .optional()
    .describe('A key for storage alone, in place of `AWS_ACCESS_KEY_ID` or the role.'),
  S3_SECRET_ACCESS_KEY: z.string().optional().describe('Goes with `S3_ACCESS_KEY_ID`.'),
  SQS_ACCESS_KEY_ID: z
    .string()
    .optional()
    .describe('A key for the queues alone, in place of `AWS_ACCESS_KEY_ID` or the role.'),
  SQS_SECRET_ACCESS_KEY: z.string().optional().describe('Goes with `SQS_ACCESS_KEY_ID`.'),
  SQS_ENDPOINT: httpUrl().optional().describe('An SQS-compatible server.'),
  SQS_SEPARATION_QUEUE_URL: httpUrl().describe('Wakes separation workers.'),
  SQS_MEDIA_QUEUE_URL: httpUrl().describe('Wakes media workers.'),

  TASK_MAX_ATTEMPTS: positiveInteger().default(3).describe('Failed attempts after which a job fails and is refunded.'),
  TASK_RETRY_SECONDS: positiveInteger().default(10).describe('Wait before the first retry. It doubles each time.'),

  FREE_MAX_UPLOAD_BYTES: positiveInteger()
    .default(100 * MEBIBYTE)
    .describe('Largest file on the free plan.'),
  FREE_MAX_DURATION_SECONDS: positiveInteger().default(300).describe('Longest audio on the free plan.'),
  FREE_MAX_UNFINISHED_JOBS: positiveInteger().default(3).describe('Queued and running jobs for a free user.'),
  FREE_DAILY_MEDIA_SECONDS: positiveInteger()
    .default(3600)
    .describe("Worker time each day for a free user's exports, mixes and sample packs."),
  FREE_DAILY_CHECK_SECONDS: positiveInteger()
    .default(3600)
    .describe("Worker time each day for checking a free user's uploads."),
  FREE_DAILY_REFUNDED_SECONDS: positiveInteger()
    .default(600)
    .describe("Worker time each day for a free user's jobs that are then cancelled or fail."),
  PAID_DAILY_MEDIA_SECONDS: positiveInteger()
    .default(86_400)
    .describe("Worker time each day for a paid user's exports, mixes and sample packs."),
  PAID_DAILY_CHECK_SECONDS: positiveInteger()
    .default(86_400)
    .describe("Worker time each day for checking a paid user's uploads."),
  PAID_DAILY_REFUNDED_SECONDS: positiveInteger()
    .default(14_400)
    .describe("Worker time each day for a paid user's jobs that are then cancelled or fail."),
  FREE_MAX_STORAGE_BYTES: positiveInteger()
    .default(2 * GIBIBYTE)
    .describe("Total of a free user's originals, sample packs and exports. Workers need it too."),
  PAID_MAX_UPLOAD_BYTES: positiveInteger()
    .default(2048 * MEBIBYTE)
    .describe('Largest file on the paid plan.'),
  PAID_MAX_DURATION_SECONDS: positiveInteger().default(7200).describe('Longest audio on the paid plan.'),
  PAID_MAX_UNFINISHED_JOBS: positiveInteger().default(10).describe('Queued and running jobs for a paid user.'),
  PAID_MAX_STORAGE_BYTES: positiveInteger()
    .default(100 * GIBIBYTE)
    .describe("Total of a paid user's originals, sample packs and exports. Workers need it too."),
  ORIGINAL_RETENTION_DAYS: positiveInteger().default(30).describe('How long uploads are kept.'),
  OUTPUT_RETENTION_DAYS: positiveInteger().default(14).describe('How long stems, previews and mixes are kept.'),
});

export type PlatformConfig = z.output<typeof platformConfigSchema>;

export function limitsOf(plan: Plan, config: PlatformConfig): PlanLimits {
  const prefix = plan === 'paid' ? 'PAID' : 'FREE';
  return {
    maxUploadBytes: config[`${prefix}_MAX_UPLOAD_BYTES`],
    maxDurationSeconds: config[`${prefix}_MAX_DURATION_SECONDS`],
    maxStorageBytes: config[`${prefix}_MAX_STORAGE_BYTES`],
    maxUnfinishedJobs: config[`${prefix}_MAX_UNFINISHED_JOBS`],
  };
}
