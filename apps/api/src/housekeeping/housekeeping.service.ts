import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { QUEUE_NAMES, type WakeMessage } from '#domain';
import {
  BackgroundLoop,
  Database,
  expireLeases,
  forgetSilentWorkers,
  type Logger,
  MessageQueues,
  ObjectStorage,
  pause,
  relayOutbox,
  removeExpiredMedia,
  rewakeTasks,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { InjectLogger } from '../platform.module.ts';

const OUTBOX_POLL_MS = 1_000;
const WAKE_BATCH = 50;
const WAKE_REST_MS = 50;
const PURGE_BATCH = 1;
/** Retention runs once for this many rounds of the urgent checks. */
const RETENTION_ROUNDS = 12;

/** Background work. Every replica runs all of it: each step claims its rows in Postgres, so there is no leader. */
@Injectable()
export class HousekeepingService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly loops: BackgroundLoop[] = [];

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly queues: MessageQueues,
  ) {}

  onApplicationBootstrap(): void {
    const roundMs = this.config.HOUSEKEEPING_SECONDS * 1000;
    // Separate loops, so that an outage of one service does not hold up work that needs only the others.
    const wakeRelay = this.start('wake relay', OUTBOX_POLL_MS, () => this.relayWakes());
    this.database.onCommit(() => wakeRelay.nudge());
    this.start('purge relay', OUTBOX_POLL_MS / 4, () => this.relayPurges());
    this.start('expired leases', roundMs, () => this.reclaimTasks());
    this.start('lost messages', roundMs, () => this.replaceLostMessages());
    this.start('retention', roundMs * RETENTION_ROUNDS, async () => {
      await forgetSilentWorkers(this.database.client);
      return (await removeExpiredMedia(this.database)) > 0;
    });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  private start(name: string, intervalMs: number, step: () => Promise<unknown>): BackgroundLoop {
    const loop = new BackgroundLoop({ name, intervalMs, step, logger: this.logger });
    this.loops.push(loop);
    return loop;
  }

  private async relayWakes(): Promise<boolean> {
    const relayed = await relayOutbox(this.database, 'wake', WAKE_BATCH, async (wakes) => {
      for (const [queue, group] of Map.groupBy(wakes, (wake) => wake.queue)) {
        const bodies = group.map(({ taskId }) => JSON.stringify({ task_id: taskId } satisfies WakeMessage));
        await this.queues.named(queue).send(bodies);
      }
    });
    // In a burst, a short rest lets rows gather into full batches.
    if (relayed > 0 && relayed < WAKE_BATCH) await pause(WAKE_REST_MS);
    return relayed === WAKE_BATCH;
  }

  private async relayPurges(): Promise<boolean> {
    const relayed = await relayOutbox(this.database, 'purge', PURGE_BATCH, async (purges) => {
      for (const { prefix } of purges) await this.storage.deletePrefix(prefix);
    });
    return relayed === PURGE_BATCH;
  }

  private async reclaimTasks(): Promise<void> {
    const count = await expireLeases(this.database, this.config);
    if (count > 0) this.logger.warn({ count }, 'Took tasks back from workers that stopped responding');
  }

  private async replaceLostMessages(): Promise<void> {
    for (const queue of QUEUE_NAMES) {
      const { visible } = await this.queues.named(queue).depth();
      const count = await rewakeTasks(this.database, queue, visible, this.config.REWAKE_SECONDS);
      if (count > 0) this.logger.info({ queue, count }, 'Sent messages again for waiting tasks');
    }
  }
}
