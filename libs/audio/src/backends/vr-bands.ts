import type { ManifestOf } from '#domain';
import { type AudioStream, peakOf } from '../dsp/audio-block.ts';
import { centredStft, magnitudeOf, planarView } from '../dsp/spectra.ts';
import type { Stft } from '../dsp/stft.ts';
import { piecesWithContext } from '../dsp/streams.ts';
import { segmentShape } from './segment-shape.ts';

type VrManifest = ManifestOf<'vr'>;
type BandParameters = VrManifest['parameters']['bands'][number];

interface Band {
  stft: Stft;
  /** A real and an imaginary `[bins, frames]` plane. */
  spectrum: Float32Array;
  /** For each kept bin: its row in the model's tensors, and its share of the sound where bands overlap. */
  rows: { bin: number; row: number; share: number }[];
}

/** 0 at `zero` and beyond, 1 at `one` and beyond. Without both ends it is 1 everywhere. */
function ramp(position: number, zero: number | undefined, one: number | undefined): number {
  if (zero === undefined || one === undefined || zero === one) return 1;
  return Math.min(1, Math.max(0, (position - zero) / (one - zero)));
}

function crossoverGain(band: BandParameters, hertz: number): number {
  const bin = (hertz * band.fft_size) / band.sample_rate;
  if (bin < band.crop_start - 0.5 || bin >= band.crop_stop - 0.5) return 0;
  return ramp(bin, band.hpf_stop, band.hpf_start) * ramp(bin, band.lpf_stop, band.lpf_start);
}

/**
 * VR's stack of spectra for one channel. UVR resamples the audio for each band. The lowest bins of a window that lasts
 * as long at the full rate are the same numbers, without a resampler's error.
 */
export class VrBands {
  readonly #parameters: VrManifest['parameters'];
  readonly #bands: Band[];

  static async create(manifest: VrManifest): Promise<VrBands> {
    const { bands: all, sample_rate, frames } = manifest.parameters;
    const signalLength = segmentShape(manifest).length;
    const bands: Band[] = [];
    let row = 0;
    for (const band of all) {
      const ratio = sample_rate / band.sample_rate;
      const shape = { hop: band.hop * ratio, signalLength, bins: band.crop_stop, scale: 1 / ratio };
      const rows: Band['rows'] = [];
      for (let bin = band.crop_start; bin < band.crop_stop; bin++) {
        // UVR's fades add up to 1 only roughly. What they missed would end up in the other stem.
        const hertz = (bin * band.sample_rate) / band.fft_size;
        const total = all.reduce((sum, other) => sum + crossoverGain(other, hertz), 0);
        rows.push({ bin, row: row++, share: total > 0 ? crossoverGain(band, hertz) / total : 0 });
      }
      const spectrum = new Float32Array(2 * band.crop_stop * frames);
      bands.push({ stft: await centredStft(band.fft_size * ratio, shape), spectrum, rows });
    }
    return new VrBands(manifest.parameters, bands);
  }

  private constructor(parameters: VrManifest['parameters'], bands: Band[]) {
    this.#parameters = parameters;
    this.#bands = bands;
  }

  /** Keeps the channel's spectra, and writes their magnitudes times `gain` as `[rows, frames]`. */
  analyze(samples: Float32Array, magnitudes: Float32Array, gain: number): void {
    const { frames, pre_filter_start, pre_filter_stop } = this.#parameters;
    for (const { stft, spectrum, rows } of this.#bands) {
      stft.forward(samples, planarView(spectrum, 0, stft));
      const plane = spectrum.length / 2;
      for (const { bin, row } of rows) {
        const rowGain = gain * ramp(row, pre_filter_stop, pre_filter_start);
        for (let frame = 0, at = bin * frames; frame < frames; frame++, at++) {
          magnitudes[row * frames + frame] = rowGain * magnitudeOf(spectrum[at]!, spectrum[at + plane]!);
        }
      }
    }
  }

  /** Adds the channel that was analysed last to `target`, under a mask. It can be done once for each analysis. */
  addMasked(maskAt: (row: number, frame: number) => number, target: Float32Array): void {
    const { frames } = this.#parameters;
    for (const { stft, spectrum, rows } of this.#bands) {
      const plane = spectrum.length / 2;
      for (const start of [0, plane]) spectrum.fill(0, start, start + rows[0]!.bin * frames);
      for (const { bin, row, share } of rows) {
        for (let frame = 0, at = bin * frames; frame < frames; frame++, at++) {
          const gain = share === 0 ? 0 : share * maskAt(row, frame);
          spectrum[at]! *= gain;
          spectrum[at + plane]! *= gain;
        }
      }
      stft.addInverse(planarView(spectrum, 0, stft), target);
    }
  }
}

/** The largest magnitude in a whole track at the model's rate. */
export async function peakMagnitude(
  manifest: VrManifest,
  track: AudioStream,
  size: { channels: number; frames: number },
): Promise<number> {
  const { bins, frames } = manifest.parameters;
  const { length } = segmentShape(manifest);
  const { margin } = segmentShape({ ...manifest, parameters: { ...manifest.parameters, offset_frames: 0 } });
  const hop = length / (frames - 1);
  const edgeFrames = Math.ceil(margin / hop);
  const contextFrames = edgeFrames * hop;
  const bands = await VrBands.create(manifest);
  const magnitudes = new Float32Array((bins + 1) * frames);
  let peak = 0;
  const pieces = piecesWithContext(track, { ...size, contextFrames, pieceFrames: length - 2 * contextFrames });
  for await (const { piece } of pieces) {
    for (const samples of piece) {
      bands.analyze(samples, magnitudes, 1);
      // The outermost frames see a mirror image, which is not in the track.
      for (let row = 0; row < magnitudes.length; row += frames) {
        peak = Math.max(peak, peakOf(magnitudes.subarray(row + edgeFrames, row + frames - edgeFrames)));
      }
    }
  }
  return peak;
}
