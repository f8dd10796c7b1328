import { Injectable } from '@nestjs/common';
import { parseWakeMessage, type QueueName } from '#domain';
import { Database, liveWorkers, type MessageQueue, MessageQueues, queueBacklogs, SQS_BATCH_LIMIT } from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import type { Caller } from '../../auth/caller.ts';
import { recordAudit } from '../audit/audit-log.ts';
import type { DeadLettersDto, QueueOverviewDto, RedriveDto, RedriveResultDto } from './admin-queue.dto.ts';

const SQS_PATIENCE_MS = 3_000;
const MAX_SHOWN_BODY_LENGTH = 500;
const MAX_REDRIVEN_MESSAGES = 1_000;
/** A wait of a second makes SQS ask all its servers, so that an empty answer means an empty queue. */
const WHOLE_QUEUE = { limit: SQS_BATCH_LIMIT, waitSeconds: 1 };

@Injectable()
export class AdminQueueService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly queues: MessageQueues,
  ) {}

  async overview(): Promise<QueueOverviewDto> {
    const { client } = this.database;
    const queues = (await queueBacklogs(client)).map(async ({ queue, waiting, running, oldestWaitSeconds }) => ({
      name: queue,
      postgres: { waiting, running, oldest_wait_seconds: oldestWaitSeconds },
      sqs: await this.sqsCounts(queue).catch(() => null),
    }));
    const attempts = await client.taskAttempt.findMany({
      where: { outcome: null, task: { state: 'leased' } },
      include: { task: { select: { kind: true } } },
    });
    const workers = (await liveWorkers(client)).map(({ id, queues: served, provider, models, startedAt, seenAt }) => ({
      id,
      queues: served,
      provider,
      models,
      running: attempts
        .filter(({ workerId }) => workerId === id)
        .map((attempt) => ({
          id: attempt.taskId,
          kind: attempt.task.kind,
          started_at: attempt.startedAt.toISOString(),
        })),
      started_at: startedAt.toISOString(),
      seen_at: seenAt.toISOString(),
    }));
    const due = await client.outbox.count({
      where: { OR: [{ availableAt: { lte: new Date() } }, { attempts: { gt: 0 } }] },
    });
    return { queues: await Promise.all(queues), workers, outbox_due: due };
  }

  async deadLetters(name: QueueName): Promise<DeadLettersDto> {
    const queue = this.deadLetterQueue(name);
    const messages = await queue.receive({ ...WHOLE_QUEUE, visibilitySeconds: 10 });
    // SQS cannot peek, so they are taken and put straight back.
    await Promise.all(messages.map((message) => queue.keepHidden(message, 0)));
    return {
      items: messages.map(({ body }) => ({
        body: body.slice(0, MAX_SHOWN_BODY_LENGTH),
        task_id: parseWakeMessage(body)?.task_id ?? null,
      })),
    };
  }

  async redrive(admin: Caller, { queue: name, reason }: RedriveDto): Promise<RedriveResultDto> {
    const source = this.deadLetterQueue(name);
    const result = { moved: 0, discarded: 0 };
    try {
      while (result.moved + result.discarded < MAX_REDRIVEN_MESSAGES) {
        const messages = await source.receive({ ...WHOLE_QUEUE, visibilitySeconds: 30 });
        if (messages.length === 0) break;
        const ours = messages.map(({ body }) => body).filter(parseWakeMessage);
        await this.queues.named(name).send(ours);
        await Promise.all(messages.map((message) => source.delete(message)));
        result.moved += ours.length;
        result.discarded += messages.length - ours.length;
      }
    } finally {
      await recordAudit(this.database.client, admin, {
        action: 'queue.redrive',
        targetId: name,
        customerId: undefined,
        reason,
        details: result,
      });
    }
    return result;
  }

  private async sqsCounts(name: QueueName): Promise<QueueOverviewDto['queues'][number]['sqs']> {
    const signal = AbortSignal.timeout(SQS_PATIENCE_MS);
    const [live, dead] = await Promise.all([
      this.queues.named(name).depth(signal),
      this.deadLetterQueue(name).depth(signal),
    ]);
    return { visible: live.visible, in_flight: live.inFlight, dead_letters: dead.visible + dead.inFlight };
  }

  private deadLetterQueue(name: QueueName): MessageQueue {
    return this.queues.at(name === 'media' ? this.config.SQS_MEDIA_DLQ_URL : this.config.SQS_SEPARATION_DLQ_URL);
  }
}
