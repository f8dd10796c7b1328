import { centredStft, pairedSpectrum } from '../dsp/spectra.ts';
import { type BackendFactory, MODEL_CHANNELS } from './backend.ts';
import { applyBandMask, bandEdges, bandMagnitudes } from './mask-bands.ts';
import { segmentShape } from './segment-shape.ts';

/** What `stemhouse train` makes: each channel's magnitudes in bands that span the spectrum in, a mask a stem out. */
export const createBandMaskBackend: BackendFactory<'band_mask'> = async (manifest, files) => {
  const { fft_size, hop, bins, frames } = manifest.parameters;
  const stemCount = manifest.stems.length;
  const stft = await centredStft(fft_size, { hop, signalLength: segmentShape(manifest).length });
  const network = await files.network({
    inputs: [[MODEL_CHANNELS, 1, frames, bins]],
    outputs: [[MODEL_CHANNELS, stemCount, frames, bins]],
  });
  const edges = bandEdges(fft_size, bins);
  const cells = frames * bins;
  const plane = (tensor: Float32Array, index: number): Float32Array =>
    tensor.subarray(index * cells, (index + 1) * cells);
  const magnitudes = new Float32Array(MODEL_CHANNELS * cells);
  const spectra = [pairedSpectrum(stft), pairedSpectrum(stft)];
  const masked = pairedSpectrum(stft);

  return async (segment, { stems }) => {
    for (const [channel, spectrum] of spectra.entries()) {
      stft.forward(segment[channel]!, spectrum);
      bandMagnitudes(spectrum.data, edges, plane(magnitudes, channel));
    }
    const masks = (await network.run(magnitudes))[0]!;
    return stems.flatMap((stem) =>
      spectra.map(({ data }, channel) => {
        applyBandMask(data, edges, plane(masks, channel * stemCount + stem), masked.data);
        return stft.inverse(masked);
      }),
    );
  };
};
