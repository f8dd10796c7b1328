// What this process's main thread knows of its own progress. The inference process passes it on to its watchdog.
import { stallSeconds } from './watchdog.ts';

/** A step may take this many times as long as the slowest of its name did. */
const SLOWDOWN_ALLOWED = 8;
/** One that has never been timed may take this many times the stall limit. */
const UNTIMED_LIMITS = 5;

const slowestSeconds = new Map<string, number>();
const runningSteps = new Set<{ name: string; startedAt: number }>();
let advanced = false;

const secondsSince = (time: number): number => (performance.now() - time) / 1000;

export function noteProgress(): void {
  advanced = true;
}

/** For work that gives no sign until it ends, such as a model's segment. Steps of one name should be of one size. */
export async function timedStep<Result>(name: string, run: () => Promise<Result>): Promise<Result> {
  const step = { name, startedAt: performance.now() };
  runningSteps.add(step);
  try {
    const result = await run();
    slowestSeconds.set(name, Math.max(slowestSeconds.get(name) ?? 0, secondsSince(step.startedAt)));
    return result;
  } finally {
    runningSteps.delete(step);
    noteProgress();
  }
}

/** True if work has advanced since the last call, or a step still has more time left than the stall limit. */
export function isProgressing(): boolean {
  const hasAdvanced = advanced;
  advanced = false;
  const limit = stallSeconds();
  const hasTimeLeft = ({ name, startedAt }: { name: string; startedAt: number }): boolean => {
    const slowest = slowestSeconds.get(name);
    const allowed = slowest === undefined ? UNTIMED_LIMITS * limit : SLOWDOWN_ALLOWED * slowest;
    return allowed - secondsSince(startedAt) > limit;
  };
  return hasAdvanced || runningSteps.values().some(hasTimeLeft);
}
