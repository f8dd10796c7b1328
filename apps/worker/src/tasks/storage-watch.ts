import { backoffSeconds } from '#domain';
import { isOutage, type Logger, type ObjectStorage, pause } from '#platform';

const PING_EVERY_MS = 1_000;
const WARN_EVERY_MS = 60_000;
const PING_TIMEOUT_MS = 5_000;
/** For failures while storage answers its ping. */
const MAX_TRIES = 5;
/** After this long a task gives up its finished work, and with it the worker. */
const LONGEST_WAIT_MS = 30 * 60_000;

/** Knows whether storage is down, so that a worker neither takes tasks in vain nor throws finished work away. */
export class StorageWatch {
  #suspected = false;
  #warnedAt = -Infinity;

  constructor(
    private readonly storage: Pick<ObjectStorage, 'ping'>,
    private readonly logger: Logger,
  ) {}

  suspect(): void {
    this.#suspected = true;
  }

  /** Returns at once unless an outage is suspected, and early if the signal aborts. */
  async untilAnswering(signal: AbortSignal, onWaited?: (seconds: number) => void): Promise<void> {
    while (this.#suspected && !signal.aborted) {
      const startedAt = performance.now();
      if (await this.#answers(signal)) this.#suspected = false;
      else await this.#waitForNextPing(signal);
      onWaited?.((performance.now() - startedAt) / 1000);
    }
  }

  /** Repeats `transfer` once an outage that broke it is over. */
  async throughOutages<Result>(
    transfer: () => Promise<Result>,
    signal: AbortSignal,
    onWaited: (seconds: number) => void,
  ): Promise<Result> {
    for (let tries = 1; ; tries++) {
      try {
        return await transfer();
      } catch (error) {
        if (!isOutage(error) || signal.aborted || tries === MAX_TRIES) throw error;
        this.logger.warn({ err: error }, 'A transfer is waiting for storage');
        await pause(backoffSeconds(tries, 0.5, 4) * 1000, signal);
        this.suspect();
        const patience = AbortSignal.any([signal, AbortSignal.timeout(LONGEST_WAIT_MS)]);
        await this.untilAnswering(patience, onWaited);
        if (patience.aborted) throw error;
      }
    }
  }

  #waitForNextPing(signal: AbortSignal): Promise<void> {
    if (performance.now() - this.#warnedAt > WARN_EVERY_MS) {
      this.#warnedAt = performance.now();
      this.logger.warn('Storage does not answer, so work is on hold');
    }
    return pause(PING_EVERY_MS, signal);
  }

  /** A refusal is an answer too. */
  #answers(signal: AbortSignal): Promise<boolean> {
    const limit = AbortSignal.any([signal, AbortSignal.timeout(PING_TIMEOUT_MS)]);
    return this.storage.ping(limit).then(
      () => true,
      (error: unknown) => !limit.aborted && !isOutage(error),
    );
  }
}
