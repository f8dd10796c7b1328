// What makes one stroke sound like another drum in another studio.
import { addScaled, peakOf, sumOfSquares } from '../../../libs/audio/src/dsp/audio-block.ts';
import type { RealFft } from '../../../libs/audio/src/dsp/real-fft.ts';
import type { Dice } from '../../../libs/audio/src/training/dice.ts';
import { SYNTHESIS_RATE } from '../synthesis/noise-bank.ts';

export const toGain = (decibels: number): number => 10 ** (decibels / 20);
export const toFrames = (seconds: number): number => Math.round(seconds * SYNTHESIS_RATE);
/** How far a one-pole low-pass filter moves towards its input with each sample. */
export const poleAt = (hertz: number): number => 1 - Math.exp((-2 * Math.PI * hertz) / SYNTHESIS_RATE);

export function setEnergy(samples: Float32Array, decibels: number): Float32Array {
  const gain = toGain(decibels) / Math.sqrt(sumOfSquares(samples) + 1e-20);
  for (let at = 0; at < samples.length; at++) samples[at]! *= gain;
  return samples;
}

/** Played faster or slower, with cubic interpolation. */
export function repitch(samples: Float32Array, semitones: number): Float32Array {
  const speed = 2 ** (semitones / 12);
  const result = new Float32Array(Math.floor((samples.length - 4) / speed));
  for (let at = 0; at < result.length; at++) {
    const index = Math.floor(at * speed);
    const part = at * speed - index;
    const before = samples[index]!;
    const from = samples[index + 1]!;
    const to = samples[index + 2]!;
    const after = samples[index + 3]!;
    const curve = 2 * before - 5 * from + 4 * to - after + part * (3 * (from - to) + after - before);
    result[at] = from + 0.5 * part * (to - before + part * curve);
  }
  return result;
}

/** Multiplies by an envelope that starts at `attackDb`, settles within `attackSeconds`, and falls all the while. */
export function reshape(samples: Float32Array, attackDb: number, attackSeconds: number, dbPerSecond: number): void {
  const settle = Math.exp(-1 / toFrames(attackSeconds));
  const fall = toGain(-dbPerSecond / SYNTHESIS_RATE);
  for (let at = 0, excess = toGain(attackDb) - 1, gain = 1; at < samples.length; at++) {
    samples[at]! *= gain * (1 + excess);
    excess = Math.abs(excess) > 1e-6 ? excess * settle : 0;
    gain *= fall;
  }
}

/** A peaking filter, as a state-variable one. */
export function boost(samples: Float32Array, hertz: number, decibels: number, quality: number): void {
  const root = toGain(decibels / 2);
  const tangent = Math.tan((Math.PI * hertz) / SYNTHESIS_RATE);
  const damping = 1 / (quality * root);
  const share = 1 / (1 + tangent * (tangent + damping));
  const amount = damping * (root * root - 1);
  for (let at = 0, first = 0, second = 0; at < samples.length; at++) {
    const band = share * (first + tangent * (samples[at]! - second));
    first = 2 * band - first;
    second += 2 * tangent * band;
    samples[at]! += amount * band;
  }
}

export function saturate(samples: Float32Array, drive: number): void {
  const gain = drive / peakOf(samples);
  for (let at = 0; at < samples.length; at++) samples[at]! /= Math.sqrt(1 + (gain * samples[at]!) ** 2);
}

/** Cuts off what is 65 dB under the peak, and fades the end. */
export function trim(samples: Float32Array): Float32Array {
  const floor = toGain(-65) * peakOf(samples);
  let length = samples.length;
  while (length > 1 && Math.abs(samples[length - 1]!) <= floor) length--;
  const fade = Math.floor(length / 5);
  for (let at = 0; at < fade; at++) samples[length - 1 - at]! *= at / fade;
  return samples.subarray(0, length);
}

/** Reverberation as noise that dies away, and dulls as it does. A stroke's tail is left dry where the FFT ends. */
export class Room {
  readonly #fft: RealFft;
  readonly #response: Float32Array;
  readonly #frames: number;

  constructor(dice: Dice, fft: RealFft) {
    const seconds = dice.chance(0.75) ? dice.scaled(0.15, 0.7) : dice.scaled(0.7, 1.8);
    const fall = toGain(-60 / toFrames(seconds));
    const [dulling, rumble] = [fall ** dice.between(0.1, 0.6), poleAt(dice.scaled(40, 300))];
    this.#fft = fft;
    this.#frames = Math.min(toFrames(seconds), fft.data.length / 2);
    fft.data.fill(0);
    let pole = poleAt(dice.scaled(3_000, 15_000));
    for (let at = toFrames(dice.scaled(0.002, 0.025)), gain = 1, dull = 0, low = 0; at < this.#frames; at++) {
      dull += pole * (dice.next() - 0.5 - dull);
      low += rumble * (dull - low);
      fft.data[at] = gain * (dull - low);
      gain *= fall;
      pole *= dulling;
    }
    setEnergy(fft.data, 0);
    fft.forward();
    this.#response = fft.data.slice();
  }

  /** `wetDb` is the reverberation's energy against the stroke's. */
  add(samples: Float32Array, wetDb: number): Float32Array {
    const { data } = this.#fft;
    const response = this.#response;
    const heard = Math.min(samples.length, data.length - this.#frames);
    data.fill(0).set(samples.subarray(0, heard));
    for (let at = 0; at < 2_000 && heard < samples.length; at++) data[heard - 1 - at]! *= at / 2_000;
    this.#fft.forward();
    for (let at = 2; at < data.length; at += 2) {
      const real = data[at]! * response[at]! - data[at + 1]! * response[at + 1]!;
      data[at + 1] = data[at]! * response[at + 1]! + data[at + 1]! * response[at]!;
      data[at] = real;
    }
    data.fill(0, 0, 2);
    this.#fft.inverse();
    const result = new Float32Array(Math.max(samples.length, heard + this.#frames));
    result.set(setEnergy(data.subarray(0, heard + this.#frames), wetDb + 10 * Math.log10(sumOfSquares(samples))));
    addScaled(result, samples, 1);
    return result;
  }
}
