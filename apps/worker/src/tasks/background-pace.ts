import { LANE_OF_TASK } from '#domain';
import { type Lease, pause } from '#platform';

/** Little beside a whole song's track, and much beside one of a few seconds. */
const LONGEST_REST_MS = 15_000;
const STEP_MS = 250;
/** While someone who pays is waiting for a result, a free plan's export rests this many times as long as it worked. */
const REST_FOR_PAID = 9;

type Running = Pick<Lease, 'kind' | 'paid'>;

/**
 * Has free plans' exports rest between tracks. Only their ffmpeg can be given a low priority: their JavaScript, and their
 * calls to storage and Postgres, cost as much as anyone's.
 */
export class BackgroundPace {
  readonly running = new Set<Running>();

  /** So that together they do the work of one, and hardly any while a paid check, mix or job runs. */
  restMsAfter(workedMs: number): number {
    const tasks = [...this.running];
    const isPaidWaiting = tasks.some(({ kind, paid }) => paid && LANE_OF_TASK[kind] !== 'long');
    const others = tasks.filter(({ kind, paid }) => !paid && kind === 'export').length - 1;
    return Math.min(LONGEST_REST_MS, workedMs * Math.max(others, isPaidWaiting ? REST_FOR_PAID : 0));
  }

  /** Resolves to the seconds rested. */
  async rest(workedMs: number, isSlotWanted: () => Promise<boolean>, signal: AbortSignal): Promise<number> {
    let restedMs = 0;
    while (restedMs < this.restMsAfter(workedMs) && !signal.aborted && !(await isSlotWanted())) {
      await pause(STEP_MS, signal);
      restedMs += STEP_MS;
    }
    return restedMs / 1000;
  }
}
