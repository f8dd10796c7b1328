import { type AudioBlock, type AudioStream, peakOf, splitSignals, sumOfSquares } from '../dsp/audio-block.ts';
import { type Encoder, type Encoding, type OutputFile, peakCeiling } from './encoding.ts';
import { openFfmpegEncoder } from './ffmpeg-encoder.ts';
import { quantizeTogether } from './quantize.ts';
import { Spool } from './spool.ts';
import { openWavEncoder } from './wav-encoder.ts';

export interface SignalOutput {
  /** One for each signal in the stream, all in a scratch folder. */
  files: OutputFile[];
  encoding: Encoding;
  frames: number;
  /** The highest peak of all the signals is brought into this range, and never past the format's ceiling. */
  minPeak?: number | undefined;
  maxPeak?: number | undefined;
  /** Write 24 bits instead of 16 if the audio is too quiet for 16. For audio that has no depth of its own to keep. */
  deepenIfQuiet?: boolean;
  signal?: AbortSignal | undefined;
}

/** Below this level (-35 dBFS), rounding to 16 bits would come within 66 dB of the audio. */
const MIN_RMS_FOR_16_BITS = 0.018;

/** One encoder for each signal, fed in step. */
class EncoderSet implements AsyncDisposable {
  readonly #encoders: Encoder[] = [];
  readonly #output: SignalOutput;
  readonly #gain: number;

  constructor(output: SignalOutput, gain: number) {
    this.#output = output;
    this.#gain = gain;
  }

  async write(block: AudioBlock): Promise<void> {
    const { files, encoding, frames } = this.#output;
    for (const file of files.slice(this.#encoders.length)) {
      const opening =
        encoding.format === 'wav' ? openWavEncoder(file, encoding, frames) : openFfmpegEncoder(file, encoding);
      this.#encoders.push(await opening);
    }
    const samples = quantizeTogether(splitSignals(block, encoding.channels), this.#gain, encoding.sampleFormat);
    await Promise.all(this.#encoders.map((encoder, index) => encoder.write(samples[index]!)));
  }

  async finish(): Promise<void> {
    await Promise.all(this.#encoders.map((encoder) => encoder.finish()));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const encoder of this.#encoders.splice(0)) await encoder[Symbol.asyncDispose]();
  }
}

/**
 * Encodes each signal of a stream to its file and returns the one gain that all of them were given.
 *
 * That gain depends on the highest peak, known only at the end. So the files are encoded at unity gain while the
 * stream arrives, and only if that turns out wrong are they encoded again from a copy on disk.
 */
export async function writeSignals(stream: AudioStream, output: SignalOutput): Promise<number> {
  const { files, encoding, signal } = output;
  const maxPeak = Math.min(output.maxPeak ?? Infinity, peakCeiling(encoding));
  const minPeak = Math.min(output.minPeak ?? 0, maxPeak);

  const mayRescale = maxPeak < Infinity || minPeak > 0;
  await using spool = await Spool.open(`${files[0]!.path}.spool`, files.length * encoding.channels);
  await using unscaled = new EncoderSet(output, 1);
  const mayDeepen = output.deepenIfQuiet && encoding.sampleFormat === 's16';
  let peak = 0;
  let energy = 0;
  for await (const block of stream) {
    signal?.throwIfAborted();
    peak = Math.max(peak, ...block.map(peakOf));
    if (mayDeepen) for (const samples of block) energy += sumOfSquares(samples);
    if (mayRescale) await spool.write(block);
    await (peak <= maxPeak ? unscaled.write(block) : unscaled[Symbol.asyncDispose]());
  }

  const gain = peak === 0 ? 1 : Math.min(Math.max(peak, minPeak), maxPeak) / peak;
  const deepen = energy > 0 && gain * Math.sqrt(energy / (output.frames * encoding.channels)) < MIN_RMS_FOR_16_BITS;
  if (gain === 1 && !deepen) {
    await unscaled.finish();
    return gain;
  }
  await unscaled[Symbol.asyncDispose]();
  await using scaled = new EncoderSet(
    deepen ? { ...output, encoding: { ...encoding, sampleFormat: 's24' } } : output,
    gain,
  );
  for await (const block of spool.read()) {
    signal?.throwIfAborted();
    await scaled.write(block);
  }
  await scaled.finish();
  return gain;
}
