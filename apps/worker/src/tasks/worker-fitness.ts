import { Counter, type Registry } from 'prom-client';
import { backoffSeconds, QUEUE_OF_TASK, type QueueName, StemhouseError } from '#domain';
import { describeError, type Lease, type Logger, pause } from '#platform';

interface FitnessParts {
  selfTest: (queue: QueueName, signal: AbortSignal) => Promise<void>;
  /** The wait before a failed self-test is repeated. It doubles. */
  retrySeconds: number;
  registry: Registry;
  logger: Logger;
}

type StallCause = 'inference' | 'ffmpeg' | 'task';

const SELF_TEST_TRIES = 3;
/** So many first attempts, of so many users, must fail in a row before a worker that passes its self-test gives up. */
const HOPELESS = { tasks: 6, users: 3 };
const STALL_OF_CODE: Record<string, StallCause> = { inference_stalled: 'inference', ffmpeg_stalled: 'ffmpeg' };

/**
 * Tells a broken worker from a bad file. After each fault the worker takes no more from that queue until it has passed
 * a self-test, which no user's file can influence.
 */
export class WorkerFitness {
  readonly #parts: FitnessParts;
  readonly #stalls: Counter<'cause'>;
  readonly #stopping = new AbortController();
  readonly #surrender = Promise.withResolvers<Error>();
  readonly #selfTests = new Map<QueueName, Promise<void>>();
  /** The user of each first attempt that has failed since the queue's last success. */
  readonly #failedUsers: Record<QueueName, string[]> = { separation: [], media: [] };
  readonly #problems = new Map<QueueName | 'worker', string>();

  constructor(parts: FitnessParts) {
    this.#parts = parts;
    this.#stalls = new Counter({
      name: 'stemhouse_worker_stalls_total',
      help: 'Times that an inference process, an ffmpeg or a task stopped making progress.',
      labelNames: ['cause'],
      registers: [parts.registry],
    });
  }

  /** Resolves, with the reason, if the worker should exit. */
  get givenUp(): Promise<Error> {
    return this.#surrender.promise;
  }

  get problem(): string | undefined {
    return this.#problems.values().next().value;
  }

  /** Waits for the queue's self-test, if one is running. False if the worker is to take no more work. */
  async allows(queue: QueueName): Promise<boolean> {
    await this.#selfTests.get(queue);
    return !this.#stopping.signal.aborted;
  }

  recordSuccess({ kind }: Lease): void {
    this.#failedUsers[QUEUE_OF_TASK[kind]] = [];
  }

  /** For a failure that is neither an outage nor plainly the user's. */
  recordFault({ kind, userId, failures }: Lease, error: unknown): void {
    this.reportIfStall(error);
    const queue = QUEUE_OF_TASK[kind];
    const users = this.#failedUsers[queue];
    // A task that has failed before says more about its file than about this worker.
    if (failures === 0) users.push(userId);
    if (users.length >= HOPELESS.tasks && new Set(users).size >= HOPELESS.users) {
      this.#giveUp(`${users.length} tasks of several users have failed in a row.`, error);
    } else if (!this.#selfTests.has(queue)) {
      this.#selfTests.set(
        queue,
        this.#test(queue).finally(() => this.#selfTests.delete(queue)),
      );
    }
  }

  /** Only a new process gets rid of a task that ignores being told to stop. */
  recordStuckTask({ id }: Lease): void {
    const error = new Error(`Task ${id} does not stop.`);
    this.#reportStall('task', error);
    this.#giveUp('A task is stuck.', error);
  }

  reportIfStall(error: unknown): void {
    const cause = error instanceof StemhouseError ? STALL_OF_CODE[error.code] : undefined;
    if (cause) this.#reportStall(cause, error);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all(this.#selfTests.values());
  }

  async #test(queue: QueueName): Promise<void> {
    const { selfTest, retrySeconds, logger } = this.#parts;
    const { signal } = this.#stopping;
    for (let tries = 1; ; tries++) {
      try {
        await selfTest(queue, signal);
        this.#problems.delete(queue);
        return;
      } catch (error) {
        if (signal.aborted) return;
        this.reportIfStall(error);
        this.#problems.set(queue, `The self-test failed: ${describeError(error)}`);
        if (tries === SELF_TEST_TRIES) {
          this.#giveUp('The self-test keeps failing.', error);
          return;
        }
        logger.warn({ err: error, queue }, 'The self-test failed');
        await pause(backoffSeconds(tries, retrySeconds, 60) * 1000, signal);
      }
    }
  }

  #reportStall(cause: StallCause, error: unknown): void {
    this.#stalls.inc({ cause });
    this.#parts.logger.error({ event: 'worker_stuck', cause, err: error }, 'Work stopped making progress');
  }

  #giveUp(reason: string, cause: unknown): void {
    if (this.#stopping.signal.aborted) return;
    this.#stopping.abort();
    this.#problems.set('worker', reason);
    this.#parts.logger.error({ event: 'worker_gave_up', err: cause }, reason);
    this.#surrender.resolve(new Error(`The worker gave up. ${reason}`, { cause }));
  }
}
