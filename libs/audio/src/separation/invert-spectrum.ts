import type { SeparationOptions, SeparationPlan } from '#domain';
import { type AudioBlock, type AudioStream, BLOCK_FRAMES, splitSignals } from '../dsp/audio-block.ts';
import { centredStft, magnitudeOf, pairedSpectrum } from '../dsp/spectra.ts';
import { piecesWithContext } from '../dsp/streams.ts';

const FFT_SIZE = 2048;
const HOP = 1024;

type Delivery = AsyncIterable<{ mix: AudioBlock; stems: AudioBlock }>;

interface Inversion {
  options: SeparationOptions;
  plan: SeparationPlan;
  channels: number;
  frames: number;
}

/** The position of the delivered stem that is what the models leave of the input, or -1 if none is to be inverted. */
function invertedStem({ options, plan }: Pick<Inversion, 'options' | 'plan'>): number {
  if (!options.invert_spectrum) return -1;
  // To the plan, the vocals are estimated even if the only model puts out the instrumental.
  const [estimate, ...others] = plan.estimates;
  const isComplement = others.length === 0 && !plan.models.some(({ stems }) => stems.includes(estimate?.stem ?? ''));
  return plan.outputs.findIndex(({ parts, rest }) => rest !== (isComplement && parts.join() === estimate?.stem));
}

export function inversionWarnings(separation: Pick<Inversion, 'options' | 'plan'>): string[] {
  const name = separation.plan.outputs[invertedStem(separation)]?.name;
  return name ? [`The stem ${name} was made by spectral inversion, so the stems do not sum to the input.`] : [];
}

/**
 * UVR's spectral inversion: the models' sound is subtracted from a mix that has first been raised, in each bin, to that
 * sound's magnitude. That is the plain difference plus whatever the mix was raised by, so only this excess is transformed
 * back, and a stem with no excess stays exact.
 */
async function* invert(delivery: Delivery, position: number, { plan, channels, frames }: Inversion): Delivery {
  const stft = await centredStft(FFT_SIZE, { hop: HOP, signalLength: BLOCK_FRAMES + 2 * FFT_SIZE });
  const [mixSpectrum, restSpectrum] = [pairedSpectrum(stft), pairedSpectrum(stft)];
  const addExcess = (mix: Float32Array, rest: Float32Array): void => {
    stft.forward(mix, mixSpectrum);
    stft.forward(rest, restSpectrum);
    const [whole, left] = [mixSpectrum.data, restSpectrum.data];
    for (let at = 0; at < whole.length; at += 2) {
      const magnitude = magnitudeOf(whole[at]!, whole[at + 1]!);
      const taken = magnitudeOf(whole[at]! - left[at]!, whole[at + 1]! - left[at + 1]!);
      const gain = taken > magnitude && magnitude > 0 ? taken / magnitude - 1 : 0;
      whole[at]! *= gain;
      whole[at + 1]! *= gain;
    }
    stft.addInverse(mixSpectrum, rest);
  };

  async function* joined(): AudioStream {
    for await (const { mix, stems } of delivery) yield [...mix, ...stems];
  }
  // Pieces start on the whole signal's frame grid and have a window of context, so the cuts leave no trace.
  const shape = { channels: (1 + plan.outputs.length) * channels, frames };
  const pieces = piecesWithContext(joined(), { ...shape, pieceFrames: BLOCK_FRAMES, contextFrames: FFT_SIZE });
  for await (const { piece, crop } of pieces) {
    const [mix, ...stems] = splitSignals(piece, channels);
    for (const [channel, samples] of mix!.entries()) addExcess(samples, stems[position]![channel]!);
    yield { mix: crop(mix!), stems: crop(stems.flat()) };
  }
}

/** Passes the stems on as they are, unless the options ask for `invert_spectrum`. */
export function withSpectralInversion(delivery: Delivery, inversion: Inversion): Delivery {
  const position = invertedStem(inversion);
  return position < 0 ? delivery : invert(delivery, position, inversion);
}
