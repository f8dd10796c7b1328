import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Counter, Registry } from 'prom-client';
import { StemhouseError, type WebhookEvent } from '#domain';
import { BackgroundLoop, Database, isOutage, type Logger } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { JOB_SOURCE, type JobDto, presentJobSummary } from '../jobs/job.dto.ts';
import { JobsService } from '../jobs/jobs.service.ts';
import { OutgoingHttp } from '../outgoing/outgoing-http.ts';
import { InjectLogger } from '../platform.module.ts';
import { AccountSecretService } from './account-secret.service.ts';
import { claimDeliveries, type ClaimedDelivery, forgetOldDeliveries, recordAttempt } from './delivery-queue.ts';
import { postWebhook, unanswered } from './post-webhook.ts';
import { sampleJob } from './sample-job.ts';
import { SecretCipher } from './secret-cipher.ts';
import { validSecrets } from './signing-secrets.ts';
import { type RenderedWebhook, WebhookDialects } from './webhook-dialects.ts';

const TIMEOUT_SECONDS = 10;
const POLL_MS = 250;
const RETENTION_MS = 600_000;
const MAX_IN_PROGRESS = 200;

/** Sends due deliveries. Every replica runs one, and no attempt waits for another. */
@Injectable()
export class WebhookSender implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly inProgress = new Set<Promise<void>>();
  private readonly attemptCount: Counter<'outcome'>;
  private sending: BackgroundLoop | undefined;
  private retention: BackgroundLoop | undefined;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly jobs: JobsService,
    private readonly outgoing: OutgoingHttp,
    private readonly dialects: WebhookDialects,
    private readonly accountSecrets: AccountSecretService,
    private readonly cipher: SecretCipher,
    registry: Registry,
  ) {
    this.attemptCount = new Counter({
      name: 'stemhouse_webhook_attempts_total',
      help: 'Attempts at webhook deliveries.',
      labelNames: ['outcome'],
      registers: [registry],
    });
  }

  onApplicationBootstrap(): void {
    const { logger } = this;
    const forget = (): Promise<boolean> => forgetOldDeliveries(this.database, this.config.WEBHOOK_LOG_DAYS);
    this.sending = new BackgroundLoop({ name: 'webhooks', intervalMs: POLL_MS, logger, step: () => this.startDue() });
    this.retention = new BackgroundLoop({ name: 'webhook log', intervalMs: RETENTION_MS, logger, step: forget });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([this.sending?.stop(), this.retention?.stop()]);
    await Promise.all(this.inProgress);
  }

  private async startDue(): Promise<void> {
    const room = MAX_IN_PROGRESS - this.inProgress.size;
    if (room === 0) return;
    for (const delivery of await claimDeliveries(this.database, room)) {
      const attempt = this.attempt(delivery)
        // The lease runs out and the attempt is made again, at no cost to the delivery's schedule.
        .catch((err: unknown) => this.logger.warn({ err, delivery_id: delivery.id }, 'A webhook attempt was lost'))
        .finally(() => {
          this.inProgress.delete(attempt);
          this.sending?.nudge();
        });
      this.inProgress.add(attempt);
    }
  }

  private async attempt(delivery: ClaimedDelivery): Promise<void> {
    const ids = { delivery_id: delivery.id, job_id: delivery.jobId, user_id: delivery.userId };
    const startedAt = new Date();
    const outcome = await this.render(delivery).then(
      (webhook) => postWebhook(this.outgoing, delivery.url, webhook, TIMEOUT_SECONDS),
      (err: unknown) => {
        if (isOutage(err)) throw err;
        this.logger.error({ err, ...ids }, 'A webhook could not be written');
        return unanswered('A fault on our side kept it from being sent.');
      },
    );
    const durationMs = Date.now() - startedAt.getTime();
    this.attemptCount.inc({ outcome: outcome.error === null ? 'succeeded' : 'failed' });
    // Neither the URL nor the answer is logged: either can hold the receiver's secrets.
    this.logger.info({ ...ids, error: outcome.error, duration_ms: durationMs }, 'Webhook attempt');
    const attempt = { ...outcome, startedAt, durationMs };
    await recordAttempt(this.database, delivery, attempt, this.config.WEBHOOK_RETRY_SECONDS);
  }

  private async render(delivery: ClaimedDelivery): Promise<RenderedWebhook> {
    const { userId, jobId, createdAt } = delivery;
    const { body, headers } = await this.dialects.render(delivery.dialect, {
      event: delivery.event as WebhookEvent,
      occurredAt: createdAt,
      job: jobId ? await this.readJob(userId, jobId) : sampleJob(createdAt),
      secrets: validSecrets(this.cipher, delivery.endpoint ?? (await this.accountSecrets.get(userId))),
    });
    return {
      body,
      headers: {
        'Content-Type': 'application/json',
        'X-Stemhouse-Event': delivery.event,
        'X-Stemhouse-Event-Id': delivery.eventId,
        'X-Stemhouse-Delivery-Id': delivery.id,
        ...headers,
      },
    };
  }

  private async readJob(userId: string, id: string): Promise<JobDto> {
    try {
      return await this.jobs.get(userId, id);
    } catch (error) {
      if (!(error instanceof StemhouseError) || error.code !== 'not_found') throw error;
    }
    // Deleting a file cancels its jobs and hides them, and whoever waits for one must still hear that it ended.
    const job = await this.database.client.separationJob.findUniqueOrThrow({
      where: { id, userId },
      include: { asset: JOB_SOURCE },
    });
    return { ...presentJobSummary(job, job.asset), queue_position: null, stems: {} };
  }
}
