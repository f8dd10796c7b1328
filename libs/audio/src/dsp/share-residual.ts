import type { AudioBlock } from './audio-block.ts';
import { pairedSpectrum } from './spectra.ts';
import { periodicHann, Stft } from './stft.ts';

const FFT_SIZE = 2048;
const HOP = FFT_SIZE / 2;
const BINS = FFT_SIZE / 2 + 1;

/** Changes the stems in place. They are given channel after channel, stem after stem. */
export type ResidualSharer = (mix: AudioBlock, stems: AudioBlock) => void;

/**
 * A model's stems miss their mix by a little. This gives each stem a part of that residual in proportion to its own
 * magnitude, bin by bin, so a stem gains nothing where it is silent.
 */
export async function createResidualSharer(signalLength: number): Promise<ResidualSharer> {
  const frames = Math.floor(signalLength / HOP) + 2;
  const window = periodicHann(FFT_SIZE).map(Math.sqrt);
  const stft = await Stft.create({
    window,
    hop: HOP,
    signalLength,
    padding: HOP,
    frames,
    bins: BINS,
    scale: 1,
    droppedFrames: 0,
  });
  const cells = frames * BINS;
  const [residualSpectrum, work] = [pairedSpectrum(stft), pairedSpectrum(stft)];
  const total = new Float32Array(cells);
  const magnitudes: Float32Array[] = [];

  function shareChannel(mix: Float32Array, stems: Float32Array[]): void {
    const residual = mix.slice();
    const { data } = work;
    total.fill(1e-12);
    for (const [stem, samples] of stems.entries()) {
      for (let index = 0; index < signalLength; index++) residual[index]! -= samples[index]!;
      stft.forward(samples, work);
      const magnitude = (magnitudes[stem] ??= new Float32Array(cells));
      for (let cell = 0; cell < cells; cell++) {
        const [real, imaginary] = [data[2 * cell]!, data[2 * cell + 1]!];
        total[cell]! += magnitude[cell] = Math.sqrt(real * real + imaginary * imaginary);
      }
    }
    stft.forward(residual, residualSpectrum);
    for (const [stem, samples] of stems.entries()) {
      const magnitude = magnitudes[stem]!;
      for (let index = 0; index < data.length; index++) {
        data[index] = (residualSpectrum.data[index]! * magnitude[index >> 1]!) / total[index >> 1]!;
      }
      stft.addInverse(work, samples);
    }
  }

  return (mix, stems) => {
    for (const [channel, samples] of mix.entries()) {
      shareChannel(
        samples,
        stems.filter((_, index) => index % mix.length === channel),
      );
    }
  };
}
