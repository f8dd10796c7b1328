import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { JOB_EVENTS, type JobEvent } from '#domain';
import type { WebhookEndpoint } from '#platform';
import { isTooLongForUrl } from '../../outgoing/url-rules.ts';
import { type RenderedWebhook, WebhookDialects, type WebhookMessage } from '../../webhooks/webhook-dialects.ts';
import { WebhookEndpointsService } from '../../webhooks/webhook-endpoints.service.ts';
import { StemSplitJobs } from './stemsplit-jobs.service.ts';
import { EVENTS, type WebhookRequest } from './stemsplit.dto.ts';

const REPEAT_MS = 300_000;

/** To their clients a cancelled job is a failed one. A test event carries a completed job. */
const theirEvent = (event: WebhookMessage['event']): (typeof EVENTS)[number] =>
  event === 'job.failed' || event === 'job.cancelled' ? 'job.failed' : 'job.completed';

function presentWebhook(endpoint: WebhookEndpoint): object {
  return {
    id: endpoint.id,
    url: endpoint.url,
    events: EVENTS.filter((event) => endpoint.events.includes(event)),
    isActive: true,
    failCount: endpoint.failureCount,
    lastError: endpoint.lastError,
    lastCalledAt: endpoint.lastAttemptAt?.toISOString() ?? null,
    createdAt: endpoint.createdAt.toISOString(),
  };
}

@Injectable()
export class StemSplitWebhooks {
  constructor(
    private readonly endpoints: WebhookEndpointsService,
    private readonly jobs: StemSplitJobs,
    dialects: WebhookDialects,
  ) {
    dialects.register('stemsplit', (message) => this.render(message));
  }

  async create(userId: string, request: WebhookRequest): Promise<object> {
    const events: JobEvent[] = JOB_EVENTS.filter((event) => request.events.includes(theirEvent(event)));
    const url = isTooLongForUrl(request.url) ? undefined : URL.parse(request.url)?.href;
    // The SDK repeats a request whose answer was lost. A second webhook would sign with a secret that nobody has.
    const repeated = (await this.own(userId)).find(
      (earlier) =>
        earlier.url === url &&
        earlier.events.join() === events.join() &&
        Date.now() - earlier.createdAt.getTime() < REPEAT_MS,
    );
    const endpoint =
      repeated ?? (await this.endpoints.create(userId, { url: request.url, events, dialect: 'stemsplit' }));
    return { ...presentWebhook(endpoint), secret: this.endpoints.secretOf(endpoint) };
  }

  async list(userId: string): Promise<object> {
    return { webhooks: (await this.own(userId)).map(presentWebhook) };
  }

  async delete(userId: string, id: string): Promise<object> {
    await this.endpoints.delete(userId, id);
    return { id, deleted: true };
  }

  private async own(userId: string): Promise<WebhookEndpoint[]> {
    return (await this.endpoints.list(userId)).filter(({ dialect }) => dialect === 'stemsplit');
  }

  /** Their header has room for one signature, so a secret that is being replaced does not sign. */
  private async render({ event, occurredAt, job, secrets: [secret] }: WebhookMessage): Promise<RenderedWebhook> {
    const { id, ...data } = await this.jobs.translate(job);
    const body = JSON.stringify({ event: theirEvent(event), timestamp: occurredAt, data: { jobId: id, ...data } });
    const signature = createHmac('sha256', secret).update(body).digest('hex');
    return { body, headers: { 'X-Webhook-Signature': `sha256=${signature}` } };
  }
}
