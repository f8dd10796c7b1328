import { multiplyPairs } from '../dsp/chirp-fft.ts';
import { centredStft } from '../dsp/spectra.ts';
import type { SpectrumView, Stft } from '../dsp/stft.ts';
import { type Backend, type BackendFactory, channelsOf, MODEL_CHANNELS, type ModelFiles } from './backend.ts';

/** One tensor whose rows alternate between the channels in, a complex mask of the same layout for each stem out. */
async function maskBackend(stft: Stft, stemCount: number, files: ModelFiles): Promise<Backend> {
  const shape = [MODEL_CHANNELS * stft.bins, stft.frames, 2];
  const network = await files.network({ inputs: [[1, ...shape]], outputs: [[1, stemCount, ...shape]] });
  const row = 2 * stft.frames;
  const input = new Float32Array(MODEL_CHANNELS * stft.bins * row);
  const view = (data: Float32Array, channel: number): SpectrumView => ({
    data,
    offset: channel * row,
    frameStride: 2,
    binStride: MODEL_CHANNELS * row,
    imaginaryStride: 1,
  });

  return async (segment, { stems }) => {
    for (const [channel, samples] of segment.entries()) stft.forward(samples, view(input, channel));
    const masks = (await network.run(input))[0]!;
    return stems.flatMap((stem) => {
      const spectrum = masks.subarray(stem * input.length, (stem + 1) * input.length);
      multiplyPairs(spectrum, input);
      spectrum.fill(0, 0, MODEL_CHANNELS * row);
      return segment.map((_, channel) => stft.inverse(view(spectrum, channel)));
    });
  };
}

/** Real and imaginary parts as a tensor each, in and out, with the masks already applied. */
async function spectraBackend(stft: Stft, stemCount: number, files: ModelFiles): Promise<Backend> {
  const shape = [MODEL_CHANNELS, stft.bins, stft.frames];
  const [mix, separated] = [
    [1, ...shape],
    [1, stemCount, ...shape],
  ];
  const network = await files.network({ inputs: [mix, mix], outputs: [separated, separated] });
  const plane = stft.bins * stft.frames;
  const half = MODEL_CHANNELS * plane;
  const data = new Float32Array(2 * half);
  const view = (channel: number): SpectrumView => ({
    data,
    offset: channel * plane,
    frameStride: 1,
    binStride: stft.frames,
    imaginaryStride: half,
  });

  return async (segment, { stems }) => {
    for (const [channel, samples] of segment.entries()) stft.forward(samples, view(channel));
    const parts = await network.run(data.slice(0, half), data.slice(half));
    return channelsOf(stems).map((channel) => {
      for (const [index, part] of parts.entries()) {
        data.set(part.subarray(channel * plane, (channel + 1) * plane), index * half);
      }
      return stft.inverse(view(0));
    });
  };
}

/** Mel-Band and BS-RoFormer. Their bands are inside the graph, so only the way of exporting tells them apart. */
export const createRoformerBackend: BackendFactory<'roformer'> = async ({ parameters, stems }, files) => {
  const stft = await centredStft(parameters.fft_size, { hop: parameters.hop, signalLength: parameters.segment_frames });
  return (parameters.output === 'mask' ? maskBackend : spectraBackend)(stft, stems.length, files);
};
