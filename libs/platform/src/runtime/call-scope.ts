// Ends the outside calls of a piece of work, such as a request, when that work ends. Only reads are ended so: a write
// that is cut off may or may not have happened, so it runs to its answer and is recorded.
import { AsyncLocalStorage } from 'node:async_hooks';

/** Most requests make no outside call, so the signal is made only when it is asked for. */
const scopes = new AsyncLocalStorage<(() => AbortSignal) | undefined>();

export function withCallScope<Result>(endSignal: () => AbortSignal, work: () => Result): Result {
  return scopes.run(endSignal, work);
}

/** The signal for a read: it aborts when the current scope ends, or when `own` does. Not for a read that others share. */
export function callSignal(own?: AbortSignal): AbortSignal | undefined {
  const ended = scopes.getStore()?.();
  return ended && own ? AbortSignal.any([ended, own]) : (ended ?? own);
}

/** For a write together with the reads that must follow it. Nothing in `work` is ended by the current scope. */
export function runToEnd<Result>(work: () => Result): Result {
  return scopes.run(undefined, work);
}
