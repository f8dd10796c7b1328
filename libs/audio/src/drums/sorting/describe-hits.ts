import {
  compareHits,
  CUT_LEAD_SECONDS,
  DRUM_LABELS,
  type DrumHit,
  drumHitId,
  type DrumLabel,
  type DrumStage,
  SAMPLE_LIMITS,
  TIMBRE_BANDS,
  TIMBRE_EDGES_HERTZ,
  TIMBRE_TRAITS,
} from '#domain';
import { BAND_HERTZ, BANDS, toDecibels, toPower } from '../detection/band-spectrogram.ts';
import type { Onset } from '../detection/hit-classifier.ts';
import { addedLevel, levelAt, peakLevel, percentile, spread } from '../detection/hit-features.ts';
import { type Candidate, SLICE } from '../detection/onset-finder.ts';
import type { Pacer } from '../pacing.ts';
import { ClassSpectra, type Mixture } from './class-spectra.ts';

const LEARNING = { rounds: 10, onsets: 1000 };
/** A band this far below a hit's whole does not change what it sounds like. */
const TIMBRE_FLOOR_DB = -32;
const DECAY_FLOOR_DB = -36;
/** The middle and the end, in seconds, of the slices in which decay is read. */
const EARLY = { middle: 0.05, end: 0.07 };
const LATE = { middle: 0.135, end: 0.19 };
/** A cut ends this long before the next transient, which a soft attack or a codec's pre-echo can precede. */
const CLEARANCE_SECONDS = 4 * CUT_LEAD_SECONDS;
/** A sample shorter than this has probably lost its tail. */
const FULL_SECONDS: Record<DrumLabel, number> = {
  kick: 0.4,
  snare: 0.4,
  hihat: 0.25,
  tom: 0.8,
  cymbal: 1.5,
  other: 0.3,
};
/** No drum rings longer, so what follows is the room or a cymbal. */
const LONGEST_SECONDS: Record<DrumLabel, number> = { kick: 1.5, snare: 1.5, hihat: 2, tom: 2.5, cymbal: 4, other: 1.5 };
/** What rings on from before spoils a hit by half when it is this far below. */
const HALF_CLEAN_DB = -18;
/** A hit at the very start has nothing before it, but its fade-in falls on its attack. */
const CUT_INTO_SHARE = 0.5;

const TIMBRE_BAND_OF = BAND_HERTZ.map((hertz) => TIMBRE_EDGES_HERTZ.findIndex((edge) => edge > hertz) - 1);

const sumOver = (term: (band: number) => number): number => {
  let sum = Number.MIN_VALUE;
  for (let band = 0; band < BANDS; band++) sum += term(band);
  return sum;
};
const rounded = (value: number, digits: number): number => Number(value.toFixed(digits)) + 0;

/** One instrument's part of an onset. */
interface Voice {
  candidate: Candidate;
  label: DrumLabel;
  confidence: number;
  magnitudes: Float32Array;
  /** For each band, the share of what sounds there that is this voice's. */
  ownership: Float32Array;
  /** Its share of what the onset added. */
  share: number;
  freeSeconds: number;
}

/** Where a voice is masked, its class's spectrum stands in, so that a hi-hat is the same sound over a snare and alone. */
function spectrumOf({ magnitudes, ownership }: Voice, usual: Float32Array): number[] {
  const amount = sumOver((band) => magnitudes[band]!);
  const powers = new Array<number>(TIMBRE_BANDS).fill(0);
  for (let band = 0; band < BANDS; band++) {
    const trust = ownership[band]!;
    powers[TIMBRE_BAND_OF[band]!]! += ((magnitudes[band]! / amount) ** trust * usual[band]! ** (1 - trust)) ** 2;
  }
  const whole = powers.reduce((sum, power) => sum + power, Number.MIN_VALUE);
  return powers.map((power) => toDecibels(power / whole + toPower(TIMBRE_FLOOR_DB)));
}

/** What is left early and late, read in the bands that the voice has most to itself. */
function decayOf({ candidate, magnitudes, ownership, freeSeconds }: Voice): number[] {
  const weightOf = (band: number): number => magnitudes[band]! * ownership[band]! ** 4;
  const left = (slice: number): number =>
    sumOver((band) => weightOf(band) * Math.min(0, levelAt(candidate, slice, band) - peakLevel(candidate, band))) /
    sumOver(weightOf);
  const early = left(freeSeconds > EARLY.end ? SLICE.early : SLICE.body);
  const late = freeSeconds > LATE.end ? left(SLICE.late) : (early * LATE.middle) / EARLY.middle;
  return [early, late].map((level) => Math.max(DECAY_FLOOR_DB, level));
}

function cleanlinessOf({ candidate, label, share, freeSeconds }: Voice): number {
  const before = sumOver((band) => toPower(levelAt(candidate, SLICE.before, band) / 2));
  const peak = sumOver((band) => toPower(peakLevel(candidate, band) / 2));
  const quiet = 1 / (1 + before / peak / toPower(HALF_CLEAN_DB / 2));
  const whole = Math.min(1, freeSeconds / Math.min(candidate.ringSeconds, FULL_SECONDS[label]));
  const attack = candidate.time < CUT_LEAD_SECONDS ? CUT_INTO_SHARE : 1;
  return attack * quiet * whole * share ** 3;
}

function voicesOf({ candidate, labels }: Onset, mixture: Mixture, spectra: ClassSpectra, freeSeconds: number): Voice[] {
  const whole = sumOver((band) => mixture.magnitudes[band]!);
  return spectra.split(mixture).map((magnitudes, index) => ({
    candidate,
    label: mixture.labels[index]!,
    confidence: labels.get(mixture.labels[index]!)!,
    magnitudes,
    ownership: magnitudes.map((magnitude, band) => Math.min(1, magnitude / toPower(peakLevel(candidate, band) / 2))),
    share: sumOver((band) => magnitudes[band]!) / whole,
    freeSeconds,
  }));
}

/** Under a snare or a cymbal, a closed hi-hat would seem to ring as they do. It takes the usual decay instead. */
function mendMaskedDecays(hits: DrumHit[]): void {
  const maskedTimes = new Set(
    hits.filter(({ label }) => label === 'snare' || label === 'cymbal').map(({ time }) => time),
  );
  const hiHats = hits.filter(({ label }) => label === 'hihat');
  const { masked = [], clear } = Object.groupBy(hiHats, ({ time }) => (maskedTimes.has(time) ? 'masked' : 'clear'));
  if (!clear) return;
  for (let trait = TIMBRE_BANDS; trait < TIMBRE_TRAITS.length; trait++) {
    const usual = percentile(
      clear.map(({ timbre }) => timbre[trait]!),
      0.5,
    );
    for (const { timbre } of masked) timbre[trait] = usual;
  }
}

/** Turns onsets into hits, in order of time, with everything but their clusters. */
export async function describeHits(
  onsets: Onset[],
  durationSeconds: number,
  pacer: Pacer<DrumStage>,
): Promise<DrumHit[]> {
  const mixtures = await pacer.map(onsets, ({ candidate, labels }) => ({
    magnitudes: new Float32Array(BANDS).map((_, band) => toPower(addedLevel(candidate, band) / 2)),
    labels: [...labels.keys()],
  }));
  const spectra = new ClassSpectra();
  for (let round = 0; round < LEARNING.rounds; round++) {
    spectra.adapt(spread(mixtures, LEARNING.onsets));
    await pacer.breathe();
  }

  const described = await pacer.map(onsets, (onset, index) => {
    const time = rounded(onset.candidate.time, 5);
    const next = onsets[index + 1]?.candidate.time;
    const freeSeconds = (next === undefined ? durationSeconds : next - CLEARANCE_SECONDS) - time;
    return voicesOf(onset, mixtures[index]!, spectra, freeSeconds).map((voice) => {
      const { label, candidate, confidence, magnitudes } = voice;
      const lengthSeconds = Math.min(freeSeconds, candidate.ringSeconds, LONGEST_SECONDS[label]);
      const hit = {
        ...{ id: drumHitId(time, label), time, label, confidence: rounded(confidence, 3), velocity: 0, cluster: 0 },
        timbre: [...spectrumOf(voice, spectra.of(label)), ...decayOf(voice)].map((level) => rounded(level, 0)),
        cleanliness: rounded(cleanlinessOf(voice), 4),
        length_seconds: rounded(Math.max(SAMPLE_LIMITS.minLengthSeconds, lengthSeconds), 4),
      };
      return { hit, amplitude: Math.sqrt(sumOver((band) => magnitudes[band]! ** 2)) };
    });
  });

  const all = described.flat();
  for (const label of DRUM_LABELS) {
    const ofClass = all.filter(({ hit }) => hit.label === label);
    // One freak hit among hundreds does not turn all the others down.
    const hardest = percentile(
      ofClass.map(({ amplitude }) => amplitude),
      0.99,
    );
    for (const { hit, amplitude } of ofClass) {
      hit.velocity = Math.max(1, Math.min(127, Math.round(127 * Math.sqrt(amplitude / hardest))));
    }
  }
  const hits = all.map(({ hit }) => hit).sort(compareHits);
  mendMaskedDecays(hits);
  return hits;
}
