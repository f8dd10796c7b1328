import { magnitudeOf, pairedSpectrum } from '../dsp/spectra.ts';
import { periodicHann, Stft } from '../dsp/stft.ts';
import { type BackendFactory, MODEL_CHANNELS } from './backend.ts';
import { segmentShape } from './segment-shape.ts';

const EPSILON = 1e-10;

/** Spleeter: a U-Net for each stem estimates magnitudes, and a stem's mask is its share of their summed power. */
export const createSpleeterBackend: BackendFactory<'spleeter'> = async (manifest, files) => {
  const { fft_size, hop, bins, frames } = manifest.parameters;
  const stft = await Stft.create({
    window: periodicHann(fft_size),
    hop,
    signalLength: segmentShape(manifest).length,
    padding: 0,
    frames,
    bins,
    scale: 1,
    droppedFrames: 0,
  });
  const shape = [MODEL_CHANNELS, 1, frames, bins];
  const networks = await Promise.all(
    manifest.stems.map((stem) => files.network({ inputs: [shape], outputs: [shape] }, stem)),
  );
  const cells = frames * bins;
  const magnitudes = new Float32Array(MODEL_CHANNELS * cells);
  const spectra = [pairedSpectrum(stft), pairedSpectrum(stft)];
  const masked = pairedSpectrum(stft);

  return async (segment, { stems }) => {
    for (const [channel, spectrum] of spectra.entries()) {
      stft.forward(segment[channel]!, spectrum);
      for (let cell = 0; cell < cells; cell++) {
        magnitudes[channel * cells + cell] = magnitudeOf(spectrum.data[2 * cell]!, spectrum.data[2 * cell + 1]!);
      }
    }
    const estimates: Float32Array[] = [];
    for (const network of networks) estimates.push(...(await network.run(magnitudes)));

    return stems.flatMap((stem) =>
      spectra.map(({ data }, channel) => {
        for (let cell = 0, at = channel * cells; cell < cells; cell++, at++) {
          let power = EPSILON;
          for (const estimate of estimates) power += estimate[at]! ** 2;
          const mask = (estimates[stem]![at]! ** 2 + EPSILON / estimates.length) / power;
          masked.data[2 * cell] = mask * data[2 * cell]!;
          masked.data[2 * cell + 1] = mask * data[2 * cell + 1]!;
        }
        return stft.inverse(masked);
      }),
    );
  };
};
