import type { Dice } from '../../../libs/audio/src/training/dice.ts';
import type { Voice } from './kit.ts';

export interface Stroke {
  time: number;
  voice: Voice;
  /** Against a full stroke. */
  db: number;
}

type Play = (step: number, voice: Voice, db: number) => void;
/** Plays the bar that it is given the player of. */
type Groove = (play: Play) => void;

function straightGroove(dice: Dice, beat: number): Groove {
  const keeper = dice.chance(0.2)
    ? undefined
    : dice.chance(0.55)
      ? 'closedHat'
      : dice.pick<Voice>(['openHat', 'ride', 'ride', 'crash']);
  const every = keeper === 'crash' ? beat : dice.pick(beat === 4 ? [1, 1, 2, 2, 2, 2, 4] : [1, 1.5, 1.5, 3]);
  const phase = every === 4 && dice.chance(0.35) ? 2 : 0;
  const weakDb = dice.between(-11, 0);
  const opening = dice.pick([0, 0, 0.08, 0.3]);
  const [ghosts, ghostDb] = [dice.pick([0, 0, 0.1, 0.3, 0.6]), dice.between(-24, -10)];
  const kicks = dice.pick([0, 0.1, 0.2, 0.2, 0.35, 0.8]);
  const kickEvery = dice.pick([1, 2]) * beat;
  const backbeat = dice.pick<Voice>(['snare', 'snare', 'snare', 'snare', 'snare', 'snare', 'percussion']);
  const hasPedal = keeper === 'ride' && dice.chance(0.35);
  const extra = dice.chance(0.12) ? dice.pick<Voice>(['percussion', 'lowTom']) : undefined;
  const keeperSteps = Array.from({ length: (4 * beat) / every }, (_, index) => Math.ceil(index * every) + phase);
  const syncopation = dice.pick([0.02, 0.02, 0.1, 0.2]);
  // A pattern comes back bar after bar, with some of its choices made afresh.
  const variation = dice.pick([0, 0.1, 0.3, 1]);
  const habits = Array.from({ length: 4 * beat }, () => ({
    open: dice.next(),
    ghost: dice.next(),
    snare: dice.next(),
    kick: dice.next(),
  }));
  const plays = (habit: number, probability: number): boolean =>
    (dice.chance(variation) ? dice.next() : habit) < probability;
  return (play) => {
    for (const [step, habit] of habits.entries()) {
      const isBackbeat = step % (2 * beat) === beat;
      if (keeper && keeperSteps.includes(step) && dice.chance(0.97)) {
        const isOpened = keeper === 'closedHat' && plays(habit.open, opening);
        play(step, isOpened ? 'openHat' : keeper, step % beat === 0 ? 0 : weakDb);
      }
      if (hasPedal && step % beat === 0) play(step, 'pedalHat', 0);
      if (isBackbeat) play(step, dice.chance(0.85) ? backbeat : 'secondSnare', 0);
      else if (plays(habit.ghost, ghosts)) play(step, dice.pick(['snare', 'secondSnare']), ghostDb + dice.bell(3));
      else if (plays(habit.snare, syncopation)) play(step, 'snare', dice.between(-8, 0));
      if (step % kickEvery === 0 || plays(habit.kick, isBackbeat ? kicks / 3 : kicks))
        play(step, 'kick', dice.between(-5, 0));
      if (extra && dice.chance(0.3)) play(step, extra, dice.between(-8, 0));
    }
  };
}

/** A ride pattern with the pedal on two and four, and soft comping. Brushes keep time on the snare. */
function jazzGroove(dice: Dice, beat: number): Groove {
  const keeper = dice.pick<Voice>(['ride', 'ride', 'ride', 'ride', 'secondSnare', 'openHat']);
  const [comping, bombs] = [dice.between(0.1, 0.5), dice.between(0.02, 0.25)];
  const isFeathered = dice.chance(0.25);
  const pedalEvery = dice.pick([2, 2, 2, 1]) * beat;
  const pedalling = dice.pick([0, 0.6, 0.95, 0.95, 0.95]);
  return (play) => {
    for (let step = 0; step < 4 * beat; step++) {
      const isOnBeat = step % beat === 0;
      const isSkip = step % (2 * beat) === beat + 2;
      if (dice.chance(isOnBeat ? 0.95 : isSkip ? 0.8 : 0.05))
        play(step, keeper, dice.between(-4, 0) - (isOnBeat ? 0 : 4));
      if (step % pedalEvery === beat % pedalEvery && dice.chance(pedalling)) play(step, 'pedalHat', 0);
      if (dice.chance(step % beat === 1 ? comping / 2 : comping))
        play(step, dice.pick(['snare', 'secondSnare']), dice.between(-24, 0));
      if (dice.chance(step % beat === 1 ? bombs / 3 : bombs)) play(step, 'kick', dice.between(-12, 0));
      else if (isFeathered && isOnBeat) play(step, 'kick', -14);
      if (dice.chance(0.015)) play(step, dice.pick(['lowTom', 'highTom', 'percussion']), dice.between(-10, 0));
    }
  };
}

/** Bars of a groove, with fills and crashes, played with a drummer's unevenness. In order of time. */
export function randomPerformance(dice: Dice, isJazz: boolean, seconds: number): Stroke[] {
  const beat = dice.chance(isJazz ? 0.75 : 0.15) ? 3 : 4;
  const stepSeconds = 60 / dice.scaled(70, beat === 3 ? 250 : 190) / beat;
  const looseness = dice.between(0, isJazz ? 0.01 : 0.007);
  const unevenDb = dice.between(0.3, 2.5);
  const fills = dice.pick([0, 0.15, 0.4]);
  const newGroove = (): Groove => (isJazz ? jazzGroove : straightGroove)(dice, beat);
  const strokes: Stroke[] = [];
  let groove = newGroove();
  let hadFill = dice.chance(0.15);

  for (let start = dice.pick([0, 0.02, 0.3]); start < seconds; start += 4 * beat * stepSeconds) {
    const fillFrom = dice.chance(fills) ? dice.pick([0, 2, 2, 3]) * beat : 4 * beat;
    const play: Play = (step, voice, db) => {
      strokes.push({
        time: Math.max(0, start + step * stepSeconds + dice.bell(looseness)),
        voice,
        db: db + dice.bell(unevenDb),
      });
    };
    const crashes = dice.chance(hadFill ? 0.75 : 0.12);
    if (crashes) play(0, 'crash', 0);
    groove((step, voice, db) => {
      const isFoot = voice === 'kick' || voice === 'pedalHat';
      const isTaken = step >= fillFrom ? !isFoot || dice.chance(0.5) : crashes && step === 0 && !isFoot;
      if (!isTaken) play(step, voice, db);
    });
    const pace = stepSeconds > 0.11 && dice.chance(0.35) ? 0.5 : 1;
    const fillDb = dice.between(-14, 0);
    let drum: Voice = 'snare';
    for (let step = fillFrom; step < 4 * beat; step += pace) {
      if (dice.chance(0.2)) drum = dice.pick<Voice>(['snare', 'secondSnare', 'highTom', 'lowTom']);
      if (dice.chance(0.9)) play(step, drum, dice.chance(0.3) ? 0 : fillDb);
    }
    hadFill = fillFrom < 4 * beat;
    if (dice.chance(0.15)) groove = newGroove();
  }
  return strokes.filter(({ time }) => time < seconds - 0.05).sort((a, b) => a.time - b.time);
}
