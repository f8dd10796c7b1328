import { centredStft, planarView } from '../dsp/spectra.ts';
import { type BackendFactory, MODEL_CHANNELS } from './backend.ts';
import { segmentShape } from './segment-shape.ts';

/** The networks were trained without them. */
const SILENCED_BINS = 3;

/** MDX-Net as UVR runs it: a spectrum in, the primary stem's spectrum out, and that multiplied by `compensate`. */
export const createMdxBackend: BackendFactory<'mdx'> = async (manifest, files) => {
  const { fft_size, hop, bins, frames, compensate } = manifest.parameters;
  const stft = await centredStft(fft_size, { hop, bins, signalLength: segmentShape(manifest).length });
  const shape = [1, 2 * MODEL_CHANNELS, bins, frames];
  const network = await files.network({ inputs: [shape], outputs: [shape] });
  const input = new Float32Array(2 * MODEL_CHANNELS * bins * frames);

  return async (segment, { denoise }) => {
    for (const [channel, samples] of segment.entries()) stft.forward(samples, planarView(input, channel, stft));
    for (let plane = 0; plane < input.length; plane += bins * frames) {
      input.fill(0, plane, plane + SILENCED_BINS * frames);
    }
    const output = (await network.run(input))[0]!;
    if (denoise) {
      // The music changes sign with the input. What the network adds of its own does not, and cancels.
      for (let index = 0; index < input.length; index++) input[index] = -input[index]!;
      const inverted = (await network.run(input))[0]!;
      for (let index = 0; index < output.length; index++) output[index] = (output[index]! - inverted[index]!) / 2;
    }
    for (let index = 0; index < output.length; index++) output[index]! *= compensate;
    return segment.map((_, channel) => stft.inverse(planarView(output, channel, stft)));
  };
};
