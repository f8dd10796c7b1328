import { runWithPriority, type SeparationRequest, type SeparationResult, Separator } from '#audio';
import type { Lease } from '#platform';
import type { WorkerConfig } from '../worker-config.ts';

/** After this long without a free plan's job, their process gives its memory back. */
const BACKGROUND_IDLE_MS = 300_000;

/**
 * A worker's inference processes. On a CPU a segment takes seconds and cannot be interrupted, and a lowered priority
 * cannot be raised again, so free plans' jobs get a process of their own. A GPU's segments are short and its memory is
 * scarce, so there all jobs share one.
 */
export class Separators {
  readonly main: Separator;
  readonly #config: WorkerConfig;
  #background: Separator | undefined;
  #backgroundJob: SeparationRequest | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(config: WorkerConfig) {
    this.#config = config;
    this.main = this.#open();
  }

  /** A background process takes the priority of the task that starts it. */
  separate({ paid }: Pick<Lease, 'paid'>, request: SeparationRequest): Promise<SeparationResult> {
    const { STEMHOUSE_PROVIDER, WORKER_BACKGROUND_NICE } = this.#config;
    const isBackground = !paid && STEMHOUSE_PROVIDER === 'cpu' && WORKER_BACKGROUND_NICE > 0 && !this.#closed;
    return isBackground ? this.#inBackground(request) : this.#inForeground(request);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([this.main.close(), this.#closeBackground()]);
  }

  async #inForeground(request: SeparationRequest): Promise<SeparationResult> {
    const [overtaken, startedAt] = [this.#backgroundJob, performance.now()];
    try {
      return await runWithPriority(0, () => this.main.separate(request));
    } finally {
      if (overtaken === this.#backgroundJob) overtaken?.onOvertaken?.((performance.now() - startedAt) / 1000);
    }
  }

  async #inBackground(request: SeparationRequest): Promise<SeparationResult> {
    clearTimeout(this.#idleTimer);
    this.#background ??= this.#open();
    this.#backgroundJob = request;
    try {
      return await this.#background.separate(request);
    } finally {
      if (this.#backgroundJob === request) {
        this.#backgroundJob = undefined;
        this.#idleTimer = setTimeout(() => void this.#closeBackground(), BACKGROUND_IDLE_MS).unref();
      }
    }
  }

  async #closeBackground(): Promise<void> {
    const background = this.#background;
    this.#background = undefined;
    await background?.close();
  }

  #open(): Separator {
    return new Separator({
      provider: this.#config.STEMHOUSE_PROVIDER,
      threads: this.#config.STEMHOUSE_THREADS,
      cacheDirectory: this.#config.STEMHOUSE_CACHE_DIR,
      modelDirectory: this.#config.STEMHOUSE_MODEL_DIR,
    });
  }
}
