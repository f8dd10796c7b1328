import { RealFft } from '../../../libs/audio/src/dsp/real-fft.ts';
import { Dice } from '../../../libs/audio/src/training/dice.ts';

export const SYNTHESIS_RATE = 44_100;
export const NOISE_LENGTH = 2 ** 17;
/** Thirds of an octave, from 40 Hz to 16 kHz. */
export const NOISE_HERTZ = Array.from({ length: 27 }, (_, band) => 40 * 2 ** (band / 3));

/**
 * A loop of noise for each band, with a mean square of 1. With `partialsApartHertz` the noise is made of steady
 * partials, which beat against each other as a cymbal's do.
 */
export async function createNoiseBank(partialsApartHertz = 0): Promise<Float32Array[]> {
  const fft = await RealFft.create(NOISE_LENGTH);
  const dice = new Dice(partialsApartHertz);
  const binHertz = SYNTHESIS_RATE / NOISE_LENGTH;
  return NOISE_HERTZ.map((centre) => {
    const density = centre < 1000 ? 1 : binHertz / Math.max(binHertz, partialsApartHertz);
    fft.data.fill(0);
    for (let bin = Math.ceil(centre / 1.26 / binHertz); bin * binHertz < centre * 1.26; bin++) {
      if (!dice.chance(density)) continue;
      const weight = Math.cos((Math.PI / 2) * 3 * Math.log2((bin * binHertz) / centre));
      fft.data[2 * bin] = dice.bell(weight);
      fft.data[2 * bin + 1] = dice.bell(weight);
    }
    fft.inverse();
    const level = Math.sqrt(fft.data.reduce((sum, sample) => sum + sample * sample, 0) / NOISE_LENGTH);
    return fft.data.map((sample) => sample / level);
  });
}
