import { ApiError, NetworkError } from './errors.ts';

export type Waiter = (milliseconds: number, signal: AbortSignal | undefined, cause: Error) => Promise<void>;

export interface RetryOptions {
  signal?: AbortSignal | undefined;
  /** How often to try again after a lost connection or a server fault. The waits grow from 0.5 s to 15 s. Default 8. */
  maxRetries?: number | undefined;
  onRetry?: ((error: Error, waitMs: number) => void) | undefined;
  /** Replaces the timer between tries. */
  wait?: Waiter | undefined;
}

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 15_000;

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason as Error);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', abort);
      resolve();
    }, milliseconds);
    signal?.addEventListener('abort', abort, { once: true });
  });
}

/**
 * Repeats a request that is safe to repeat. Being told to slow down is not a failure, so it uses up no retry.
 * A daily allowance is not waited for, since that could take hours.
 */
export async function withRetries<Result>(request: () => Promise<Result>, options: RetryOptions = {}): Promise<Result> {
  const { signal, maxRetries = 8, onRetry, wait = sleep } = options;
  for (let failures = 0; ;) {
    try {
      return await request();
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof NetworkError || error instanceof ApiError)) throw error;
      const { status = 503, retryAfterSeconds = 0 } = error instanceof ApiError ? error : {};
      const toldToWait = status === 429 && retryAfterSeconds > 0 && !error.code.endsWith('_allowance_used');
      if (!toldToWait && (status < 500 || status === 501 || failures++ >= maxRetries)) throw error;
      // Jitter keeps the clients of one outage from all returning at once.
      const backoffMs = Math.min(FIRST_WAIT_MS * 2 ** (failures - 1), LONGEST_WAIT_MS) * (0.75 + Math.random() / 4);
      const waitMs = toldToWait ? retryAfterSeconds * 1000 : backoffMs;
      onRetry?.(error, waitMs);
      await wait(waitMs, signal, error);
    }
  }
}
