import { ApiError } from './errors.ts';
import { sleep, type Waiter } from './retry.ts';
import type { SeparateOptions, SeparationProgress } from './separate.ts';
import type { Job } from './types.ts';

/** How one file of a batch ended. With both a job and an error, the job completed and `onCompleted` threw. */
export type BatchOutcome<Source> =
  { source: Source; job: Job; error?: undefined } | { source: Source; job?: Job; error: Error };

/** What names one file or one run cannot be shared by a batch. */
type SingleFileOption = 'filename' | 'resumeId' | 'onStart' | 'idempotencyKey' | 'onProgress' | 'wait';

export interface BatchOptions<Source> extends Omit<SeparateOptions, SingleFileOption> {
  /** How many files are in work at once. Default 3. */
  concurrency?: number | undefined;
  onProgress?: ((progress: SeparationProgress, source: Source) => void) | undefined;
  /** The place to download. The file keeps its place in the batch until this has finished. */
  onCompleted?: ((job: Job, source: Source) => unknown) | undefined;
}

/** Counts a batch's jobs as they end, for those of its files that are waiting at the plan's cap. */
class Endings {
  #count = 0;
  #next = new AbortController();

  announce(): void {
    this.#count++;
    this.#next.abort();
    this.#next = new AbortController();
  }

  /** One for each file. It remembers what it has seen, so a job that ends just before the wait is not missed. */
  waiter(): Waiter {
    let seen = this.#count;
    return async (milliseconds, signal, cause) => {
      if (!(cause instanceof ApiError && cause.code === 'too_many_jobs')) return sleep(milliseconds, signal);
      if (seen === this.#count) {
        const ended = this.#next.signal;
        await sleep(milliseconds, signal ? AbortSignal.any([signal, ended]) : ended).catch(() => undefined);
      }
      seen = this.#count;
      signal?.throwIfAborted();
    };
  }
}

/** Resolves with an outcome for each source, in their order. It rejects only when aborted, or if `sources` throws. */
export async function separateAll<Source>(
  separateOne: (source: Source, options: SeparateOptions) => Promise<Job>,
  sources: Iterable<Source>,
  options: BatchOptions<Source> = {},
): Promise<BatchOutcome<Source>[]> {
  const { concurrency = 3, onProgress, onCompleted, ...shared } = options;
  if (!Number.isSafeInteger(concurrency) || concurrency < 1) throw new RangeError('concurrency must be 1 or more.');
  if (typeof sources === 'string') throw new TypeError('Pass a list of files, not one path.');
  const endings = new Endings();

  async function run(source: Source): Promise<BatchOutcome<Source>> {
    let job: Job | undefined;
    try {
      const own = { wait: endings.waiter(), onProgress: (now: SeparationProgress) => onProgress?.(now, source) };
      job = await separateOne(source, { ...shared, ...own }).finally(() => endings.announce());
      await onCompleted?.(job, source);
      return { source, job };
    } catch (error) {
      // Not `instanceof`, because test runners and frames each have an Error class of their own.
      return { source, job, error: 'message' in Object(error) ? (error as Error) : new Error(String(error)) };
    }
  }

  const outcomes: BatchOutcome<Source>[] = [];
  const running = new Set<Promise<unknown>>();
  let started = 0;
  try {
    for (const source of sources) {
      if (shared.signal?.aborted) break;
      const index = started++;
      const work: Promise<unknown> = run(source).then((outcome) => {
        outcomes[index] = outcome;
        running.delete(work);
      });
      running.add(work);
      if (running.size >= concurrency) await Promise.race(running);
    }
  } finally {
    // After an abort, this is the time in which the running jobs are cancelled and refunded.
    await Promise.all(running);
  }
  shared.signal?.throwIfAborted();
  return outcomes;
}
