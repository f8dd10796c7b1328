import { Injectable } from '@nestjs/common';
import type { WebhookEvent } from '#domain';
import type { WebhookDialect } from '#platform';
import type { JobDto } from '../jobs/job.dto.ts';
import { signatureHeader } from './signing-secrets.ts';

/** What one attempt has to say. */
export interface WebhookMessage {
  event: WebhookEvent;
  occurredAt: Date;
  /** With links signed for this attempt. For `webhook.test` it is a sample, which no table holds. */
  job: JobDto;
  /** The current secret, then the previous one during its grace period. */
  secrets: [string, ...string[]];
}

/** JSON text, and the headers that sign it. Content type, event type and ids are added to every dialect's. */
export interface RenderedWebhook {
  body: string;
  headers: Record<string, string>;
}

export type WebhookRenderer = (message: WebhookMessage) => RenderedWebhook | Promise<RenderedWebhook>;

function renderStemhouse({ job, secrets }: WebhookMessage): RenderedWebhook {
  const body = JSON.stringify(job);
  const signature = signatureHeader(body, secrets, Math.floor(Date.now() / 1000));
  return { body, headers: { 'X-Stemhouse-Signature': signature, 'X-StemSplit-Signature': signature } };
}

/** How each dialect writes and signs a body. An adapter registers its own in its constructor or `onModuleInit`. */
@Injectable()
export class WebhookDialects {
  private readonly renderers = new Map<WebhookDialect, WebhookRenderer>([['stemhouse', renderStemhouse]]);

  register(dialect: WebhookDialect, renderer: WebhookRenderer): void {
    this.renderers.set(dialect, renderer);
  }

  async render(dialect: WebhookDialect, message: WebhookMessage): Promise<RenderedWebhook> {
    const renderer = this.renderers.get(dialect);
    if (!renderer) throw new Error(`No renderer is registered for the ${dialect} dialect.`);
    return renderer(message);
  }
}
