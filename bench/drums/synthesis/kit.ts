// Random drum kits. The ranges are wide on purpose: a classifier should meet nothing in a real kit that is outside them.
import type { DrumLabel } from '#domain';
import type { Dice } from '../../../libs/audio/src/training/dice.ts';

/** A decaying sine, which starts `bend` times its pitch too high. */
export interface Mode {
  hertz: number;
  db: number;
  decaySeconds: number;
  bend?: number;
  bendSeconds?: number;
}

/** Noise that is level from `low` to `high` hertz and falls outside. Decay times are to -60 dB, at 4 kHz. */
export interface Noise {
  low: number;
  high: number;
  /** In decibels an octave, below and above. */
  slopes: [number, number];
  db: number;
  decaySeconds: number;
  attackSeconds?: number;
  delaySeconds?: number;
  /** A cymbal swings on its stand, so its level wavers by this share. */
  sway?: number;
}

export interface Sound {
  label: DrumLabel;
  db: number;
  modes: Mode[];
  noises: Noise[];
}

export type Voice =
  | ('kick' | 'snare' | 'secondSnare' | 'closedHat' | 'openHat' | 'pedalHat' | 'ride' | 'crash')
  | ('highTom' | 'lowTom' | 'percussion');
export type Kit = Record<Voice, Sound>;
type Range = [number, number];

/** The overtones of a round membrane. */
const MEMBRANE = [1.59, 2.14, 2.3, 2.65, 2.92, 3.5];

function noise(dice: Dice, low: Range, high: Range, db: Range, decay: Range, slopes: Range = [6, 18]): Noise {
  return {
    low: dice.scaled(...low),
    high: dice.scaled(...high),
    slopes: [dice.between(...slopes), dice.between(...slopes)],
    db: dice.between(...db),
    decaySeconds: dice.scaled(...decay),
  };
}

function membrane(dice: Dice, fundamental: Mode, overtoneDb: number, ring: Range): Mode[] {
  const overtones = MEMBRANE.filter(() => dice.chance(0.6)).map((ratio) => ({
    ...fundamental,
    hertz: fundamental.hertz * ratio * dice.between(0.92, 1.08),
    db: fundamental.db + overtoneDb - 2 * ratio + dice.bell(4),
    decaySeconds: fundamental.decaySeconds * dice.scaled(...ring),
  }));
  // The second head is tuned a little off the first, and the two beat.
  const twin = {
    ...fundamental,
    hertz: fundamental.hertz * dice.between(1.03, 1.3),
    db: fundamental.db - dice.between(3, 20),
  };
  return [fundamental, twin, ...overtones];
}

/** The snare's wires rattle when a drum near them is struck. */
function buzz(dice: Dice): Noise[] {
  const rattle = noise(dice, [500, 2500], [2500, 9000], [-52, -22], [0.1, 0.4], [4, 14]);
  return dice.chance(0.5) ? [{ ...rattle, attackSeconds: dice.scaled(0.004, 0.02) }] : [];
}

function kick(dice: Dice, isJazz: boolean): Sound {
  const isElectronic = !isJazz && dice.chance(0.15);
  const fundamental = {
    hertz: isJazz ? dice.scaled(52, 105) : dice.scaled(42, 80),
    db: 0,
    decaySeconds: dice.scaled(0.1, isJazz || isElectronic ? 1 : 0.5),
    bend: isElectronic ? dice.scaled(0.5, 4) : dice.scaled(0.08, 1.1),
    bendSeconds: dice.scaled(0.008, 0.035),
  };
  const thump = noise(dice, [35, 80], [80, 250], [-18, 0], [0.04, 0.2], [4, 13]);
  const shell = noise(dice, [150, 400], [500, 2500], [-42, -15], [0.05, 0.25]);
  const beater = noise(dice, [400, 2500], [2500, 10_000], isJazz ? [-55, -28] : [-46, -12], [0.02, 0.25], [3, 16]);
  if (isElectronic) return { label: 'kick', db: 0, modes: [fundamental], noises: dice.chance(0.7) ? [beater] : [] };
  const modes = membrane(dice, fundamental, dice.between(-18, -2), [0.4, 1.2]);
  return {
    label: 'kick',
    db: isJazz ? dice.between(-14, 3) : dice.between(-6, 6),
    modes,
    noises: [thump, shell, beater, ...buzz(dice)],
  };
}

function snare(dice: Dice, hertz: number, isBrushed: boolean): Sound {
  const fundamental = {
    hertz,
    db: isBrushed ? dice.between(-16, -2) : dice.between(-9, 0),
    decaySeconds: dice.scaled(0.12, 0.45),
    bend: dice.between(0, 0.2),
    bendSeconds: 0.02,
  };
  const wires = noise(dice, [400, 2200], [2200, 8500], [-25, -6], [0.13, 0.55], [3, 14]);
  const stick = noise(dice, [170, 400], [450, 2200], [-18, -3], [0.05, 0.3], [5, 16]);
  const softness = isBrushed ? dice.scaled(0.002, 0.012) : 0;
  return {
    label: 'snare',
    db: isBrushed ? dice.between(-10, 0) : dice.between(-4, 3),
    modes: membrane(dice, fundamental, dice.between(-14, 2), [0.6, 2.2]),
    noises: [
      { ...wires, attackSeconds: softness + dice.between(0, 0.004) },
      { ...stick, attackSeconds: softness },
    ],
  };
}

/** A drum machine's: one tone, and noise that is nearly white. */
function machineSnare(dice: Dice): Sound {
  const tone = { hertz: dice.scaled(150, 260), db: dice.between(-14, 0), decaySeconds: dice.scaled(0.1, 0.4) };
  const hiss = noise(dice, [2500, 12_000], [12_000, 16_000], [-15, -4], [0.12, 0.5], [2.5, 5]);
  return { label: 'snare', db: dice.between(-4, 3), modes: [tone], noises: [hiss] };
}

function tom(dice: Dice, hertz: number): Sound {
  const fundamental = {
    hertz,
    db: 0,
    decaySeconds: dice.scaled(0.45, 1.6),
    bend: dice.between(0.04, 0.3),
    bendSeconds: 0.07,
  };
  const stick = noise(dice, [100, 300], [400, 3000], [-30, -9], [0.05, 0.4], [4, 13]);
  const modes = membrane(dice, fundamental, dice.between(-14, 0), [0.3, 0.9]);
  return { label: 'tom', db: dice.between(-6, 3), modes, noises: [stick, ...buzz(dice)] };
}

function hiHats(dice: Dice): Pick<Kit, 'closedHat' | 'openHat' | 'pedalHat'> {
  const db = dice.between(-31, -10);
  const sizzle = noise(dice, [2500, 8500], [8500, 15_000], [0, 0], [0.06, 0.45], [3, 16]);
  const body = noise(dice, [200, 550], [550, 2500], [-24, 1], [0.04, 0.3], [5, 22]);
  const ringSeconds = dice.scaled(0.4, 2);
  const chickSeconds = dice.scaled(0.001, 0.009);
  return {
    closedHat: { label: 'hihat', db, modes: [], noises: [sizzle, body] },
    openHat: {
      label: 'hihat',
      db: db + dice.between(-1, 7),
      modes: [],
      noises: [
        {
          ...sizzle,
          low: sizzle.low * 0.75,
          decaySeconds: ringSeconds,
          attackSeconds: dice.scaled(0.001, 0.02),
          sway: dice.between(0, 0.6),
        },
        { ...body, db: body.db - 3, decaySeconds: ringSeconds * dice.between(0.2, 0.7) },
      ],
    },
    pedalHat: {
      label: 'hihat',
      db: db + dice.between(-7, 3),
      modes: [],
      noises: [
        {
          ...sizzle,
          low: sizzle.low * dice.between(0.5, 1),
          decaySeconds: dice.scaled(0.06, 0.2),
          attackSeconds: chickSeconds,
        },
        { ...body, db: body.db + dice.between(0, 7), attackSeconds: chickSeconds },
      ],
    },
  };
}

function ride(dice: Dice, db: number): Sound {
  const ping = noise(dice, [3000, 7000], [7000, 14_000], [0, 0], [0.15, 0.9], [5, 15]);
  const wash = noise(dice, [300, 3500], [4000, 9000], [-14, -2], [2.2, 7], [3, 14]);
  const tick = noise(dice, [600, 2500], [3000, 9000], [-16, 0], [0.015, 0.05]);
  const modes = Array.from({ length: 3 }, () => ({
    hertz: dice.scaled(320, 5000),
    db: dice.between(-18, -3),
    decaySeconds: dice.scaled(1, 2.5),
  }));
  return { label: 'cymbal', db, modes, noises: [ping, { ...wash, sway: dice.between(0, 0.6) }, tick] };
}

function crash(dice: Dice): Sound {
  const bloom = noise(dice, [1500, 4500], [5000, 11_000], [0, 0], [1.6, 4.5], [3, 12]);
  const strike = noise(dice, [300, 900], [2000, 7000], [-10, 1], [0.2, 1.2]);
  const noises = [{ ...bloom, attackSeconds: dice.scaled(0.004, 0.07), sway: dice.between(0, 0.7) }, strike];
  return { label: 'cymbal', db: dice.between(-28, -8), modes: [], noises };
}

function percussion(dice: Dice): Sound {
  const partials = (lowest: number, ratios: number[], decay: Range): Mode[] =>
    ratios.map((ratio) => ({ hertz: lowest * ratio, db: dice.between(-10, 0), decaySeconds: dice.scaled(...decay) }));
  const click = noise(dice, [500, 1200], [1800, 5000], [-16, -3], [0.03, 0.1], [8, 18]);
  const clap = noise(dice, [800, 1200], [1400, 3000], [-4, -4], [0.12, 0.3], [9, 20]);
  const slaps = [0, 0.01].map((delaySeconds) => ({ ...clap, delaySeconds, decaySeconds: 0.04 }));
  const sideStick = { modes: partials(dice.scaled(380, 900), [1, 1.7, 2.6], [0.04, 0.15]), noises: [click] };
  const cowbell = { modes: partials(dice.scaled(450, 900), [1, 1.48, 2.7, 3.9], [0.2, 0.6]), noises: [click] };
  const block = { modes: partials(dice.scaled(900, 2600), [1], [0.05, 0.15]), noises: [{ ...click, db: -22 }] };
  const handClap = { modes: [], noises: [...slaps, { ...clap, delaySeconds: 0.02 }] };
  return { label: 'other', db: dice.between(-14, -2), ...dice.pick([sideStick, sideStick, cowbell, block, handClap]) };
}

export function randomKit(dice: Dice, isJazz: boolean): Kit {
  const snareHertz = dice.scaled(145, isJazz ? 330 : 280);
  const isBrushed = dice.chance(isJazz ? 0.3 : 0.05);
  const tomHertz = dice.scaled(isJazz ? 90 : 70, 125);
  const machine = !isJazz && dice.chance(0.12) ? machineSnare(dice) : undefined;
  return {
    kick: kick(dice, isJazz),
    snare: machine ?? snare(dice, snareHertz, isBrushed),
    secondSnare: machine ?? snare(dice, snareHertz, isBrushed),
    ...hiHats(dice),
    ride: ride(dice, isJazz ? dice.between(-30, -12) : dice.between(-31, -17)),
    crash: crash(dice),
    lowTom: tom(dice, tomHertz),
    highTom: tom(dice, tomHertz * dice.between(1.25, 1.8)),
    percussion: percussion(dice),
  };
}
