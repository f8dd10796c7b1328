import { DRUM_LABELS, type DrumLabel } from '#domain';
import { BAND_HERTZ, BANDS } from '../detection/band-spectrogram.ts';

/** The magnitude that an onset added to each band, and the classes that it is known to be made of. */
export interface Mixture {
  magnitudes: Float32Array;
  labels: DrumLabel[];
}

/** Roughly where each class has its energy, in hertz. */
const USUAL_RANGE: Record<DrumLabel, [low: number, high: number]> = {
  kick: [40, 120],
  snare: [170, 3000],
  hihat: [5000, 14_000],
  tom: [80, 300],
  cymbal: [3000, 10_000],
  other: [400, 4000],
};
const STEPS = 8;
/** The usual range counts for this share of what was heard. It settles what two classes never heard apart each get. */
const PRIOR_SHARE = 0.02;
const TINY = 1e-20;

const total = (values: Float32Array): number => values.reduce((sum, value) => sum + value, TINY);

function usualSpectrum(label: DrumLabel): Float32Array {
  const [low, high] = USUAL_RANGE[label];
  const shape = Float32Array.from(BAND_HERTZ, (hertz) => Math.min(1, (hertz / low) ** 1.5, high / hertz));
  const sum = total(shape);
  return shape.map((value) => value / sum);
}

/**
 * The spectrum of each class in one recording: a non-negative factorisation under the Kullback-Leibler divergence,
 * started from generic shapes, in which an onset may only use the classes that were found in it.
 */
export class ClassSpectra {
  readonly #spectra = new Map(DRUM_LABELS.map((label) => [label, usualSpectrum(label)]));

  /** Its magnitudes add up to 1. */
  of(label: DrumLabel): Float32Array {
    return this.#spectra.get(label)!;
  }

  /** One round of learning. */
  adapt(mixtures: readonly Mixture[]): void {
    const heard = new Map(DRUM_LABELS.map((label) => [label, new Float32Array(BANDS)]));
    for (const mixture of mixtures) {
      for (const [index, part] of this.split(mixture).entries()) {
        const sums = heard.get(mixture.labels[index]!)!;
        for (let band = 0; band < BANDS; band++) sums[band]! += part[band]!;
      }
    }
    for (const [label, sums] of heard) {
      const [usual, sum] = [usualSpectrum(label), total(sums)];
      this.#spectra.set(
        label,
        sums.map((value, band) => ((1 - PRIOR_SHARE) * value) / sum + PRIOR_SHARE * usual[band]!),
      );
    }
  }

  /** The magnitudes of each of its classes, which add up to the mixture's. */
  split({ magnitudes, labels }: Mixture): Float32Array[] {
    if (labels.length === 1) return [magnitudes];
    const spectra = labels.map((label) => this.of(label));
    const parts = labels.map(() => new Float32Array(BANDS));
    let amounts = labels.map(() => 1);
    for (let step = 0; step < STEPS; step++) {
      const next = labels.map(() => 0);
      for (let band = 0; band < BANDS; band++) {
        let modelled = TINY;
        for (let index = 0; index < labels.length; index++) modelled += amounts[index]! * spectra[index]![band]!;
        for (let index = 0; index < labels.length; index++) {
          next[index]! += parts[index]![band] =
            (magnitudes[band]! * amounts[index]! * spectra[index]![band]!) / modelled;
        }
      }
      amounts = next;
    }
    return parts;
  }
}
