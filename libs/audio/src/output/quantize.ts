import { type AudioBlock, frameCount, interleave } from '../dsp/audio-block.ts';
import type { SampleFormat } from '../input/probe-media.ts';
import { SAMPLE_BITS } from './encoding.ts';

function packThreeBytes(samples: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(samples.length * 3);
  for (let index = 0; index < samples.length; index++) {
    const sample = samples[index]!;
    bytes[3 * index] = sample;
    bytes[3 * index + 1] = sample >> 8;
    bytes[3 * index + 2] = sample >> 16;
  }
  return bytes;
}

/**
 * Turns the same stretch of several signals into interleaved little-endian samples. Each signal takes over the
 * rounding error of the one before, so the integers add up to the rounded sum: stems rebuild their mix bit for bit,
 * however quiet it is. No sample is more than one step from its true value.
 */
export function quantizeTogether(signals: AudioBlock[], gain: number, format: SampleFormat): Uint8Array[] {
  if (format === 'f32') return signals.map((signal) => interleave(signal, gain));

  const scale = gain * 2 ** (SAMPLE_BITS[format] - 1);
  const channels = signals[0]!.length;
  const length = channels * frameCount(signals[0]!);
  const carried = signals.length > 1 ? new Float64Array(length) : undefined;
  return signals.map((signal) => {
    const integers = format === 's16' ? new Int16Array(length) : new Int32Array(length);
    for (const [channel, samples] of signal.entries()) {
      for (let frame = 0, at = channel; frame < samples.length; frame++, at += channels) {
        const exact = samples[frame]! * scale + (carried ? carried[at]! : 0);
        const rounded = Math.floor(exact + 0.5);
        integers[at] = rounded;
        if (carried) carried[at] = exact - rounded;
      }
    }
    return format === 's24' ? packThreeBytes(integers) : new Uint8Array(integers.buffer);
  });
}
