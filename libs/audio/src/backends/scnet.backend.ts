import { shiftAndScale } from '../dsp/sample-loops.ts';
import { centredStft, planarView } from '../dsp/spectra.ts';
import { type BackendFactory, channelsOf, MODEL_CHANNELS } from './backend.ts';

/**
 * SCNet: a spectrum under a rectangular window in, every stem's spectrum out. It is standardised by the whole track, as in
 * training, so a quiet passage is heard as quiet.
 */
export const createScnetBackend: BackendFactory<'scnet'> = async ({ parameters, stems: allStems }, files) => {
  const { segment_frames: length, fft_size, hop } = parameters;
  // The network transforms along time, for which it pads to an even number of frames.
  const hops = (Math.floor(length / hop) + 1) | 1;
  const padded = new Float32Array(hops * hop);
  const window = new Float32Array(fft_size).fill(1);
  const stft = await centredStft(fft_size, { hop, window, signalLength: padded.length, scale: fft_size ** -0.5 });
  const planes = 2 * MODEL_CHANNELS;
  const network = await files.network({
    inputs: [[1, planes, stft.bins, stft.frames]],
    outputs: [[1, allStems.length * planes, stft.bins, stft.frames]],
  });
  const input = new Float32Array(planes * stft.bins * stft.frames);

  return async (segment, { stems, level }) => {
    const { mean, deviation } = level!;
    for (const [channel, samples] of segment.entries()) {
      shiftAndScale(padded, samples, -mean, 1 / deviation);
      stft.forward(padded, planarView(input, channel, stft));
    }
    const output = (await network.run(input))[0]!;
    // The mean is not put back, since every stem would then have it. It stays in the rest of the mix.
    return channelsOf(stems).map((channel) =>
      stft.inverse(planarView(output, channel, stft), deviation).subarray(0, length),
    );
  };
};
