import type { DrumLabel } from '#domain';
import { peakOf } from '../../../libs/audio/src/dsp/audio-block.ts';
import { Dice } from '../../../libs/audio/src/training/dice.ts';
import { type Kit, randomKit, type Voice } from './kit.ts';
import { NOISE_HERTZ, SYNTHESIS_RATE } from './noise-bank.ts';
import { randomPerformance, type Stroke } from './performance.ts';
import { randomCurve, Studio } from './studio.ts';

export interface Recording {
  samples: Float32Array<ArrayBuffer>;
  hits: { time: number; label: DrumLabel }[];
}

/** The microphones, the EQ, and now and then a low sample rate or a low-pass filter. */
function randomEqualiser(dice: Dice): number[] {
  const tilt = dice.bell(1.2);
  const lowCut = dice.chance(0.25) ? dice.scaled(50, 130) : 20;
  const highCut = dice.chance(0.25)
    ? dice.pick([4000, 7000, 7000, 9000, 9000, 9000, 11_000, 11_000, 13_000])
    : Infinity;
  return randomCurve(dice, 3, 0.85).map((level, band) => {
    const hertz = NOISE_HERTZ[band]!;
    const cuts = 12 * Math.max(0, Math.log2(lowCut / hertz)) + (hertz > highCut ? 90 : 0);
    return level + tilt * Math.log2(hertz / 1000) - cuts;
  });
}

function playKit(studio: Studio, dice: Dice, kit: Kit, strokes: Stroke[], equaliser: number[]): void {
  const colours = new Map<Voice | DrumLabel, number[]>();
  // Softer strokes are duller.
  const dulling = dice.between(0, 0.1);
  for (const [index, { time, voice, db }] of strokes.entries()) {
    const sound = kit[voice];
    const instrument = sound.label === 'hihat' || sound.label === 'snare' ? sound.label : voice;
    if (!colours.has(instrument)) colours.set(instrument, randomCurve(dice, 2.5, 0.4));
    const colour = randomCurve(dice, 1.2, 0.6).map((jitter, band) => {
      const octaves = Math.max(0, Math.log2(NOISE_HERTZ[band]! / 1000));
      return jitter + equaliser[band]! + colours.get(instrument)![band]! + dulling * db * octaves;
    });
    const stopper = strokes
      .slice(index + 1)
      .find((next) => (sound.label === 'hihat' ? kit[next.voice].label === 'hihat' : next.voice === voice));
    studio.strike(sound, {
      time,
      db,
      colour,
      stopTime: sound.label === 'cymbal' ? Infinity : (stopper?.time ?? Infinity),
    });
  }
}

/** A pitched instrument, plucked or held. */
export function addNotes(studio: Studio, dice: Dice, seconds: number, colour: number[], db: number): void {
  const [lowest, decaySeconds, pace] = [dice.scaled(41, 400), dice.scaled(1.5, 20), dice.scaled(0.12, 0.6)];
  const [harmonics, rollOff] = [dice.pick([1, 3, 8, 16]), dice.between(2, 10)];
  const pick = { low: 1000, high: 4000, db: dice.between(-55, -25), decaySeconds: 0.05 };
  for (let time = 0; time < seconds;) {
    const pitch = lowest * dice.scaled(1, 3);
    const modes = Array.from({ length: harmonics }, (_, index) => ({
      hertz: pitch * (index + 1),
      db: dice.bell(3) - rollOff * Math.log2(index + 1),
      decaySeconds,
    })).filter(({ hertz }) => hertz < 10_000);
    const length = pace * dice.pick([1, 1, 2, 3]);
    studio.strike(
      { modes, noises: [{ ...pick, slopes: [9, 9] }], db },
      { time, db: 0, colour, stopTime: time + length * dice.between(0.6, 1.3) },
    );
    time += length;
  }
}

/** What is no hit: other instruments' notes left in a separated stem, a pedal's creak, the stirring of a brush. */
function addDistractions(studio: Studio, dice: Dice, seconds: number, colour: number[]): void {
  if (dice.chance(0.25)) addNotes(studio, dice, seconds, colour, dice.between(-50, -28));
  for (let time = dice.chance(0.3) ? 0 : seconds; time < seconds; time += dice.scaled(0.2, 2)) {
    const low = dice.scaled(100, 6000);
    const creak = {
      low,
      high: low * dice.scaled(1, 6),
      db: dice.between(-62, -44),
      decaySeconds: dice.scaled(0.02, 0.2),
    };
    studio.strike(
      { modes: [], noises: [{ ...creak, slopes: [9, 9] }], db: 0 },
      { time, db: 0, colour, stopTime: Infinity },
    );
  }
  const stirDb = dice.between(-48, -28);
  for (let time = dice.chance(0.12) ? 0 : seconds; time < seconds; time += dice.scaled(0.25, 0.8)) {
    const stir = { low: 1500, high: 7000, db: 0, decaySeconds: dice.scaled(0.5, 1.5), attackSeconds: 0.3 };
    studio.strike(
      { modes: [], noises: [{ ...stir, slopes: [6, 9] }], db: stirDb },
      { time, db: 0, colour, stopTime: Infinity },
    );
  }
}

/** Expects a peak of 1. */
function compress(samples: Float32Array, dice: Dice): void {
  const threshold = dice.scaled(0.05, 0.4);
  const slope = dice.between(0.3, 0.8);
  const [attack, release] = [dice.scaled(0.001, 0.02), dice.scaled(0.04, 0.3)].map(
    (seconds) => 1 / (seconds * SYNTHESIS_RATE),
  );
  let [level, gain] = [0, 1];
  for (let at = 0; at < samples.length; at++) {
    const magnitude = Math.abs(samples[at]!);
    level += (magnitude - level) * (magnitude > level ? attack! : release!);
    if (at % 8 === 0) gain = level > threshold ? (threshold / level) ** slope : 1;
    samples[at]! *= gain;
  }
}

function normalise(samples: Float32Array, drive: number): void {
  const gain = 1 / peakOf(samples);
  for (let at = 0; at < samples.length; at++) {
    const sample = gain * samples[at]!;
    samples[at] = sample / (1 + drive * Math.abs(sample));
  }
}

/** A random drummer on a random kit in a random room, in mono. The seed decides all of it. */
export function synthesiseRecording(seed: number, seconds: number, banks: Float32Array[][]): Recording {
  const dice = new Dice(seed);
  const isJazz = dice.chance(0.35);
  const kit = randomKit(dice, isJazz);
  const hasDrums = dice.chance(0.94);
  const missing = dice.chance(0.08) ? dice.pick([['kick'], ['snare'], ['kick', 'snare']]) : [];
  const played = hasDrums ? randomPerformance(dice, isJazz, seconds) : [];
  const strokes = played.filter(({ voice }) => !missing.includes(kit[voice].label));
  const equaliser = randomEqualiser(dice);
  const studio = new Studio(dice, seconds);
  playKit(studio, dice, kit, strokes, equaliser);
  addDistractions(studio, dice, seconds, equaliser);
  if (!hasDrums)
    for (let part = dice.pick([1, 2, 3]); part > 0; part--)
      addNotes(studio, dice, seconds, equaliser, dice.between(-12, 0));
  if (dice.chance(0.85)) studio.addRoom(dice.between(-16, 3), dice.scaled(0.15, 0.7), dice.scaled(0.003, 0.015));
  if (dice.chance(0.4)) studio.addRoom(dice.between(-22, -5), dice.scaled(0.6, 2.2), dice.scaled(0.008, 0.05));
  studio.addFlutter(dice.between(0, 2.2));
  const hissDb = dice.between(-95, -55);
  studio.addHiss(randomCurve(dice, 5, 0.9).map((level, band) => hissDb + level + equaliser[band]!));

  const samples = studio.mixDown(dice.pick(banks));
  normalise(samples, 0);
  if (dice.chance(0.5)) compress(samples, dice);
  normalise(samples, dice.chance(0.25) ? dice.scaled(0.1, 1.5) : 0);
  return { samples, hits: strokes.map(({ time, voice }) => ({ time, label: kit[voice].label })) };
}
