import { COMPLEMENTS, type SeparationPlan, type StemName } from '#domain';
import { type AudioBlock, type AudioStream, splitSignals } from '../dsp/audio-block.ts';
import { weightedSum } from '../dsp/sample-loops.ts';
import { combineMembers, type MemberGroup } from '../ensemble/combine-members.ts';
import { needsRepair, restoreSides, type TrackShape } from '../repair/repair-track.ts';
import type { TrackProfile } from '../repair/track-profile.ts';
import { limitEstimates } from './limit-estimates.ts';

export interface StemRecipe extends TrackShape {
  plan: SeparationPlan;
  profile: TrackProfile;
  scratchFolder: string;
}

/** These mean everything but their complement, so they also get what a repair kept from the models. */
const CATCH_ALLS: readonly StemName[] = ['instrumental', 'noise'];

/** Sums in double precision and rounds once, which keeps even 24-bit stems exact. */
export function addUp([first, ...others]: AudioBlock[], sign: 1 | -1): AudioBlock {
  if (others.length === 0) return first!;
  return first!.map((samples, channel) => {
    const sums = new Float32Array(samples.length);
    weightedSum(sums, [samples, ...others.map((other) => other[channel]!)], [1, ...others.map(() => sign)]);
    return sums;
  });
}

/** The mix, then each source of each estimate. Where a model gives the estimate's complement, that is subtracted. */
async function* members(input: AudioStream, { plan, channels }: StemRecipe): AudioStream {
  const taken = plan.models.flatMap(({ id, stems }) => stems.map((stem) => ({ id, stem })));
  const sources = plan.estimates.flatMap(({ stem, sources: models }) =>
    models.map(({ model }) => {
      const at = (name?: StemName): number => taken.findIndex((each) => each.id === model && each.stem === name);
      if (at(stem) >= 0) return { index: at(stem), rest: false };
      const own = taken.filter(({ id }) => id === model);
      return { index: at(own.length === 1 ? own[0]!.stem : COMPLEMENTS[stem]), rest: true };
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
function combine(input: AudioStream, recipe: StemRecipe): AudioStream {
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

/** Among the plan's estimates, which those of its chain follow. */
export function positionsOf(parts: StemName[], { estimates, chain = [] }: SeparationPlan): number[] {
  const names = [
    ...estimates.map(({ stem }) => stem),
    ...chain.flatMap(({ stems, rest }) => [...stems, rest ?? []]),
  ].flat();
  return parts.map((part) => names.indexOf(part));
}

/** The estimates from the input that these are, or are parts of. */
function originsOf(parts: StemName[], plan: SeparationPlan): StemName[] {
  const origins = parts.flatMap((part) => {
    const step = plan.chain?.find(({ stems, rest }) => stems.includes(part) || rest === part);
    return !step ? [part] : step.input.rest ? [] : originsOf(step.input.parts, plan);
  });
  return [...new Set(origins)];
}

/** From the repaired mix and each model's stems in the plan's order, to that mix and each of the plan's estimates. */
export function findEstimates(input: AudioStream, recipe: StemRecipe): AudioStream {
  const { plan } = recipe;
  const formulas = [...plan.outputs, ...(plan.chain ?? []).map((step) => step.input)];
  const origins = formulas.map(({ parts }) => originsOf(parts, plan));
  const sums = new Map(origins.map((parts) => [parts.join(), positionsOf(parts, plan)]));
  return limitEstimates(combine(input, recipe), {
    ...recipe,
    estimateCount: plan.estimates.length,
    sums: [...sums.values()].filter(({ length }) => length > 1),
  });
}

function undoRepair(mix: AudioBlock, [heard, ...estimates]: AudioBlock[], { plan, profile }: StemRecipe): AudioBlock[] {
  if (!needsRepair(profile)) return estimates;
  return estimates.map((estimate, index) => {
    if (!CATCH_ALLS.includes(plan.estimates[index]?.stem ?? '')) return restoreSides(estimate, profile);
    return addUp([mix, restoreSides(addUp([heard!, estimate], -1), profile)], -1);
  });
}

/**
 * Makes the delivered stems of a stream that has the input's channels, then those of `findEstimates` and the chain. One
 * stem is always the input minus the others. That makes the stems sum to it, whatever a model missed or could not hear,
 * and however an ensemble combined them.
 */
export async function* deliverStems(
  input: AudioStream,
  recipe: StemRecipe,
): AsyncGenerator<{ mix: AudioBlock; stems: AudioBlock }> {
  const { plan, channels } = recipe;
  // The rest must be taken of the very numbers that are delivered, so of a sum after its rounding.
  const deliversSum = plan.outputs.some(({ parts, rest }) => !rest && parts.length > 1);
  for await (const block of input) {
    const [mix, ...found] = splitSignals(block, channels);
    const signals = undoRepair(mix!, found, recipe);
    const stems = plan.outputs.flatMap(({ parts, rest }) => {
      const terms = positionsOf(parts, plan).map((position) => signals[position]!);
      return rest ? addUp([mix!, ...(deliversSum ? [addUp(terms, 1)] : terms)], -1) : addUp(terms, 1);
    });
    yield { mix: mix!, stems };
  }
}
