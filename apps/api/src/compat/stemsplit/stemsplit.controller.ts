import { All, Body, Controller, Query, Req, Res, SetMetadata } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { type Caller, CurrentCaller } from '../../auth/caller.ts';
import { SendsJsonBytes } from '../../http/json-bytes.ts';
import { Id, IdempotencyKey } from '../../http/parameters.ts';
import { ACCESS_METADATA } from '../../http/route.decorator.ts';
import { StreamsBytes } from '../../separate/form-route.ts';
import { CompatRoute } from '../compat-route.decorator.ts';
import { STEMSPLIT_PATH } from './stemsplit-errors.ts';
import { StemSplitJobs } from './stemsplit-jobs.service.ts';
import { StemSplitOrders } from './stemsplit-orders.service.ts';
import { StemSplitWebhooks } from './stemsplit-webhooks.service.ts';
import {
  type JobRequest,
  jobRequestSchema,
  type JobsQuery,
  jobsQuerySchema,
  type StemSplitJob,
  streamingSiteRefusal,
  type UploadRequest,
  uploadRequestSchema,
  type WebhookRequest,
  webhookRequestSchema,
} from './stemsplit.dto.ts';
import { UploadLinks } from './upload-links.service.ts';
import { UploadTickets } from './upload-tickets.service.ts';

const linkQuerySchema = z.object({ token: z.string() });

/** StemSplit's API. */
@ApiExcludeController()
@Controller(STEMSPLIT_PATH)
export class StemSplitController {
  constructor(
    private readonly tickets: UploadTickets,
    private readonly links: UploadLinks,
    private readonly orders: StemSplitOrders,
    private readonly jobs: StemSplitJobs,
    private readonly webhooks: StemSplitWebhooks,
  ) {}

  @CompatRoute('POST /upload', 'user')
  upload(
    @CurrentCaller() caller: Caller,
    @Body({ schema: uploadRequestSchema }) body: UploadRequest,
    @Req() request: FastifyRequest,
  ): Promise<object> {
    return this.tickets.issue(caller, body, request);
  }

  /** The link is the credential: clients send no key with it. */
  @CompatRoute('PUT /upload/:id', 'public')
  @StreamsBytes()
  receiveUpload(
    @Id() id: string,
    @Query({ schema: linkQuerySchema }) query: z.infer<typeof linkQuerySchema>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    return this.links.receive(id, query.token, reply);
  }

  @CompatRoute('POST /jobs', 'user', 201)
  async createJob(
    @CurrentCaller() caller: Caller,
    @Body({ schema: jobRequestSchema }) body: JobRequest,
    @IdempotencyKey() idempotencyKey: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StemSplitJob> {
    return this.jobs.get(caller.userId, await this.orders.place({ caller, reply, idempotencyKey }, body));
  }

  @CompatRoute('GET /jobs', 'user')
  @SendsJsonBytes()
  listJobs(@CurrentCaller() caller: Caller, @Query({ schema: jobsQuerySchema }) query: JobsQuery): Promise<object> {
    return this.jobs.list(caller.userId, query);
  }

  @CompatRoute('GET /jobs/:id', 'user')
  getJob(@CurrentCaller() caller: Caller, @Id() id: string): Promise<StemSplitJob> {
    return this.jobs.get(caller.userId, id);
  }

  @CompatRoute('GET /balance', 'user')
  balance(@CurrentCaller() caller: Caller): Promise<object> {
    return this.jobs.balance(caller.userId);
  }

  @CompatRoute('POST /webhooks', 'user', 201)
  createWebhook(
    @CurrentCaller() caller: Caller,
    @Body({ schema: webhookRequestSchema }) body: WebhookRequest,
  ): Promise<object> {
    return this.webhooks.create(caller.userId, body);
  }

  @CompatRoute('GET /webhooks', 'user')
  listWebhooks(@CurrentCaller() caller: Caller): Promise<object> {
    return this.webhooks.list(caller.userId);
  }

  /** Not 204: the SDK takes an empty body for an error. */
  @CompatRoute('DELETE /webhooks/:id', 'user')
  deleteWebhook(@CurrentCaller() caller: Caller, @Id() id: string): Promise<object> {
    return this.webhooks.delete(caller.userId, id);
  }

  @All(['youtube-jobs', 'youtube-jobs/:id', 'soundcloud-jobs', 'soundcloud-jobs/:id'])
  @SetMetadata(ACCESS_METADATA, 'user')
  refuseStreamingSites(): never {
    throw streamingSiteRefusal();
  }
}
