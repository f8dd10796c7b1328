import { addAbortListener } from 'node:events';
import { Gauge, Histogram, type Registry } from 'prom-client';
import { runWithPriority } from '#audio';
import type { QueueName, TaskKind } from '#domain';
import {
  completeTask,
  type Database,
  discardUnpublishedOutputs,
  failAttempt,
  handBackTask,
  hasReadyTask,
  isOutage,
  type Lease,
  type Logger,
  pause,
  postponeTask,
  recordIdleTime,
  renewLease,
  yieldTask,
} from '#platform';
import type { WorkerConfig } from '../worker-config.ts';
import type { ScaleInProtection } from './scale-in-protection.ts';
import type { ScratchSpace } from './scratch-space.ts';
import type { StorageWatch } from './storage-watch.ts';
import { toTaskFailure } from './task-failure.ts';
import type { Publish, TaskContext, TaskHandler, Yield } from './task-handler.ts';
import { niceOf } from './task-priority.ts';
import type { WorkerFitness } from './worker-fitness.ts';

interface RunnerParts {
  config: WorkerConfig;
  database: Database;
  handlers: Record<TaskKind, TaskHandler>;
  scratch: ScratchSpace;
  storageWatch: StorageWatch;
  fitness: WorkerFitness;
  registry: Registry;
  protection?: ScaleInProtection;
  logger: Logger;
}

type Outcome = 'completed' | 'yielded' | 'failed' | 'handed_back' | 'lease_lost';

const RENEWALS_PER_LEASE = 3;
const BOOKKEEPING_RETRY_MS = 1_000;
/** A spot instance is soon gone, so its task is handed back whether or not the handler has let go by then. */
const HAND_BACK_MS = 2_000;
/** In stall limits. The watchdogs of its child processes get the first chance to free a task that will not stop. */
const LONGEST_STEP_LIMITS = 10;
/** A task that has waited this long is not about to be taken by an idle slot. */
const KEPT_WAITING_SECONDS = 0.5;
/** Shorter waits are added up, to spare Postgres a write for each. */
const RECORDED_WAIT_SECONDS = 2;
const LOG_FIELD_OF_KIND: Record<TaskKind, string> = {
  separation: 'job_id',
  probe: 'asset_id',
  mix: 'mix_id',
  pack_analysis: 'task_id',
  pack_export: 'pack_export_id',
  export: 'export_id',
};

/** Runs one attempt: keeps its lease alive, calls the handler, and records how it ended. */
export class TaskRunner {
  readonly #parts: RunnerParts;
  readonly #durations: Histogram<'kind' | 'outcome'>;
  readonly #running: Gauge<'kind'>;

  constructor(parts: RunnerParts) {
    this.#parts = parts;
    const registers = [parts.registry];
    this.#durations = new Histogram({
      name: 'stemhouse_task_seconds',
      help: 'Time spent on one attempt.',
      labelNames: ['kind', 'outcome'],
      buckets: [0.5, 2, 5, 15, 30, 60, 180, 600, 1800],
      registers,
    });
    this.#running = new Gauge({
      name: 'stemhouse_tasks_running',
      help: 'Attempts in progress on this worker.',
      labelNames: ['kind'],
      registers,
    });
  }

  /** Waits out an outage of storage or a self-test. False if no task should be taken even then. */
  async isReadyFor(queue: QueueName, stopping: AbortSignal): Promise<boolean> {
    await this.#parts.storageWatch.untilAnswering(stopping);
    return (await this.#parts.fitness.allows(queue)) && !stopping.aborted;
  }

  /** If even the ending cannot be recorded, this throws, and the lease's expiry takes over. */
  async run(lease: Lease, stopping: AbortSignal, keepMessageHidden?: () => Promise<unknown>): Promise<void> {
    const { config, database } = this.#parts;
    const { kind, id, attempt, requestId } = lease;
    const logger = this.#parts.logger.child({ [LOG_FIELD_OF_KIND[kind]]: id, request_id: requestId, kind, attempt });
    const lost = new AbortController();

    const heartbeat = setInterval(
      () => {
        const warn = (error: unknown): void => logger.warn({ err: error }, 'A heartbeat failed');
        renewLease(database, lease, config.WORKER_LEASE_SECONDS).then((held) => held || lost.abort(), warn);
        keepMessageHidden?.().catch(warn);
      },
      (config.WORKER_LEASE_SECONDS * 1000) / RENEWALS_PER_LEASE,
    );
    const stopTimer = this.#durations.startTimer({ kind });
    this.#running.inc({ kind });
    const release = this.#parts.protection?.hold();
    logger.info('Task started');
    try {
      const outcome = await this.#attempt(lease, lost, stopping, logger);
      if (outcome !== 'completed') await discardUnpublishedOutputs(database, lease);
      logger.info({ outcome, seconds: Number(stopTimer({ outcome }).toFixed(3)) }, 'Task ended');
    } finally {
      clearInterval(heartbeat);
      this.#running.dec({ kind });
      release?.();
    }
  }

  async #attempt(lease: Lease, lost: AbortController, stopping: AbortSignal, logger: Logger): Promise<Outcome> {
    const { config, database, fitness, storageWatch } = this.#parts;
    const end = async (outcome: Outcome, record: () => Promise<boolean>): Promise<Outcome> =>
      (await this.#throughOutages(record, stopping)) ? outcome : 'lease_lost';
    try {
      const result = await this.#unlessAbandoned(
        this.#work(lease, lost, stopping, logger),
        lease,
        lost.signal,
        stopping,
      );
      const outcome = await (typeof result === 'function'
        ? end('completed', () => completeTask(database, lease, result))
        : end('yielded', () => yieldTask(database, lease, result.checkpoint)));
      fitness.recordSuccess(lease);
      return outcome;
    } catch (error) {
      if (lost.signal.aborted) return 'lease_lost';
      if (stopping.aborted) return end('handed_back', () => handBackTask(database, lease));
      const failure = toTaskFailure(error, lease);
      if (failure.code === 'service_unavailable') {
        storageWatch.suspect();
        logger.warn({ err: error }, 'Task put off by an outage');
        return end('handed_back', () => postponeTask(database, lease, failure, config));
      }
      logger[failure.isOurs ? 'error' : 'info']({ err: error }, 'Task failed');
      if (failure.isOurs) fitness.recordFault(lease, error);
      return end('failed', () => failAttempt(database, lease, failure, config));
    }
  }

  async #work(lease: Lease, lost: AbortController, stopping: AbortSignal, logger: Logger): Promise<Publish | Yield> {
    const { config, database, handlers, scratch, storageWatch } = this.#parts;
    const signal = AbortSignal.any([lost.signal, stopping]);
    const turnEndsAt = performance.now() + config.WORKER_TURN_SECONDS * 1000;
    let unrecordedSeconds = 0;
    const recordWaits = async (): Promise<void> => {
      const seconds = unrecordedSeconds;
      unrecordedSeconds = 0;
      if (seconds > 0) await recordIdleTime(database, lease, seconds).catch(() => undefined);
    };
    const onWaited = (seconds: number): void => {
      unrecordedSeconds += seconds;
      if (unrecordedSeconds >= RECORDED_WAIT_SECONDS) void recordWaits();
    };
    await using folder = await scratch.createFolder();
    const context: TaskContext = {
      lease,
      logger,
      signal,
      scratchDirectory: folder.path,
      onLeaseLost: () => lost.abort(),
      onWaited,
      throughOutages: (transfer) => storageWatch.throughOutages(transfer, signal, onWaited),
      async isTurnOver() {
        // Before its time is up, only a free plan's task makes way, and only for a paid one.
        const paidOnly = performance.now() < turnEndsAt;
        if (paidOnly && lease.paid) return false;
        return hasReadyTask(database, { lanes: ['long'], paidOnly }, KEPT_WAITING_SECONDS).catch(() => false);
      },
    };
    const nice = niceOf(lease, config.WORKER_BACKGROUND_NICE);
    return await runWithPriority(nice, () => handlers[lease.kind].run(context), onWaited).finally(recordWaits);
  }

  /** Stops waiting for work that was told to stop and has not. */
  async #unlessAbandoned<Result>(
    work: Promise<Result>,
    lease: Lease,
    lost: AbortSignal,
    stopping: AbortSignal,
  ): Promise<Result> {
    const { config, fitness } = this.#parts;
    const { promise: abandoned, reject } = Promise.withResolvers<never>();
    using cleanUp = new DisposableStack();
    const after = (signal: AbortSignal, milliseconds: number, onAbandon?: () => void): void => {
      const abandon = (): void => {
        onAbandon?.();
        reject(new Error('The task was abandoned.'));
      };
      cleanUp.use(addAbortListener(signal, () => cleanUp.disposed || cleanUp.use(setTimeout(abandon, milliseconds))));
    };
    after(stopping, HAND_BACK_MS);
    after(lost, LONGEST_STEP_LIMITS * config.STEMHOUSE_STALL_SECONDS * 1000, () => fitness.recordStuckTask(lease));
    return await Promise.race([work, abandoned]);
  }

  /** Finished work is worth waiting out a database restart for. Repeating is safe: only one try can end the lease. */
  async #throughOutages<Result>(record: () => Promise<Result>, stopping: AbortSignal): Promise<Result> {
    const deadline = Date.now() + this.#parts.config.WORKER_LEASE_SECONDS * 1000;
    for (;;) {
      try {
        return await record();
      } catch (error) {
        if (!isOutage(error) || stopping.aborted || Date.now() > deadline) throw error;
        await pause(BOOKKEEPING_RETRY_MS, stopping);
      }
    }
  }
}
