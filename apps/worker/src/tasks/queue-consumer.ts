import { parseWakeMessage, type QueueName } from '#domain';
import {
  BackgroundLoop,
  claimNextTask,
  type Database,
  type Lease,
  type Logger,
  type MessageQueue,
  pause,
  type ReceivedMessage,
} from '#platform';
import type { WorkerConfig } from '../worker-config.ts';
import type { TaskRunner } from './task-runner.ts';

export interface ConsumerParts {
  config: WorkerConfig;
  workerId: string;
  name: QueueName;
  queue: MessageQueue;
  database: Database;
  runner: TaskRunner;
  logger: Logger;
}

const LONG_POLL_SECONDS = 20;
const SHORT_POLL_SECONDS = 1;
const PAUSE_AFTER_ERROR_MS = 2_000;

/**
 * Works through one queue, a task at a time. A message only says that there may be work; Postgres says which. So the
 * consumer also asks Postgres after a poll that brought nothing, and keeps working when SQS is down.
 */
export class QueueConsumer {
  readonly #parts: ConsumerParts;
  readonly #stopping = new AbortController();
  readonly #loop: BackgroundLoop;
  /** True at start and after work that no message announced: more of it may be waiting. */
  #expectsUnannouncedWork = true;
  #lease: Lease | undefined;

  constructor(parts: ConsumerParts) {
    this.#parts = parts;
    const { name, logger } = parts;
    this.#loop = new BackgroundLoop({ name, logger, intervalMs: PAUSE_AFTER_ERROR_MS, step: () => this.#step() });
  }

  /** Of the task that is running. */
  get lease(): Lease | undefined {
    return this.#lease;
  }

  /** Hands the current task back, if there is one. */
  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#loop.stop();
  }

  async #step(): Promise<boolean> {
    const { config, workerId, name, queue, database, runner, logger } = this.#parts;
    const leaseSeconds = config.WORKER_LEASE_SECONDS;
    const { signal } = this.#stopping;
    const warn = (error: unknown): void => logger.warn({ err: error, queue: name }, 'A message could not be updated');

    if (!(await runner.isReadyFor(name, signal))) return false;
    const message = await this.#receive();
    if (signal.aborted) {
      if (message) await queue.keepHidden(message, 0).catch(warn);
      return false;
    }
    if (message && !parseWakeMessage(message.body)) {
      logger.warn({ queue: name }, 'Leaving a message that is not ours for the dead-letter queue');
      return true;
    }

    const lease = await claimNextTask(database, { queue: name, workerId, leaseSeconds });
    this.#expectsUnannouncedWork = lease !== undefined && message === undefined;
    if (lease) {
      this.#lease = lease;
      await runner
        .run(lease, signal, async () => message && queue.keepHidden(message, leaseSeconds))
        .finally(() => (this.#lease = undefined));
    }
    // A task that must run again has been given a new message, so this one is spent whatever happened.
    if (message) await queue.delete(message).catch(warn);
    return true;
  }

  async #receive(): Promise<ReceivedMessage | undefined> {
    const { config, name, queue, logger } = this.#parts;
    const { signal } = this.#stopping;
    try {
      const [message] = await queue.receive({
        limit: 1,
        waitSeconds: this.#expectsUnannouncedWork ? SHORT_POLL_SECONDS : LONG_POLL_SECONDS,
        visibilitySeconds: config.WORKER_LEASE_SECONDS,
        signal,
      });
      return message;
    } catch (error) {
      if (!signal.aborted) logger.warn({ err: error, queue: name }, 'The queue cannot be polled');
      if (!this.#expectsUnannouncedWork) await pause(PAUSE_AFTER_ERROR_MS, signal);
      return undefined;
    }
  }
}
