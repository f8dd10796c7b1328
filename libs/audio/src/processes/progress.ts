// What this process's main thread knows of its own progress. The inference process passes it on to its watchdog.
import { stallSeconds } from './watchdog.ts';

/** A step may take this many times as long as the slowest of its name did. */
const SLOWDOWN_ALLOWED = 8;
/** One that has never been timed may take this many times the stall limit, as long as it is computing. */
const UNTIMED_LIMITS = 5;
/** Of one core. A process that only waits stays well below it. */
const COMPUTING_SHARE = 0.01;
/** Of the stall limit. A longer gap between two looks at a step means that this process was paused or asleep. */
const LONGEST_GAP_SHARE = 0.1;

interface Step {
  name: string;
  seconds: number;
  countedAt: number;
  /** Counted only in a process of low priority. */
  cpuSeconds?: number;
  inChildProcess: boolean;
}

const slowestSeconds = new Map<string, number>();
const runningSteps = new Set<Step>();
let advanced = false;
let lastLook = { at: performance.now(), usage: process.cpuUsage() };

const secondsSince = (time: number): number => (performance.now() - time) / 1000;

/** Leaves out pauses: one night's sleep, taken for a segment's time, would let every later one hang for days. */
function countTime(step: Step): number {
  step.seconds += Math.min(secondsSince(step.countedAt), LONGEST_GAP_SHARE * stallSeconds());
  step.countedAt = performance.now();
  return step.seconds;
}

export function noteProgress(): void {
  advanced = true;
}

/** For work that gives no sign until it ends, such as a model's segment. Steps of one name should be of one size. */
export async function timedStep<Result>(
  name: string,
  run: () => Promise<Result>,
  { inChildProcess = false } = {},
): Promise<Result> {
  const step: Step = { name, seconds: 0, countedAt: performance.now(), inChildProcess };
  runningSteps.add(step);
  try {
    const result = await run();
    slowestSeconds.set(
      name,
      Math.max(slowestSeconds.get(name) ?? 0, Math.min(countTime(step), step.cpuSeconds ?? Infinity)),
    );
    return result;
  } finally {
    runningSteps.delete(step);
    noteProgress();
  }
}

/** Since the last look, or 0 if that was too little to be work. */
function secondsComputed(): number {
  const { user, system } = process.cpuUsage(lastLook.usage);
  const seconds = secondsSince(lastLook.at);
  lastLook = { at: performance.now(), usage: process.cpuUsage() };
  const computed = (user + system) / 1e6;
  return computed > COMPUTING_SHARE * seconds ? computed : 0;
}

/**
 * True if work has advanced since the last call, or a step still has more time left than the stall limit. Other programs
 * can slow a process of low priority without bound, so while it computes, its steps are held to processor time.
 */
export function isProgressing({ hasLowPriority = false } = {}): boolean {
  const hasAdvanced = advanced;
  advanced = false;
  const limit = stallSeconds();
  const computed = secondsComputed();
  const isComputing = computed > 0;
  runningSteps.forEach(countTime);
  for (const step of runningSteps) {
    if (hasLowPriority && !step.inChildProcess) step.cpuSeconds = (step.cpuSeconds ?? 0) + computed;
  }
  const hasTimeLeft = ({ name, seconds, cpuSeconds = Infinity, inChildProcess }: Step): boolean => {
    const slowest = slowestSeconds.get(name);
    if (slowest === undefined && !isComputing && !inChildProcess) return false;
    const allowed = slowest === undefined ? UNTIMED_LIMITS * limit : SLOWDOWN_ALLOWED * slowest;
    return allowed - seconds > limit || (isComputing && cpuSeconds < Math.max(allowed, limit));
  };
  return hasAdvanced || runningSteps.values().some(hasTimeLeft);
}
