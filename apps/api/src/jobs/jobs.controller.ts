import { Body, Controller, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { ErrorCode } from '#domain';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import type { Page } from '../http/pagination.ts';
import { Id, IdempotencyKey, Idempotent } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { PLAN_ERRORS } from '../models/models.controller.ts';
import { JobCreationService } from './job-creation.service.ts';
import { JobEventsService } from './job-events.service.ts';
import { orderOf } from './job-order.ts';
import {
  type CreateJobDto,
  createJobSchema,
  type JobDto,
  jobPageSchema,
  jobSchema,
  type JobsQuery,
  jobsQuerySchema,
  type JobSummaryDto,
  type QuoteDto,
  quoteSchema,
} from './job.dto.ts';
import { JobsService } from './jobs.service.ts';

const QUOTE_ERRORS: ErrorCode[] = ['not_found', 'invalid_state', 'expired', ...PLAN_ERRORS];
export const CREATE_ERRORS: ErrorCode[] = [
  ...QUOTE_ERRORS,
  'url_not_allowed',
  'insufficient_credits',
  'idempotency_conflict',
  'too_many_jobs',
  'storage_quota_exceeded',
];

@ApiTags('Jobs')
@Controller()
export class JobsController {
  constructor(
    private readonly jobs: JobsService,
    private readonly creation: JobCreationService,
    private readonly events: JobEventsService,
  ) {}

  @Route('POST /v1/jobs', {
    id: 'createJob',
    access: 'user',
    summary: 'Start a separation',
    description: 'The credits are taken now, and returned if the job fails or is cancelled.',
    answers: { 202: { description: 'The job.', schema: jobSchema } },
    errors: CREATE_ERRORS,
  })
  @Idempotent()
  create(
    @CurrentCaller() caller: Caller,
    @Body({ schema: createJobSchema }) body: CreateJobDto,
    @IdempotencyKey() idempotencyKey: string | undefined,
  ): Promise<JobDto> {
    return this.creation.create(caller, { ...orderOf(body), idempotencyKey });
  }

  @Route('POST /v1/jobs/quote', {
    id: 'quoteJob',
    access: 'user',
    summary: 'The price of a job, without starting it',
    answers: { 200: { description: 'The price and your balance.', schema: quoteSchema } },
    errors: QUOTE_ERRORS,
  })
  quote(@CurrentCaller() caller: Caller, @Body({ schema: createJobSchema }) body: CreateJobDto): Promise<QuoteDto> {
    return this.creation.quote(caller, orderOf(body));
  }

  @Route('GET /v1/jobs', {
    id: 'listJobs',
    access: 'user',
    summary: 'Your jobs',
    answers: { 200: { description: 'Jobs, newest first.', schema: jobPageSchema } },
  })
  list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: jobsQuerySchema }) query: JobsQuery,
  ): Promise<Page<JobSummaryDto>> {
    return this.jobs.list(caller.userId, query);
  }

  @Route('GET /v1/jobs/:id', {
    id: 'getJob',
    access: 'user',
    summary: 'A job, with download links once it completes',
    answers: { 200: { description: 'The job.', schema: jobSchema } },
  })
  get(@CurrentCaller() caller: Caller, @Id() id: string): Promise<JobDto> {
    return this.jobs.get(caller.userId, id);
  }

  @Route('GET /v1/jobs/:id/events', {
    id: 'streamJobEvents',
    access: 'user',
    summary: "Follow a job's progress",
    description:
      'Server-sent events. Each `data` is the job: one at once, then one whenever its status, progress or place ' +
      'changes. The stream ends with the job. If it ends sooner, connect again.',
    answers: { 200: { description: 'The stream.', contentType: 'text/event-stream' } },
  })
  async follow(@CurrentCaller() caller: Caller, @Id() id: string, @Res() reply: FastifyReply): Promise<void> {
    const stream = await this.events.open(caller.userId, id);
    await reply.type('text/event-stream').header('x-accel-buffering', 'no').send(stream);
  }

  @Route('POST /v1/jobs/:id/cancel', {
    id: 'cancelJob',
    access: 'user',
    summary: 'Cancel a job and get its credits back',
    description: 'Safe to repeat. The refund is immediate; a running worker stops at its next segment.',
    answers: { 200: { description: 'The cancelled job.', schema: jobSchema } },
    errors: ['invalid_state'],
  })
  cancel(@CurrentCaller() caller: Caller, @Id() id: string): Promise<JobDto> {
    return this.jobs.cancel(caller.userId, id);
  }

  @Route('POST /v1/jobs/:id/retry', {
    id: 'retryJob',
    access: 'user',
    summary: 'Run a finished job again, as a new job',
    answers: { 202: { description: 'The new job, charged anew, with `retry_of` set.', schema: jobSchema } },
    errors: CREATE_ERRORS,
  })
  @Idempotent()
  retry(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @IdempotencyKey() idempotencyKey: string | undefined,
  ): Promise<JobDto> {
    return this.creation.retry(caller, id, idempotencyKey);
  }
}
