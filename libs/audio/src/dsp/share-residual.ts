import type { AudioBlock } from './audio-block.ts';
import { addScaled, combine, weightedSum } from './sample-loops.ts';
import { planarView } from './spectra.ts';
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
  const [residualSpectrum, work] = [new Float32Array(2 * cells), new Float32Array(2 * cells)];
  const partsOf = (spectrum: Float32Array): [Float32Array, Float32Array] => [
    spectrum.subarray(0, cells),
    spectrum.subarray(cells),
  ];
  const residual = new Float32Array(signalLength);
  const total = new Float32Array(cells);
  const magnitudes: Float32Array[] = [];

  function shareChannel(mix: Float32Array, stems: Float32Array[]): void {
    total.fill(1e-12);
    for (const [stem, samples] of stems.entries()) {
      stft.forward(samples, planarView(work, 0, stft));
      combine('magnitude', (magnitudes[stem] ??= new Float32Array(cells)), ...partsOf(work));
      addScaled(total, magnitudes[stem], 1);
    }
    weightedSum(residual, [mix, ...stems], [1, ...stems.map(() => -1)]);
    stft.forward(residual, planarView(residualSpectrum, 0, stft));
    for (const part of partsOf(residualSpectrum)) combine('divide', part, part, total);
    for (const [stem, samples] of stems.entries()) {
      for (const [index, part] of partsOf(work).entries()) {
        combine('multiply', part, partsOf(residualSpectrum)[index]!, magnitudes[stem]!);
      }
      stft.addInverse(planarView(work, 0, stft), samples);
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
