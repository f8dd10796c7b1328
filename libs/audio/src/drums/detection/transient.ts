import type { AudioBlock } from '../../dsp/audio-block.ts';

/** The samples searched, from the position of the frame in which a sound rose most. */
export const TRANSIENT_REACH = { from: -1024, to: 768 };
/** Six milliseconds: half a cycle of a kick, so that its waveform does not pass for a change of level. */
const SIDE = 256;
/** What lies 30 dB below the attack, such as a lossy codec's pre-echo, is not its start. */
const FLOOR = 1e-3;

const plain = new Float64Array(TRANSIENT_REACH.to - TRANSIENT_REACH.from + 1);
const bright = new Float64Array(plain.length);

/**
 * The sample at which the energy after is greatest against the energy before. It is judged on the signal, which hears
 * a kick under cymbals, and on its difference, which hears a stick over a ringing drum.
 */
export function findTransient(block: AudioBlock): number {
  const length = plain.length - 1;
  for (let index = 1; index < length; index++) {
    let [power, change] = [0, 0];
    for (const samples of block) {
      power += samples[index]! ** 2;
      change += (samples[index]! - samples[index - 1]!) ** 2;
    }
    plain[index + 1] = plain[index]! + power;
    bright[index + 1] = bright[index]! + change;
  }
  const plainFloor = (FLOOR * plain[length]! * SIDE) / length + Number.MIN_VALUE;
  const brightFloor = (FLOOR * bright[length]! * SIDE) / length + Number.MIN_VALUE;
  const growth = (sums: Float64Array, at: number, floor: number): number =>
    (sums[at + SIDE]! - sums[at]! + floor) / (sums[at]! - sums[at - SIDE]! + floor);

  let [best, bestScore] = [-TRANSIENT_REACH.from, 0];
  for (let at = SIDE; at + SIDE <= length; at++) {
    const score = growth(plain, at, plainFloor) * growth(bright, at, brightFloor) ** 2;
    if (score <= bestScore) continue;
    best = at;
    bestScore = score;
  }
  return best + TRANSIENT_REACH.from;
}
