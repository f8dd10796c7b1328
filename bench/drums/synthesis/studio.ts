import type { Dice } from '../../../libs/audio/src/training/dice.ts';
import type { Mode, Noise, Sound } from './kit.ts';
import { NOISE_HERTZ, NOISE_LENGTH, SYNTHESIS_RATE } from './noise-bank.ts';

/** Samples between the points of an envelope. */
const STEP = 64;
const STEP_SECONDS = STEP / SYNTHESIS_RATE;
const LN_MILLION = Math.log(1e6);
/** A sound is followed until it is 90 dB below a full stroke. */
const INAUDIBLE_POWER = 1e-9;

const toPower = (decibels: number): number => 10 ** (decibels / 10);
const bandOf = (hertz: number): number => Math.max(0, Math.round(3 * Math.log2(hertz / NOISE_HERTZ[0]!)));

/** A random curve over the bands, in decibels. `smoothness` is the correlation of neighbours. */
export function randomCurve(dice: Dice, deviationDb: number, smoothness: number): number[] {
  let level = dice.bell(deviationDb);
  return NOISE_HERTZ.map(() => (level = smoothness * level + dice.bell(deviationDb * Math.sqrt(1 - smoothness ** 2))));
}

export interface Strike {
  time: number;
  db: number;
  /** Added to each band, in decibels. */
  colour: number[];
  /** When a hand, a pedal or the next stroke stops it. */
  stopTime: number;
}

/**
 * Sums sounds. Modes are rendered sample by sample. All noise, the room's included, is summed as power envelopes that
 * shape one noise for each band at the end, so a hit costs little and no two are alike.
 */
export class Studio {
  readonly #dice: Dice;
  readonly #samples: Float32Array<ArrayBuffer>;
  readonly #noisePower: Float32Array[];
  readonly #modePower: Float32Array[];

  constructor(dice: Dice, seconds: number) {
    const steps = Math.ceil(seconds / STEP_SECONDS);
    this.#dice = dice;
    this.#samples = new Float32Array(steps * STEP);
    this.#noisePower = NOISE_HERTZ.map(() => new Float32Array(steps + 1));
    this.#modePower = NOISE_HERTZ.map(() => new Float32Array(steps + 1));
  }

  strike({ modes, noises, db }: Omit<Sound, 'label'>, strike: Strike): void {
    for (const mode of modes) this.#addMode(mode, db + strike.db + this.#dice.bell(1.5), strike);
    for (const noise of noises) this.#addNoise(noise, db + strike.db + this.#dice.bell(1), strike);
  }

  /** `wetDb` is the energy of the reverberation against the direct sound's. */
  addRoom(wetDb: number, decaySeconds: number, delaySeconds: number): void {
    const delay = Math.ceil(delaySeconds / STEP_SECONDS);
    const colour = randomCurve(this.#dice, 3, 0.7);
    const dampedHertz = this.#dice.scaled(5000, 60_000);
    for (const [band, hertz] of NOISE_HERTZ.entries()) {
      const keep = Math.exp((-LN_MILLION * STEP_SECONDS * (1 + hertz / dampedHertz)) / decaySeconds);
      const send = (toPower(wetDb + colour[band]!) * (1 - keep)) / (1 + (60 / hertz) ** 2 + hertz / dampedHertz);
      const [noise, modes] = [this.#noisePower[band]!, this.#modePower[band]!];
      const dry = noise.slice();
      for (let step = delay, room = 0; step < noise.length; step++) {
        room = keep * room + send * (dry[step - delay]! + modes[step - delay]!);
        noise[step]! += room;
      }
    }
  }

  /** Real decays are not smooth: wires and loose hi-hats rattle, and reflections arrive in bunches. */
  addFlutter(deviationDb: number): void {
    const period = Math.round(this.#dice.scaled(0.01, 0.04) / STEP_SECONDS);
    const curves = Array.from({ length: this.#noisePower[0]!.length / period + 3 }, () =>
      randomCurve(this.#dice, deviationDb, 0.85).map(toPower),
    );
    for (const [band, envelope] of this.#noisePower.entries()) {
      for (let step = 0; step < envelope.length; step++) {
        const point = Math.floor(step / period);
        const from = curves[point]![band]!;
        envelope[step]! *= from + (curves[point + 1]![band]! - from) * (step / period - point);
      }
    }
  }

  addHiss(levelsDb: number[]): void {
    for (const [band, envelope] of this.#noisePower.entries()) {
      const power = toPower(levelsDb[band]!);
      for (let step = 0; step < envelope.length; step++) envelope[step]! += power;
    }
  }

  mixDown(bank: Float32Array[]): Float32Array<ArrayBuffer> {
    const samples = this.#samples;
    for (const [band, envelope] of this.#noisePower.entries()) {
      const noise = bank[band]!;
      const offset = STEP * Math.floor((this.#dice.next() * NOISE_LENGTH) / STEP);
      for (let step = 0; step + 1 < envelope.length; step++) {
        let gain = Math.sqrt(envelope[step]!);
        const slope = (Math.sqrt(envelope[step + 1]!) - gain) / STEP;
        let from = (offset + step * STEP) % NOISE_LENGTH;
        for (let at = step * STEP, end = at + STEP; at < end; at++, from++, gain += slope) {
          samples[at]! += gain * noise[from]!;
        }
      }
    }
    return samples;
  }

  #addMode({ hertz, db, decaySeconds, bend = 0, bendSeconds = 1 }: Mode, gainDb: number, strike: Strike): void {
    const samples = this.#samples;
    const envelope = this.#modePower[bandOf(hertz)]!;
    const fall = Math.exp(-LN_MILLION / 2 / decaySeconds / SYNTHESIS_RATE);
    let real = Math.sqrt(2 * toPower(db + gainDb + strike.colour[bandOf(hertz)]!));
    let imaginary = 0;
    const least = Math.max(INAUDIBLE_POWER, 1e-6 * real ** 2);
    for (let step = Math.ceil(strike.time / STEP_SECONDS); step + 1 < envelope.length; step++) {
      const power = (real ** 2 + imaginary ** 2) / 2;
      if (power < least) return;
      envelope[step]! += power;
      const time = step * STEP_SECONDS;
      const angle = (2 * Math.PI * hertz * (1 + bend * Math.exp((strike.time - time) / bendSeconds))) / SYNTHESIS_RATE;
      const damping = time > strike.stopTime ? 0.997 : fall;
      const [cosine, sine] = [damping * Math.cos(angle), damping * Math.sin(angle)];
      for (let at = step * STEP, end = at + STEP; at < end; at++) {
        const turned = real * cosine - imaginary * sine;
        imaginary = real * sine + imaginary * cosine;
        real = turned;
        samples[at]! += imaginary;
      }
    }
  }

  #addNoise(noise: Noise, gainDb: number, strike: Strike): void {
    const first = Math.ceil((strike.time + (noise.delaySeconds ?? 0)) / STEP_SECONDS);
    const stop = strike.stopTime / STEP_SECONDS;
    const opening = noise.attackSeconds ? Math.exp(-STEP_SECONDS / noise.attackSeconds) : 0;
    const swing = 2 * Math.PI * this.#dice.scaled(2, 12) * STEP_SECONDS;
    const sway = new Float32Array(this.#noisePower[0]!.length).fill(1);
    if (noise.sway)
      for (let step = first; step < sway.length; step++) sway[step]! += noise.sway * Math.sin(swing * (step - first));
    for (const [band, hertz] of NOISE_HERTZ.entries()) {
      const [below, above] = [Math.max(0, Math.log2(noise.low / hertz)), Math.max(0, Math.log2(hertz / noise.high))];
      const envelope = this.#noisePower[band]!;
      // High partials die sooner.
      const fall = Math.exp((-LN_MILLION * STEP_SECONDS * (hertz / 4000) ** 0.25) / noise.decaySeconds);
      let power = toPower(noise.db + gainDb + strike.colour[band]! - below * noise.slopes[0] - above * noise.slopes[1]);
      for (let step = first, closed = opening; step < envelope.length && power > INAUDIBLE_POWER; step++) {
        envelope[step]! += power * (1 - closed) * sway[step]!;
        power *= step > stop ? Math.min(fall, 0.75) : fall;
        closed = closed > 1e-3 ? closed * opening : 0;
      }
    }
  }
}
