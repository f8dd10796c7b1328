import { sumOfSquares } from '../../../libs/audio/src/dsp/audio-block.ts';
import { Dice } from '../../../libs/audio/src/training/dice.ts';
import { randomPerformance } from '../synthesis/performance.ts';
import { addNotes } from '../synthesis/recording.ts';
import { randomCurve, Studio } from '../synthesis/studio.ts';
import { poleAt, setEnergy, toFrames, toGain } from './effects.ts';
import { HybridKit, type KitVoice, PARTS, type Sources, VOICES } from './hybrid-kit.ts';

export const TAKE_SECONDS = 5.5;
const TOMS: KitVoice[] = ['highTom', 'middleTom', 'lowTom'];
const COMPRESSOR_STEP = 32;

type Track = Float32Array<ArrayBuffer>;

interface Stroke {
  time: number;
  voice: KitVoice;
  db: number;
}

/** Most takes begin in the middle of playing. Some get a run round the toms, which grooves alone have too few of. */
function play(dice: Dice, isJazz: boolean): Stroke[] {
  const lead = dice.chance(0.8) ? 1.5 : -dice.between(0, 1);
  const runStart = dice.chance(0.2) ? dice.between(0, TAKE_SECONDS - 1) : Infinity;
  const runEnd = runStart + dice.scaled(0.5, 3);
  const ghostDb = dice.pick([0, 0, 3, 6]);
  const [hasCrash, keepsPedalling] = [dice.chance(0.65), dice.chance(0.5)];
  let tom = dice.pick(TOMS);
  let lastHat = -Infinity;
  return randomPerformance(dice, isJazz, TAKE_SECONDS + lead).flatMap(({ time: played, voice, db }): Stroke[] => {
    const time = played - lead;
    const isFoot = voice === 'kick' || voice === 'pedalHat';
    if (dice.chance(0.3)) tom = dice.pick(TOMS);
    if (time > runStart && time < runEnd && !isFoot && dice.chance(0.85))
      return [{ time, voice: tom, db: dice.between(-9, 0) }];
    // A drummer's hands and feet are further apart than a grid's.
    const stroke = { time: time + dice.bell(0.006), voice, db: db - ghostDb * dice.next() };
    if (voice === 'crash' && !hasCrash) stroke.voice = 'openHat';
    if (VOICES[stroke.voice][0] === 'hihat') lastHat = time;
    if (keepsPedalling && time > lastHat + 0.4) {
      lastHat = time;
      return [stroke, { time: time + dice.bell(0.015), voice: 'pedalHat', db: dice.between(-6, 0) }];
    }
    const isFlam = VOICES[voice][0] === 'snare' && dice.chance(0.06);
    return isFlam
      ? [{ ...stroke, time: time - dice.between(0.02, 0.07), db: db - dice.between(3, 14) }, stroke]
      : [stroke];
  });
}

/** `dullness` is the share of the highs that is taken away. From `stop` on, a hand or a pedal damps it. */
function strike(
  track: Track,
  samples: Float32Array,
  start: number,
  stop: number,
  gain: number,
  dullness: number,
  pole: number,
): void {
  const release = toGain(-60 / toFrames(0.12));
  const end = Math.min(track.length, start + samples.length, stop + toFrames(0.12));
  for (let at = Math.max(0, start), low = 0; at < end; at++) {
    const sample = samples[at - start]!;
    low += pole * (sample - low);
    if (at > stop) gain *= release;
    track[at]! += gain * (sample + dullness * (low - sample));
  }
}

/** A compressor on the whole kit, which turns every part down together. */
function compressBus(tracks: Track[], dice: Dice): void {
  const levels = Float32Array.from({ length: tracks[0]!.length / COMPRESSOR_STEP }, (_, step) => {
    let sum = 0;
    for (const track of tracks) sum += track[step * COMPRESSOR_STEP]!;
    return Math.abs(sum);
  });
  const threshold = Math.max(...levels) * dice.scaled(0.05, 0.4);
  const slope = dice.between(0.3, 0.8);
  const [attack, release] = [dice.scaled(0.003, 0.03), dice.scaled(0.05, 0.3)].map(
    (seconds) => COMPRESSOR_STEP / toFrames(seconds),
  );
  for (let step = 0, level = 0, gain = 1; step < levels.length; step++) {
    level += (levels[step]! - level) * (levels[step]! > level ? attack! : release!);
    const change = ((level > threshold ? (threshold / level) ** slope : 1) - gain) / COMPRESSOR_STEP;
    for (const track of tracks) {
      for (let at = 0; at < COMPRESSOR_STEP; at++) track[step * COMPRESSOR_STEP + at]! *= gain + at * change;
    }
    gain += COMPRESSOR_STEP * change;
  }
}

/** What a separator leaves of the other instruments in a drum stem, and hiss. */
function bleed(dice: Dice, { banks }: Sources, kitDb: number): Track {
  const studio = new Studio(dice, TAKE_SECONDS);
  for (let part = dice.pick([1, 2]); part > 0; part--)
    addNotes(studio, dice, TAKE_SECONDS, randomCurve(dice, 4, 0.8), 0);
  const hissDb = dice.between(-45, -15);
  studio.addHiss(randomCurve(dice, 5, 0.9).map((level, band) => hissDb + level - 0.5 * band));
  studio.addFlutter(dice.between(1, 5));
  const track = studio.mixDown(banks[0]!).slice(0, toFrames(TAKE_SECONDS));
  setEnergy(track, kitDb + dice.between(-45, -20));
  return track;
}

/** A random drummer on a random kit, in mono: a track for each of `PARTS`, and one of bleed. The seed decides all. */
export function recordTake(seed: number, sources: Sources): Track[] {
  const dice = new Dice(seed);
  const isJazz = dice.chance(0.15);
  const kit = new HybridKit(dice, sources, isJazz);
  const tracks = PARTS.map(() => new Float32Array(toFrames(TAKE_SECONDS)));
  const strokes = play(dice, isJazz);
  const dulling = dice.between(0, 0.7);
  for (const [index, { time, voice, db }] of strokes.entries()) {
    const [part] = VOICES[voice];
    const closing =
      part === 'hihat'
        ? strokes.slice(index + 1).find((next) => next.voice === 'closedHat' || next.voice === 'pedalHat')
        : undefined;
    const stop = voice === 'openHat' && closing ? toFrames(closing.time) : Infinity;
    // Softer strokes are duller, and no two are alike.
    const dullness = 1 - toGain(dulling * Math.min(0, db) + dice.bell(1.5));
    const pole = poleAt(dice.scaled(800, 4_000));
    strike(tracks[PARTS.indexOf(part)]!, kit.stroke(voice), toFrames(time), stop, toGain(db), dullness, pole);
  }
  if (dice.chance(0.3)) compressBus(tracks, dice);
  const kitDb = 10 * Math.log10(tracks.reduce((energy, track) => energy + sumOfSquares(track), 1e-12));
  return [...tracks, dice.chance(0.25) ? bleed(dice, sources, kitDb) : new Float32Array(tracks[0]!.length)];
}
