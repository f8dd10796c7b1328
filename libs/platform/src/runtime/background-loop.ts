import type { Logger } from '../logging/logger.ts';
import { pause } from './time.ts';

interface LoopOptions {
  name: string;
  intervalMs: number;
  logger: Logger;
  /** Resolves to true when there may be more to do at once. */
  step: () => Promise<unknown>;
}

const SHORTEST_PAUSE_AFTER_ERROR_MS = 250;

/** Repeats a step until stopped. Steps never overlap, and one that throws is logged and tried again. */
export class BackgroundLoop {
  readonly #stopping = new AbortController();
  readonly #finished: Promise<void>;
  #nudged = new AbortController();

  constructor(options: LoopOptions) {
    this.#finished = this.#run(options);
  }

  /** Cuts the current or next wait short. */
  nudge(): void {
    this.#nudged.abort('nudged');
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    this.nudge();
    return this.#finished;
  }

  async #run({ name, intervalMs, logger, step }: LoopOptions): Promise<void> {
    while (!this.#stopping.signal.aborted) {
      this.#nudged = new AbortController();
      try {
        if ((await step()) !== true) await pause(intervalMs, this.#nudged.signal);
      } catch (error) {
        logger.warn({ err: error, loop: name }, 'A background step failed and will be tried again');
        await pause(Math.max(intervalMs, SHORTEST_PAUSE_AFTER_ERROR_MS), this.#stopping.signal);
      }
    }
  }
}
