import { parseWakeMessage } from '#domain';
import { BackgroundLoop, claimNextTask, hasReadyTask, type Lease } from '#platform';
import type { ConsumerParts } from './queue-consumer.ts';
import type { SlotRule } from './slot-rules.ts';

/**
 * Runs short tasks, as its rule allows, while every ordinary slot is taken. It asks Postgres rather than SQS,
 * where it would take the messages of long tasks away from workers that have room for them.
 */
export class PromptSlots {
  readonly #stopping = new AbortController();
  readonly #running = new Map<Lease, Promise<void>>();
  readonly #loop: BackgroundLoop;

  constructor(
    private readonly rule: SlotRule,
    private readonly parts: ConsumerParts,
    private readonly areOthersBusy: () => boolean,
  ) {
    const { logger } = parts;
    this.#loop = new BackgroundLoop({ name: rule.name, logger, intervalMs: rule.pollMs, step: () => this.#step() });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#loop.stop();
    await Promise.all(this.#running.values());
  }

  async #step(): Promise<boolean> {
    const { config, workerId, name, database, runner } = this.parts;
    const choice = this.rule.choose([...this.#running.keys()]);
    if (!choice || !this.areOthersBusy()) return false;
    if (!(await runner.isReadyFor(name, this.#stopping.signal))) return false;
    if (!(await hasReadyTask(database, choice, this.rule.readyForSeconds))) return false;
    const lease = await claimNextTask(database, {
      queue: name,
      workerId,
      leaseSeconds: config.WORKER_LEASE_SECONDS,
      ...choice,
    });
    if (lease) this.#running.set(lease, this.#run(lease));
    return lease !== undefined;
  }

  async #run(lease: Lease): Promise<void> {
    const { runner, logger } = this.parts;
    try {
      await runner.run(lease, this.#stopping.signal);
    } catch (error) {
      logger.warn({ err: error, kind: lease.kind }, "A task's end could not be recorded");
    }
    this.#running.delete(lease);
    this.#loop.nudge();
    // A message that is left over only wakes a worker for nothing.
    this.#spendMessage().catch(() => undefined);
  }

  /** Messages are interchangeable, and the fleet scales on their number. */
  async #spendMessage(): Promise<void> {
    const { config, queue } = this.parts;
    const { signal } = this.#stopping;
    if (signal.aborted || !this.areOthersBusy()) return;
    const [message] = await queue.receive({
      limit: 1,
      waitSeconds: 1,
      visibilitySeconds: config.WORKER_LEASE_SECONDS,
      signal,
    });
    if (message && parseWakeMessage(message.body)) await queue.delete(message);
  }
}
