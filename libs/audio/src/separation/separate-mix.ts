import type { ModelManifest, SeparationPlan } from '#domain';
import type { AudioBlock, AudioStream } from '../dsp/audio-block.ts';
import { tee, zip } from '../dsp/streams.ts';
import { decodedChannels } from '../input/decode-audio.ts';
import { repairTrack } from '../repair/repair-track.ts';
import { extendChain } from './extend-chain.ts';
import { withSpectralInversion } from './invert-spectrum.ts';
import { type ModelRun, runModel } from './run-model.ts';
import { deliverStems, findEstimates } from './stem-recipe.ts';

export interface MixSeparation extends Omit<ModelRun, 'manifest' | 'stems' | 'query'> {
  plan: SeparationPlan;
  /** Of the plan's models, in its order. */
  manifests: ModelManifest[];
  scratchFolder: string;
}

/**
 * The delivered stems at the input's rate, each block with the stretch of the mix that it came from. Models, ensembles
 * and the limit all work on the repaired track, and only the last step sees the input as it is. The caller closes `decoded`.
 */
export async function* separateMix(
  decoded: AsyncIterator<AudioBlock>,
  separation: MixSeparation,
): AsyncGenerator<{ mix: AudioBlock; stems: AudioBlock }> {
  const { media, manifests, plan, profile } = separation;
  const recipe = {
    ...separation,
    channels: decodedChannels(media),
    frames: media.frames,
    sampleRate: media.sampleRate,
  };
  // The first copy of each waits, untouched, until the models' stems for it come back.
  const [mix, unrepaired] = tee(decoded, 2);
  const repaired = repairTrack(unrepaired!, profile, recipe)[Symbol.asyncIterator]();
  const { chain = [] } = plan;
  const directCount = manifests.length - chain.length;
  const [heard, ...copies] = tee(repaired, 1 + directCount);
  const progress = manifests.map(() => 0);
  const separate = (input: AudioStream, index: number): AudioStream =>
    runModel(input, {
      ...separation,
      manifest: manifests[index]!,
      stems: plan.models[index]!.stems,
      query: plan.query,
      onProgress(fraction) {
        progress[index] = fraction;
        separation.onProgress(progress.reduce((sum, share) => sum + share) / progress.length);
      },
    });
  const found = chain.reduce(
    (earlier, step, index) => extendChain(earlier, step, recipe, (input) => separate(input, directCount + index)),
    findEstimates(zip([heard!, ...copies.map(separate)]), recipe),
  );
  yield* withSpectralInversion(deliverStems(zip([mix!, found]), recipe), recipe);
}
