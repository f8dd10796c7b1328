import { setTimeout } from 'node:timers/promises';

export function secondsFromNow(seconds: number): Date {
  return new Date(Date.now() + seconds * 1000);
}

export function daysFromNow(days: number): Date {
  return secondsFromNow(days * 86_400);
}

/** Waits, and returns early without throwing when the signal aborts. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await setTimeout(milliseconds, undefined, { signal }).catch(() => undefined);
}
