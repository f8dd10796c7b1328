import { DRUM_LABELS } from '#domain';
import { BANDS, LOW_BANDS } from './band-spectrogram.ts';
import { addedLevel, levelAt, peakLevel, percentile, spread } from './hit-features.ts';
import { sigmoid } from './network.ts';
import { type Candidate, SLICE } from './onset-finder.ts';
import { commonLags, echoesOf, placeOf, SLACK_SECONDS } from './repetition.ts';

/** A network gives a logit for each class, and a last one for there being a hit at all. */
export const OUTPUTS = DRUM_LABELS.length + 1;
export const ANY_HIT = DRUM_LABELS.length;

const REGION_EDGES = [0, 3, 6, 10, LOW_BANDS, 18, 22, 26, 30, BANDS];
const REGIONS = REGION_EDGES.length - 1;
/** For each region the level added, and for the top three how much of it is left a little later. */
const SKETCH = REGIONS + 3;
/** Likeness is judged twice: on the whole sketch, and on its top alone, where a hi-hat is the same over any drum. */
const LIKENESS_FROM = [0, REGIONS - 3];
const ALIKE_DB = 2.5;
const MAX_EXEMPLARS = 300;
/** Kick, snare and hi-hat, and the cymbal that a hi-hat is mistaken for. */
const MAIN_CLASSES = [0, 1, 2, 4];
const CLASS_FEATURES = SKETCH + 10;
const KICK_AND_SNARE = [0, 1];
const NEARBY_HITS = 6;

export const CONTEXT_COUNT =
  OUTPUTS * (2 + LIKENESS_FROM.length) +
  LIKENESS_FROM.length +
  DRUM_LABELS.length +
  MAIN_CLASSES.length * CLASS_FEATURES +
  4;

export function sketchOf(candidate: Candidate): Float32Array {
  const sketch = new Float32Array(SKETCH);
  for (let region = 0; region < REGIONS; region++) {
    const [from, to] = [REGION_EDGES[region]!, REGION_EDGES[region + 1]!];
    for (let band = from; band < to; band++) {
      sketch[region]! += addedLevel(candidate, band) / (to - from);
      if (region < REGIONS - 3) continue;
      sketch[region + 3]! += (levelAt(candidate, SLICE.early, band) - peakLevel(candidate, band)) / (to - from);
    }
  }
  return sketch;
}

/** Where and how a class sounds in this recording, going by first impressions. */
interface ClassModel {
  /** Indices of its hits. */
  members: number[];
  sketch: number[] | undefined;
  usualGapSeconds: number;
  /** The share of its hits with no other kick or snare. A hi-hat never heard alone may be the click of a kick. */
  aloneShare: number;
  sureness: number;
  lags: number[];
}

/**
 * Describes a candidate by what was heard in the rest of the recording: how it differs from this kit's own kick, snare,
 * hi-hat and cymbal, what the hits that sound like it were taken for, and whether it falls in a class's rhythm.
 */
export class RecordingContext {
  readonly #candidates: readonly Candidate[];
  readonly #logits: readonly Float32Array[];
  readonly #chances: Float32Array[];
  readonly #sketches: Float32Array[];
  readonly #times: number[];
  readonly #hits: number[];
  readonly #hitLags: number[];
  readonly #exemplars: readonly number[];
  readonly #classes: ClassModel[];

  constructor(candidates: readonly Candidate[], logits: readonly Float32Array[], sketches: Float32Array[]) {
    this.#candidates = candidates;
    this.#logits = logits;
    this.#chances = logits.map((values) => values.map(sigmoid));
    this.#sketches = sketches;
    this.#hits = this.#membersOf(ANY_HIT);
    this.#times = candidates.map(({ time }) => time);
    this.#hitLags = this.#lagsOf(this.#hits);
    this.#exemplars = spread(this.#hits, MAX_EXEMPLARS);
    this.#classes = DRUM_LABELS.map((_, label) => this.#model(label));
  }

  describe(index: number): Float32Array {
    const features = [...this.#logits[index]!].map((logit) => Math.max(-8, Math.min(8, logit)) / 3);
    for (const from of LIKENESS_FROM) features.push(...this.#verdictOfAlike(index, from));
    features.push(...this.#verdictOfNearby(index));
    for (const { members } of this.#classes) features.push(Math.sqrt(members.length / (this.#hits.length + 1)));
    for (const label of MAIN_CLASSES) features.push(...this.#fit(index, label));
    features.push(...this.#recurrence(index, ANY_HIT, this.#hitLags));
    features.push(
      Math.log(this.#candidates[index]!.rise) / 2,
      Math.log(this.#gapSeconds(index, this.#hits[placeOf(this.#hits, index) - 1])) / 2,
    );
    return Float32Array.from(features);
  }

  #membersOf(output: number): number[] {
    return [...this.#chances.keys()].filter((index) => this.#chances[index]![output]! > 0.5);
  }

  #lagsOf(members: number[]): number[] {
    return commonLags(members.map((index) => this.#times[index]!));
  }

  /** Whether the output is found at the same place in the pattern, and whether such hits sound as this one does. */
  #recurrence(index: number, output: number, lags: number[]): number[] {
    const echoes = echoesOf(this.#times, this.#times[index]!, lags);
    const found = echoes.filter((echo) => echo >= 0);
    const chance = found.reduce((sum, echo) => sum + this.#chances[echo]![output]!, 0);
    const alike = found.reduce((sum, echo) => sum + this.#likeness(index, echo, 0), 0);
    return [(2 * chance - echoes.length) / (echoes.length + 1), (2 * alike) / (echoes.length + 1)];
  }

  /** From 1 for the same sound down to 0, on the traits of the sketch from `from` on. */
  #likeness(index: number, other: number, from: number): number {
    const own = this.#sketches[index]!;
    const sketch = this.#sketches[other]!;
    let sum = 0;
    for (let trait = from; trait < SKETCH; trait++) sum += (sketch[trait]! - own[trait]!) ** 2;
    const distance = sum / (SKETCH - from) / ALIKE_DB ** 2;
    return distance > 9 ? 0 : Math.exp(-distance / 2);
  }

  #model(label: number): ClassModel {
    const members = this.#membersOf(label);
    if (members.length < 2)
      return { members, sketch: undefined, usualGapSeconds: 1, aloneShare: 0, sureness: 0, lags: [] };
    const alone = members.filter((index) =>
      KICK_AND_SNARE.every((drum) => drum === label || this.#chances[index]![drum]! < 0.5),
    );
    const sketches = spread(alone.length > members.length / 5 ? alone : members, MAX_EXEMPLARS).map(
      (index) => this.#sketches[index]!,
    );
    const gaps = members.slice(1).map((index, place) => this.#gapSeconds(index, members[place]));
    // A low percentile, since other instruments only ever add to a class's own level.
    const sketch = Array.from({ length: SKETCH }, (_, trait) =>
      percentile(
        sketches.map((traits) => traits[trait]!),
        0.3,
      ),
    );
    return {
      members,
      sketch,
      usualGapSeconds: percentile(gaps, 0.5),
      lags: this.#lagsOf(members),
      aloneShare: alone.length / members.length,
      sureness: percentile(
        members.map((index) => this.#logits[index]![label]!),
        0.8,
      ),
    };
  }

  #gapSeconds(index: number, other: number | undefined): number {
    if (other === undefined) return 4;
    return Math.max(0.02, Math.min(4, Math.abs(this.#candidates[index]!.time - this.#candidates[other]!.time)));
  }

  #meanChances(indices: readonly number[], weightOf: (index: number) => number): { mean: number[]; weight: number } {
    const sums = new Array<number>(OUTPUTS).fill(0);
    let weight = 0;
    for (const index of indices) {
      const share = weightOf(index);
      if (share === 0) continue;
      weight += share;
      for (let output = 0; output < OUTPUTS; output++)
        sums[output]! += share * (2 * this.#chances[index]![output]! - 1);
    }
    return { mean: sums.map((sum) => sum / (weight + 0.3)), weight };
  }

  #verdictOfAlike(index: number, from: number): number[] {
    const { mean, weight } = this.#meanChances(this.#exemplars, (other) =>
      other === index ? 0 : this.#likeness(index, other, from),
    );
    return [...mean, Math.sqrt(weight / (this.#exemplars.length + 1))];
  }

  #verdictOfNearby(index: number): number[] {
    const place = placeOf(this.#hits, index);
    const nearby = this.#hits.slice(Math.max(0, place - NEARBY_HITS), place + NEARBY_HITS + 1);
    return this.#meanChances(nearby, (other) => Number(other !== index)).mean;
  }

  #fit(index: number, label: number): number[] {
    const { members, sketch, usualGapSeconds, aloneShare, sureness, lags } = this.#classes[label]!;
    if (!sketch) return new Array<number>(CLASS_FEATURES).fill(0);
    const differences = sketch.map((level, trait) => Math.asinh((this.#sketches[index]![trait]! - level) / 5));
    const before = placeOf(members, index) - 1;
    const after = members[before + 1] === index ? before + 2 : before + 1;
    const gaps = [before, after].map((place) => this.#gapSeconds(index, members[place]));
    const beyond = [before - 1, after + 1].map((place, side) => this.#gapSeconds(index, members[place]) - gaps[side]!);
    const agreement = (a: number, b: number): number => Math.exp(-(((a - b) / SLACK_SECONDS) ** 2));
    return [
      ...differences,
      ...gaps.map((gap) => Math.tanh(Math.log(gap / usualGapSeconds))),
      ...gaps.map((gap, side) => Math.max(agreement(gap, usualGapSeconds), agreement(gap, beyond[side]!))),
      agreement(gaps[0]!, gaps[1]!),
      ...this.#recurrence(index, label, lags),
      Math.tanh(6 * aloneShare) * 2 - 1,
      Math.min(2, sureness / 3),
      1,
    ];
  }
}
