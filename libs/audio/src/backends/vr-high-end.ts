import type { ManifestOf } from '#domain';
import { centredStft, magnitudeOf, pairedSpectrum } from '../dsp/spectra.ts';
import { segmentShape } from './segment-shape.ts';

/** UVR's mirror stands this many rows under the start of the input's fade. */
const MIRROR_GAP = 10;

export interface HighEnd {
  /** From this row up, the mirrored bins take the place of the masked ones. */
  firstRow: number;
  /** Adds the high end of `samples` times `sign` to `target`, held under the mirror image of a stem's magnitudes. */
  add(
    samples: Float32Array,
    stemMagnitudeAt: (row: number, frame: number) => number,
    sign: 1 | -1,
    target: Float32Array,
  ): void;
}

/**
 * A VR network has no mask for what lies above its bands. As a guess, a stem gets the input's bins there, but none louder
 * than the stem itself is at the same distance below the edge.
 */
export async function createHighEnd(manifest: ManifestOf<'vr'>): Promise<HighEnd> {
  const { bands, sample_rate, frames } = manifest.parameters;
  const top = bands.at(-1)!;
  const rows = bands.reduce((sum, band) => sum + band.crop_stop - band.crop_start, 0);
  const { pre_filter_start: fadeStart = rows, pre_filter_stop: fadeStop = fadeStart } = manifest.parameters;
  const firstBin = Math.max(top.crop_start, top.crop_stop - Math.max(0, fadeStop - fadeStart));
  const ratio = sample_rate / top.sample_rate;
  const stft = await centredStft(top.fft_size * ratio, {
    hop: top.hop * ratio,
    signalLength: segmentShape(manifest).length,
    bins: top.fft_size / 2,
    scale: 1 / ratio,
  });
  const spectrum = pairedSpectrum(stft);
  const { data } = spectrum;

  return {
    firstRow: rows - (top.crop_stop - firstBin),
    add(samples, stemMagnitudeAt, sign, target) {
      stft.forward(samples, spectrum);
      for (let frame = 0, at = 0; frame < frames; frame++) {
        for (let bin = 0; bin < stft.bins; bin++, at += 2) {
          const row = Math.min(fadeStart, rows) - MIRROR_GAP - 1 - (bin - firstBin);
          const ceiling = bin < firstBin || row < 0 ? 0 : stemMagnitudeAt(row, frame);
          const gain = ceiling > 0 ? sign * Math.min(1, ceiling / magnitudeOf(data[at]!, data[at + 1]!)) : 0;
          data[at]! *= gain;
          data[at + 1]! *= gain;
        }
      }
      stft.addInverse(spectrum, target);
    },
  };
}
