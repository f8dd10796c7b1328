import { DRUM_LABELS, type DrumLabel, type DrumStage, SAME_ONSET_SECONDS } from '#domain';
import type { Pacer } from '../pacing.ts';
import { ANY_HIT, RecordingContext, sketchOf } from './context-features.ts';
import { describeCandidate, FEATURE_COUNT, profileRecording } from './hit-features.ts';
import { checkMaskedHiHats } from './masked-hi-hats.ts';
import { type Layer, loadLayer, runNetworks, sigmoid } from './network.ts';
import type { Candidate } from './onset-finder.ts';
import { checkSanity } from './sanity-checks.ts';

/** A moment at which one or more instruments were struck. */
export interface Onset {
  candidate: Candidate;
  /** Each with its confidence. */
  labels: Map<DrumLabel, number>;
}

/** The logit of a hit that is asked for at a sensitivity of 0. At 1 it is as far below zero. */
const STRICTEST_LOGIT = 5;
/** A tuned threshold stays near even odds, where a well calibrated classifier does best. */
const TUNED_LOGITS = { min: -0.5, max: 1.5 };
/** The first network keeps a say, since the second can only know the recording through its verdicts. */
const CONTEXT_WEIGHT = 0.6;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Where hits stand far clear of the ripples between them, a doubtful one is a ripple. Where they do not, it is a hit. */
function tuneSensitivity(logits: number[]): number {
  const [hits, ripples] = [logits.filter((logit) => logit > 0), logits.filter((logit) => logit <= 0)];
  const middle = hits.length > 0 && ripples.length > 0 ? (mean(hits) + mean(ripples)) / 2 : 0;
  const threshold = Math.max(TUNED_LOGITS.min, Math.min(TUNED_LOGITS.max, middle / 2));
  return Math.round(50 * (1 - threshold / STRICTEST_LOGIT)) / 100;
}

/** The likeliest class, and every other that is more likely than not. */
function labelsOf(logits: Float32Array): Onset['labels'] {
  const best = Math.max(...logits.subarray(0, ANY_HIT));
  return new Map(
    DRUM_LABELS.flatMap((label, index) => {
      const logit = logits[index]!;
      return logit > 0 || logit === best ? [[label, sigmoid(Math.min(logit, logits[ANY_HIT]!))] as const] : [];
    }),
  );
}

/** Says which candidates are hits, and of what. Each is first judged alone, then against the rest of its recording. */
export class HitClassifier {
  readonly #hitNetworks: Layer[][];
  readonly #contextNetworks: Layer[][];
  readonly #firstLogits: Float32Array[] = [];

  static async create(): Promise<HitClassifier> {
    const members = await Promise.all([import('./generated/member-0.ts'), import('./generated/member-1.ts')]);
    return new HitClassifier(
      members.map(({ HIT_LAYERS }) => HIT_LAYERS.map(loadLayer)),
      members.map(({ CONTEXT_LAYERS }) => CONTEXT_LAYERS.map(loadLayer)),
    );
  }

  private constructor(hitNetworks: Layer[][], contextNetworks: Layer[][]) {
    this.#hitNetworks = hitNetworks;
    this.#contextNetworks = contextNetworks;
  }

  /** It may be called again when the list has grown. Only the new candidates then go through the first network. */
  async classify(
    candidates: readonly Candidate[],
    givenSensitivity: number | null,
    pacer: Pacer<DrumStage>,
  ): Promise<{ onsets: Onset[]; sensitivity: number }> {
    const logits = candidates.length > 0 ? await this.#judge(candidates, pacer) : [];
    checkSanity(candidates, logits);
    checkMaskedHiHats(candidates, logits);
    const sensitivity =
      givenSensitivity ?? tuneSensitivity(logits.map((values) => values[ANY_HIT]!).filter(Number.isFinite));
    const threshold = STRICTEST_LOGIT * (1 - 2 * sensitivity);

    const onsets: Onset[] = [];
    for (const [index, candidate] of candidates.entries()) {
      if (logits[index]![ANY_HIT]! <= threshold) continue;
      const labels = labelsOf(logits[index]!);
      const last = onsets.at(-1);
      if (last && candidate.time - last.candidate.time <= SAME_ONSET_SECONDS)
        last.labels = new Map([...labels, ...last.labels]);
      else onsets.push({ candidate, labels });
    }
    return { onsets, sensitivity };
  }

  async #judge(candidates: readonly Candidate[], pacer: Pacer<DrumStage>): Promise<Float32Array[]> {
    const profile = profileRecording(candidates);
    const features = new Float32Array(FEATURE_COUNT);
    await pacer.map(candidates.slice(this.#firstLogits.length), (candidate) => {
      describeCandidate(candidate, profile, features);
      return this.#firstLogits.push(runNetworks(this.#hitNetworks, features));
    });
    const context = new RecordingContext(candidates, this.#firstLogits, await pacer.map(candidates, sketchOf));
    return pacer.map(this.#firstLogits, (first, index) =>
      runNetworks(this.#contextNetworks, context.describe(index)).map(
        (logit, output) => CONTEXT_WEIGHT * logit + (1 - CONTEXT_WEIGHT) * first[output]!,
      ),
    );
  }
}
