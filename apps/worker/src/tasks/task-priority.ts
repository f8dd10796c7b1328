import { LANE_OF_TASK } from '#domain';
import type { Lease } from '#platform';

/** Shares of the lowest priority. Someone is watching an upload check or a mix, and waits longer for the rest. */
const BACKGROUND_SHARE = {
  separation: { paid: 0, free: 2 / 3 },
  probe: { paid: 0, free: 1 / 3 },
  mix: { paid: 0, free: 1 / 3 },
  long: { paid: 2 / 3, free: 1 },
};

export function niceOf({ kind, paid }: Lease, lowestPriority: number): number {
  return Math.round(lowestPriority * BACKGROUND_SHARE[LANE_OF_TASK[kind]][paid ? 'paid' : 'free']);
}
