import { z } from 'zod';
import { JOB_STATUSES } from '#domain';
import { AttemptOutcome } from '#platform';
import { ledgerEntrySchema } from '../../account/account.dto.ts';
import { pageQuerySchema } from '../../http/pagination.ts';
import { timestamp, userText } from '../../http/parameters.ts';
import { jobSummaryFields } from '../../jobs/job.dto.ts';
import { userRefSchema } from '../admin.dto.ts';

const adminJobFields = {
  ...jobSummaryFields,
  user: userRefSchema,
  attempt_count: z.int(),
  deleted: z.boolean().describe('True if the file was deleted or taken down.'),
};

export const adminJobSchema = z.object(adminJobFields).meta({ id: 'AdminJob' });

const attemptSchema = z
  .object({
    number: z.int(),
    worker_id: z.string(),
    started_at: timestamp(),
    ended_at: timestamp().nullable(),
    outcome: z.enum(AttemptOutcome).nullable().describe('Null while it runs.'),
    error_code: z.string().nullable(),
    error_detail: z.string().nullable(),
    compute_seconds: z.number().nullable().describe('Null if the worker died before it could report.'),
  })
  .meta({ id: 'Attempt' });

export const adminJobDetailSchema = z
  .object({
    ...adminJobFields,
    request_id: z.string().nullable().describe('Of the request that made the job. Its log lines carry it.'),
    attempts: z.array(attemptSchema),
    ledger: z.array(ledgerEntrySchema),
  })
  .meta({ id: 'AdminJobDetail' });

const instant = z.iso.datetime({ offset: true }).optional();

export const adminJobsQuerySchema = pageQuerySchema.extend({
  status: z.enum(JOB_STATUSES).optional(),
  user_id: z.guid().optional(),
  error_code: userText(64).optional(),
  search: userText(200).trim().optional().describe('A job, asset or user id, or part of an email or a file name.'),
  created_after: instant,
  created_before: instant,
});

export type AdminJobDto = z.infer<typeof adminJobSchema>;
export type AdminJobDetailDto = z.infer<typeof adminJobDetailSchema>;
export type AdminJobsQuery = z.infer<typeof adminJobsQuerySchema>;
