import { BANDS, LOW_BANDS, toDecibels, toPower } from './band-spectrogram.ts';
import { type Candidate, SLICE, SLICES } from './onset-finder.ts';

/** How a recording sounds as a whole. Hits are described against it, which takes out its level and most of its EQ. */
export interface RecordingProfile {
  /** For each band, the level of the hardest hits, the level that hits usually add, and the level between hits. */
  loud: Float32Array;
  usual: Float32Array;
  between: Float32Array;
  /** The loudest of the `loud` bands. */
  top: number;
}

export const FEATURE_COUNT = (SLICES + 6) * BANDS;

/** Enough to tell a percentile, and a bound on the cost. */
const MAX_PROFILED = 2000;
/** A band that far below the loudest is empty, as the top ones are at a low sample rate. */
const EMPTY_BAND_DB = -55;
const FLOOR_DB = -68;
const RANGE_DB = 50;
/** The decibels that make one unit of input to the network. */
const UNIT_DB = 15;
/** A band that did not rise is taken to have gained this share of its power. */
const LEAST_GAIN = 0.03;

/** At most `limit` items, evenly spread. */
export function spread<Item>(items: readonly Item[], limit: number): readonly Item[] {
  if (items.length <= limit) return items;
  return Array.from({ length: limit }, (_, index) => items[Math.floor((index * items.length) / limit)]!);
}

export function percentile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(share * values.length))]!;
}

export const levelAt = ({ levels }: Candidate, slice: number, band: number): number => levels[slice * BANDS + band]!;

/** A band's level in the first 35 ms. The long window of the low bands takes a hit in later. */
export function peakLevel(candidate: Candidate, band: number): number {
  const first = band < LOW_BANDS ? SLICE.body - 1 : SLICE.attack;
  let peak = -Infinity;
  for (let slice = first; slice <= SLICE.body; slice++) peak = Math.max(peak, levelAt(candidate, slice, band));
  return peak;
}

/** What the hit brought to a band, without what was already ringing there. */
export function addedLevel(candidate: Candidate, band: number): number {
  const peak = peakLevel(candidate, band);
  return peak + toDecibels(Math.max(LEAST_GAIN, 1 - toPower(levelAt(candidate, SLICE.before, band) - peak)));
}

/** There must be a candidate. */
export function profileRecording(candidates: readonly Candidate[]): RecordingProfile {
  // The steepest candidates that make up most of the total rise are clear hits, however many ripples there are.
  const byRise = [...spread(candidates, MAX_PROFILED)].sort((a, b) => b.rise - a.rise);
  let remaining = byRise.reduce((sum, { rise }) => sum + rise, 0) * 0.7;
  const clear = byRise.filter(({ rise }) => (remaining -= rise) + rise > 0);
  const perBand = (share: number, level: (candidate: Candidate, band: number) => number): Float32Array =>
    Float32Array.from({ length: BANDS }, (_, band) =>
      percentile(
        clear.map((hit) => level(hit, band)),
        share,
      ),
    );

  const loud = perBand(0.92, peakLevel);
  const top = Math.max(...loud);
  return {
    loud: loud.map((level) => Math.max(level, top + EMPTY_BAND_DB)),
    usual: perBand(0.4, addedLevel),
    between: perBand(0.5, (hit, band) => levelAt(hit, SLICE.before, band)),
    top,
  };
}

export function describeCandidate(candidate: Candidate, profile: RecordingProfile, target: Float32Array): void {
  for (let band = 0; band < BANDS; band++) {
    const loud = profile.loud[band]!;
    const floor = Math.max(loud - RANGE_DB, profile.top + FLOOR_DB);
    const peak = Math.max(floor, peakLevel(candidate, band));
    const added = Math.max(floor, addedLevel(candidate, band));
    let at = band;
    const put = (decibels: number): void => {
      target[at] = decibels / UNIT_DB;
      at += BANDS;
    };
    for (let slice = 0; slice < SLICES; slice++) {
      // A soft limit keeps the detail near the peak, where a stick on a ringing cymbal shows.
      const change = Math.max(floor, levelAt(candidate, slice, band)) - peak;
      put(UNIT_DB * Math.asinh(change / 6) + 12);
    }
    put(Math.min(peak - loud, 20) + 15);
    put(Math.min(added - loud, 20) + 20);
    put(Math.max(added - profile.top, -70) + 35);
    put(added - Math.max(floor, profile.usual[band]!));
    put((loud - profile.top + 15) / 2);
    put((Math.max(floor, profile.between[band]!) - loud + 25) / 2);
  }
}
