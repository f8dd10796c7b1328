import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from './errors.ts';
import type { Stoppable } from './teardown.ts';

export interface Supervisable extends Stoppable {
  ended: Promise<unknown>;
}

const FIRST_DELAY_MS = 500;
const MAX_DELAY_MS = 30_000;
/** After running this long, a crash counts as a new problem and the delay starts over. */
const STABLE_MS = 60_000;

/**
 * Starts something, and restarts it with growing delays whenever it ends unasked. A failure of the first start is
 * thrown, since it is nearly always a wrong setting. `stopping` aborts when a restart in progress should give up.
 */
export async function supervise<T extends Supervisable>(
  name: string,
  start: (previous: T | undefined, stopping: AbortSignal) => Promise<T>,
  onNotice?: (text: string) => void,
): Promise<Omit<T, 'ended'> & Stoppable> {
  const stopping = new AbortController();
  const { signal } = stopping;
  let current = await start(undefined, signal);

  async function keepRunning(): Promise<void> {
    let delayMs = FIRST_DELAY_MS;
    let startedAt = Date.now();
    let problem = `${name} ended unexpectedly.`;
    for (;;) {
      await current.ended;
      await current.stop();
      signal.throwIfAborted();
      if (Date.now() - startedAt > STABLE_MS) delayMs = FIRST_DELAY_MS;
      onNotice?.(`${problem} Restarting it in ${delayMs / 1000} s.`);
      await sleep(delayMs, undefined, { signal });
      delayMs = Math.min(delayMs * 2, MAX_DELAY_MS);
      try {
        current = await start(current, signal);
        if (signal.aborted) return;
        onNotice?.(`${name} is running again.`);
        problem = `${name} ended unexpectedly.`;
      } catch (error) {
        problem = `${messageOf(error)}\n${name} is still down.`;
      }
      startedAt = Date.now();
    }
  }

  const supervision = keepRunning().catch((error: unknown) => {
    if (!signal.aborted) onNotice?.(`${name} cannot be restarted: ${messageOf(error)}`);
  });
  const stop = async (): Promise<void> => {
    stopping.abort();
    await current.stop();
    await supervision;
    // A restart may have finished meanwhile.
    await current.stop();
  };
  return { ...current, stop };
}
