import { COMPLEMENTS, type SeparationPlan, type StemName } from '#domain';
import { type AudioBlock, type AudioStream, splitSignals } from '../dsp/audio-block.ts';
import { combineMembers, type MemberGroup } from '../ensemble/combine-members.ts';

export interface StemRecipe {
  plan: SeparationPlan;
  /** These two describe the mix. */
  channels: number;
  frames: number;
  scratchFolder: string;
}

/** Sums in double precision and rounds once, which keeps even 24-bit stems exact. */
function addUp([first, ...others]: AudioBlock[], sign: 1 | -1): AudioBlock {
  if (others.length === 0) return first!;
  return first!.map((samples, channel) => {
    const sums = new Float64Array(samples);
    for (const other of others) {
      const part = other[channel]!;
      for (let index = 0; index < sums.length; index++) sums[index]! += sign * part[index]!;
    }
    return new Float32Array(sums);
  });
}

/** The mix, then each source of each estimate. Where a model gives the estimate's complement, that is subtracted. */
async function* members(input: AudioStream, { plan, channels }: StemRecipe): AudioStream {
  const taken = plan.models.flatMap(({ id, stems }) => stems.map((stem) => ({ id, stem })));
  const sources = plan.estimates.flatMap(({ stem, sources: models }) =>
    models.map(({ model }) => {
      const at = (name?: StemName): number => taken.findIndex((each) => each.id === model && each.stem === name);
      return at(stem) >= 0 ? { index: at(stem), rest: false } : { index: at(COMPLEMENTS[stem]), rest: true };
    }),
  );
  for await (const block of input) {
    const [mix, ...signals] = splitSignals(block, channels);
    yield [
      mix!,
      ...sources.map(({ index, rest }) => (rest ? addUp([mix!, signals[index]!], -1) : signals[index]!)),
    ].flat();
  }
}

/** The mix, then each estimate. */
function estimates(input: AudioStream, recipe: StemRecipe): AudioStream {
  const { plan, channels } = recipe;
  if (!plan.algorithm) return members(input, recipe);
  const groups: MemberGroup[] = [];
  let first = 0;
  for (const weights of [[1], ...plan.estimates.map(({ sources }) => sources.map(({ weight }) => weight))]) {
    for (let channel = 0; channel < channels; channel++) {
      groups.push({ channels: weights.map((_, member) => first + member * channels + channel), weights });
    }
    first += weights.length * channels;
  }
  return combineMembers(members(input, recipe), { ...recipe, algorithm: plan.algorithm, groups, channels: first });
}

/**
 * Makes the delivered stems of a stream that has the mix's channels, then those of each model's stems in the plan's
 * order. One stem is always the mix minus the others. That makes the stems sum to the input, whatever a model missed
 * or could not hear, and however an ensemble combined them.
 */
export async function* deliverStems(
  input: AudioStream,
  recipe: StemRecipe,
): AsyncGenerator<{ mix: AudioBlock; stems: AudioBlock }> {
  const { plan, channels } = recipe;
  // The rest must be taken of the very numbers that are delivered, so of a sum after its rounding.
  const deliversSum = plan.outputs.some(({ parts, rest }) => !rest && parts.length > 1);
  for await (const block of estimates(input, recipe)) {
    const [mix, ...signals] = splitSignals(block, channels);
    const stems = plan.outputs.flatMap(({ parts, rest }) => {
      const terms = parts.map((part) => signals[plan.estimates.findIndex(({ stem }) => stem === part)]!);
      return rest ? addUp([mix!, ...(deliversSum ? [addUp(terms, 1)] : terms)], -1) : addUp(terms, 1);
    });
    yield { mix: mix!, stems };
  }
}
