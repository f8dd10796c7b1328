import { Gauge, Histogram, type Registry } from 'prom-client';
import type { TaskKind } from '#domain';
import {
  completeTask,
  type Database,
  discardUnpublishedOutputs,
  failAttempt,
  handBackTask,
  isOutage,
  type Lease,
  type Logger,
  pause,
  renewLease,
} from '#platform';
import type { WorkerConfig } from '../worker-config.ts';
import type { ScaleInProtection } from './scale-in-protection.ts';
import type { ScratchSpace } from './scratch-space.ts';
import { toTaskFailure } from './task-failure.ts';
import type { Publish, TaskHandler } from './task-handler.ts';

interface RunnerParts {
  config: WorkerConfig;
  database: Database;
  handlers: Record<TaskKind, TaskHandler>;
  scratch: ScratchSpace;
  registry: Registry;
  protection?: ScaleInProtection;
  logger: Logger;
}

type Outcome = 'completed' | 'failed' | 'handed_back' | 'lease_lost';

const RENEWALS_PER_LEASE = 3;
const BOOKKEEPING_RETRY_MS = 1_000;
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

  /** If even the ending cannot be recorded, this throws, and the lease's expiry takes over. */
  async run(lease: Lease, stopping: AbortSignal, keepMessageHidden: () => Promise<unknown>): Promise<void> {
    const { config, database } = this.#parts;
    const { kind, id, attempt, requestId } = lease;
    const logger = this.#parts.logger.child({ [LOG_FIELD_OF_KIND[kind]]: id, request_id: requestId, kind, attempt });
    const lost = new AbortController();

    const heartbeat = setInterval(
      () => {
        const warn = (error: unknown): void => logger.warn({ err: error }, 'A heartbeat failed');
        renewLease(database, lease, config.WORKER_LEASE_SECONDS).then((held) => held || lost.abort(), warn);
        keepMessageHidden().catch(warn);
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
    const { config, database } = this.#parts;
    const end = async (outcome: Outcome, record: () => Promise<boolean>): Promise<Outcome> =>
      (await this.#throughOutages(record, stopping)) ? outcome : 'lease_lost';
    try {
      const publish = await this.#work(lease, lost, stopping, logger);
      return await end('completed', () => completeTask(database, lease, publish));
    } catch (error) {
      if (lost.signal.aborted) return 'lease_lost';
      if (stopping.aborted) return end('handed_back', () => handBackTask(database, lease));
      const failure = toTaskFailure(error);
      logger[failure.isOurs ? 'error' : 'info']({ err: error }, 'Task failed');
      return end('failed', () => failAttempt(database, lease, failure, config));
    }
  }

  async #work(lease: Lease, lost: AbortController, stopping: AbortSignal, logger: Logger): Promise<Publish> {
    await using folder = await this.#parts.scratch.createFolder();
    return await this.#parts.handlers[lease.kind].run({
      lease,
      logger,
      signal: AbortSignal.any([lost.signal, stopping]),
      scratchDirectory: folder.path,
      onLeaseLost: () => lost.abort(),
    });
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
