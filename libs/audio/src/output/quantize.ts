import type { AudioBlock } from '../dsp/audio-block.ts';
import { interleave, roundInTurn } from '../dsp/sample-loops.ts';
import type { SampleFormat } from '../input/probe-media.ts';
import { SAMPLE_BITS } from './encoding.ts';

/**
 * Turns the same stretch of several signals into interleaved little-endian samples. Each signal takes over the
 * rounding error of the one before, so the integers add up to the rounded sum: stems rebuild their mix bit for bit,
 * however quiet it is. No sample is more than one step from its true value.
 */
export function quantizeTogether(signals: AudioBlock[], gain: number, format: SampleFormat): Uint8Array[] {
  if (format === 'f32') return signals.map((signal) => interleave(signal, gain));
  return roundInTurn(signals, gain * 2 ** (SAMPLE_BITS[format] - 1), SAMPLE_BITS[format] / 8);
}
