import type { SeparationPlan } from '#domain';
import { type AudioBlock, type AudioStream, splitSignals } from '../dsp/audio-block.ts';
import { tee, zip } from '../dsp/streams.ts';
import { limitEstimates } from './limit-estimates.ts';
import { addUp, positionsOf, type StemRecipe } from './stem-recipe.ts';

type Step = NonNullable<SeparationPlan['chain']>[number];

async function* inputOf(
  { input }: Step,
  found: AudioStream,
  { plan, channels }: StemRecipe,
): AsyncGenerator<AudioBlock> {
  const positions = positionsOf(input.parts, plan);
  for await (const block of found) {
    const [mix, ...estimates] = splitSignals(block, channels);
    const terms = positions.map((position) => estimates[position]!);
    yield input.rest ? addUp([mix!, ...terms], -1) : addUp(terms, 1);
  }
}

/** From a step's input and its model's stems, to those stems and what they leave. */
async function* partsOf({ stems, rest }: Step, separated: AudioStream, recipe: StemRecipe): AudioStream {
  const sums = stems.length > 1 ? [[...stems.keys()]] : [];
  for await (const block of limitEstimates(separated, { ...recipe, estimateCount: stems.length, sums })) {
    const parts = block.slice(recipe.channels);
    yield rest === undefined ? parts : [...parts, ...addUp(splitSignals(block, recipe.channels), -1)];
  }
}

/**
 * Adds a chained model's estimates to a stream of the mix and the estimates so far. The model hears its input as that
 * is found, so a chain is still one pass over the file, and holds a few more segments for each step.
 */
export async function* extendChain(
  found: AudioStream,
  step: Step,
  recipe: StemRecipe,
  separate: (input: AudioStream) => AudioStream,
): AudioStream {
  const source = found[Symbol.asyncIterator]();
  try {
    const [passing, feeding] = tee(source, 2);
    const [input, heard] = tee(inputOf(step, feeding!, recipe), 2);
    yield* zip([passing!, partsOf(step, zip([input!, separate(heard!)]), recipe)]);
  } finally {
    await source.return?.();
  }
}
