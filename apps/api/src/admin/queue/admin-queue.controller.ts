import { Body, Query } from '@nestjs/common';
import { runToEnd } from '#platform';
import { type Caller, CurrentCaller } from '../../auth/caller.ts';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import {
  type DeadLettersDto,
  type DeadLettersQuery,
  deadLettersQuerySchema,
  deadLettersSchema,
  type QueueOverviewDto,
  queueOverviewSchema,
  type RedriveDto,
  type RedriveResultDto,
  redriveResultSchema,
  redriveSchema,
} from './admin-queue.dto.ts';
import { AdminQueueService } from './admin-queue.service.ts';

@AdminController()
export class AdminQueueController {
  constructor(private readonly queue: AdminQueueService) {}

  @Route('GET /v1/admin/queue', {
    id: 'adminGetQueue',
    access: 'admin',
    summary: 'Both queues as Postgres and SQS see them, and the live workers',
    answers: { 200: { description: 'The overview.', schema: queueOverviewSchema } },
  })
  overview(): Promise<QueueOverviewDto> {
    return this.queue.overview();
  }

  @Route('GET /v1/admin/queue/dead-letters', {
    id: 'adminListDeadLetters',
    access: 'admin',
    summary: "A sample of a queue's dead letters",
    answers: { 200: { description: 'Up to ten messages, which stay where they are.', schema: deadLettersSchema } },
  })
  deadLetters(@Query({ schema: deadLettersQuerySchema }) query: DeadLettersQuery): Promise<DeadLettersDto> {
    return this.queue.deadLetters(query.queue);
  }

  @Route('POST /v1/admin/queue/redrive', {
    id: 'adminRedrive',
    access: 'admin',
    summary: 'Move up to 1,000 dead letters back to their queue',
    description: 'Always safe: a message only wakes a worker, and cannot run or charge a job twice.',
    answers: { 200: { description: 'What was moved.', schema: redriveResultSchema } },
  })
  redrive(
    @CurrentCaller() admin: Caller,
    @Body({ schema: redriveSchema }) body: RedriveDto,
  ): Promise<RedriveResultDto> {
    return runToEnd(() => this.queue.redrive(admin, body));
  }
}
