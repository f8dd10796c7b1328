/** Played by hand, the same place in a pattern comes back to within this time. */
export const SLACK_SECONDS = 0.03;

const LAG_STEP_SECONDS = 0.01;
const LONGEST_LAG_SECONDS = 4;
const PATTERN_LAGS = 4;
const MAX_COUNTED = 1500;

/** How many of the sorted values are below one. */
export function placeOf(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The few delays after which events most often come again, the commonest first. `times` are sorted. */
export function commonLags(times: readonly number[]): number[] {
  const counts = new Float32Array(LONGEST_LAG_SECONDS / LAG_STEP_SECONDS + 3);
  for (let first = 0; first < times.length; first += Math.ceil(times.length / MAX_COUNTED)) {
    for (let later = first + 1; (times[later] ?? Infinity) - times[first]! < LONGEST_LAG_SECONDS; later++) {
      const bin = Math.round((times[later]! - times[first]!) / LAG_STEP_SECONDS);
      for (let offset = -2; offset <= 2; offset++) counts[Math.max(0, bin + offset)]! += 3 - Math.abs(offset);
    }
  }
  return [...counts.keys()]
    .filter(
      (bin) =>
        bin * LAG_STEP_SECONDS > 2 * SLACK_SECONDS &&
        counts[bin]! > counts[bin - 1]! &&
        counts[bin]! >= counts[bin + 1]!,
    )
    .sort((a, b) => counts[b]! - counts[a]!)
    .slice(0, PATTERN_LAGS)
    .map((bin) => bin * LAG_STEP_SECONDS);
}

/** For each lag before and after `time` that falls within `times`: the index of the event there, or -1. */
export function echoesOf(times: readonly number[], time: number, lags: readonly number[]): number[] {
  const echoes: number[] = [];
  for (const lag of lags) {
    for (const target of [time - lag, time + lag]) {
      if (target < times[0]! - SLACK_SECONDS || target > times.at(-1)! + SLACK_SECONDS) continue;
      const index = placeOf(times, target - SLACK_SECONDS);
      echoes.push(times[index]! <= target + SLACK_SECONDS ? index : -1);
    }
  }
  return echoes;
}
