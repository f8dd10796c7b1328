import type { AudioBlock } from '../../dsp/audio-block.ts';

/** Six milliseconds: half a cycle of a kick, so that its waveform does not pass for a change of level. */
const SIDE = 256;
/** What lies 30 dB below the attack, such as a lossy codec's pre-echo, is not its start. */
const FLOOR = 1e-3;
/** Where the sharpest attack is looked for, from the position of the frame in which a sound rose most. */
const SEARCHED = { from: -768, to: 512 };
/**
 * A drum struck up to 29 ms before that belongs to the same onset. It has a fair share of the attack's energy, and
 * several times that of the whole cycle of a kick before it.
 */
const EARLIER = { samples: 1280, past: 1024, leastShare: 0.25, leastGrowth: 4 };

/** The samples that are needed, from the same position. */
export const TRANSIENT_REACH = { from: SEARCHED.from - EARLIER.samples - EARLIER.past, to: SEARCHED.to + SIDE };

const plain = new Float64Array(TRANSIENT_REACH.to - TRANSIENT_REACH.from + 1);
const bright = new Float64Array(plain.length);

function sumEnergies(block: AudioBlock): void {
  for (let index = 1; index + 1 < plain.length; index++) {
    let power = 0;
    let change = 0;
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel]!;
      const step = samples[index]! - samples[index - 1]!;
      power += samples[index]! * samples[index]!;
      change += step * step;
    }
    plain[index + 1] = plain[index]! + power;
    bright[index + 1] = bright[index]! + change;
  }
}

const energyFrom = (sums: Float64Array, at: number, samples = SIDE): number => sums[at + samples]! - sums[at]!;

/**
 * The sample at which the energy after is greatest against the energy before. It is judged on the signal, which hears
 * a kick under cymbals, and on its difference, which hears a stick over a ringing drum.
 */
function sharpestAttack(): number {
  const [first, last] = [SEARCHED.from - TRANSIENT_REACH.from, SEARCHED.to - TRANSIENT_REACH.from];
  const span = last - first + 2 * SIDE;
  const floorOf = (sums: Float64Array): number =>
    (FLOOR * energyFrom(sums, first - SIDE, span) * SIDE) / span + Number.MIN_VALUE;
  const [plainFloor, brightFloor] = [floorOf(plain), floorOf(bright)];
  const growth = (sums: Float64Array, at: number, floor: number): number =>
    (energyFrom(sums, at) + floor) / (energyFrom(sums, at - SIDE) + floor);

  let [best, bestScore] = [-TRANSIENT_REACH.from, 0];
  for (let at = first; at <= last; at++) {
    const score = growth(plain, at, plainFloor) * growth(bright, at, brightFloor) ** 2;
    // A click fits anywhere in the window after, so of equal scores the last is right.
    if (score < bestScore) continue;
    best = at;
    bestScore = score;
  }
  return best;
}

/**
 * Where an onset starts. A dull kick may come just before a sharper stick, and a cut at the stick would lose its attack.
 * `previous` is the transient before, which is not this onset's. Both count from the frame's position.
 */
export function findTransient(block: AudioBlock, previous: number): number {
  sumEnergies(block);
  const sharpest = sharpestAttack();
  const leastEnergy = EARLIER.leastShare * energyFrom(plain, sharpest);
  let [best, bestGrowth] = [sharpest, EARLIER.leastGrowth];
  const first = Math.max(sharpest - EARLIER.samples, previous - TRANSIENT_REACH.from + 2 * SIDE);
  for (let at = first; at <= sharpest - SIDE; at++) {
    const energy = energyFrom(plain, at);
    if (energy <= leastEnergy) continue;
    const usual = (energyFrom(plain, at - EARLIER.past, EARLIER.past) * SIDE) / EARLIER.past;
    const growth = energy / (Math.max(usual, energyFrom(plain, at - SIDE)) + FLOOR * leastEnergy);
    if (growth <= bestGrowth) continue;
    best = at;
    bestGrowth = growth;
  }
  return best + TRANSIENT_REACH.from;
}
