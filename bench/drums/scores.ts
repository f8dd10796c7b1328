import { type DrumLabel, SAME_ONSET_SECONDS } from '#domain';

export interface LabelledHit {
  time: number;
  label: DrumLabel;
}

export interface Tally {
  matched: number;
  found: number;
  expected: number;
}

const TOLERANCE_SECONDS = 0.05;
export const MAIN_LABELS = ['kick', 'snare', 'hihat'] as const;

/** Pairs times one to one. On sorted lists, taking the earliest pair first gives the most pairs. */
function tally(found: number[], expected: number[]): Tally {
  let matched = 0;
  for (let [a, b] = [0, 0]; a < found.length && b < expected.length;) {
    const gap = found[a]! - expected[b]!;
    if (Math.abs(gap) <= TOLERANCE_SECONDS) matched++;
    if (gap <= TOLERANCE_SECONDS) a++;
    if (gap >= -TOLERANCE_SECONDS) b++;
  }
  return { matched, found: found.length, expected: expected.length };
}

const timesOf = (hits: readonly LabelledHit[]): number[] => hits.map(({ time }) => time).sort((a, b) => a - b);

function onsetsOf(hits: readonly LabelledHit[]): number[] {
  const onsets: number[] = [];
  for (const time of timesOf(hits)) if (time - (onsets.at(-1) ?? -Infinity) > SAME_ONSET_SECONDS) onsets.push(time);
  return onsets;
}

/** Of one class, or of onsets whatever their class. */
export function tallyHits(
  found: readonly LabelledHit[],
  expected: readonly LabelledHit[],
  of: DrumLabel | 'onsets',
): Tally {
  if (of === 'onsets') return tally(onsetsOf(found), onsetsOf(expected));
  const ofClass = (hits: readonly LabelledHit[]): number[] => timesOf(hits.filter(({ label }) => label === of));
  return tally(ofClass(found), ofClass(expected));
}

/** Over all the hits of the tallies together. NaN where nothing was found or expected. */
export function f1(tallies: Tally[]): number {
  const sum = (field: keyof Tally): number => tallies.reduce((total, counts) => total + counts[field], 0);
  return (2 * sum('matched')) / (sum('found') + sum('expected'));
}
