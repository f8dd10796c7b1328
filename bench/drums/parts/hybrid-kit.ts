import { addScaled } from '../../../libs/audio/src/dsp/audio-block.ts';
import type { RealFft } from '../../../libs/audio/src/dsp/real-fft.ts';
import type { Dice } from '../../../libs/audio/src/training/dice.ts';
import { type Kit, randomKit, type Voice } from '../synthesis/kit.ts';
import { randomCurve, Studio } from '../synthesis/studio.ts';
import { boost, repitch, reshape, Room, saturate, setEnergy, toFrames, trim } from './effects.ts';
import type { Hit, Instrument } from './soundfont-hits.ts';

export const PARTS = ['kick', 'snare', 'toms', 'hihat', 'cymbals'] as const;
export type Part = (typeof PARTS)[number];
export type KitVoice = Voice | 'middleTom';
type Range = [number, number];

export interface Sources {
  hits: Hit[];
  banks: Float32Array[][];
  fft: RealFft;
}

/** Each voice's part, its samples, how long it can ring, and its energy against the part's level in dB. */
export const VOICES: Record<KitVoice, [Part, Instrument, number, Range]> = {
  kick: ['kick', 'kick', 0.8, [0, 0]],
  snare: ['snare', 'snare', 0.7, [0, 0]],
  secondSnare: ['snare', 'snare', 0.7, [-3, 2]],
  percussion: ['snare', 'sideStick', 0.4, [-14, -3]],
  lowTom: ['toms', 'tom', 1.6, [-2, 2]],
  middleTom: ['toms', 'tom', 1.3, [-3, 1]],
  highTom: ['toms', 'tom', 1.2, [-3, 1]],
  closedHat: ['hihat', 'closedHat', 0.5, [0, 0]],
  pedalHat: ['hihat', 'pedalHat', 0.4, [-7, 3]],
  openHat: ['hihat', 'openHat', 1.6, [3, 13]],
  ride: ['cymbals', 'ride', 3.2, [0, 0]],
  crash: ['cymbals', 'crash', 3.2, [2, 13]],
};

interface Character {
  /** The energy of a full stroke, against the kick's. */
  db: Range;
  /** The chances that it has a sample and a synthesised sound. One that has neither has both. */
  chances: Range;
  semitones: Range;
  /** Where it is equalised. */
  hertz: Range;
  /** The most that is added to its decay, in dB a second. */
  damping: number;
}

// The SoundFonts have a dozen kicks and snares but one acoustic hi-hat, so metal is more often synthesised.
const CHARACTERS: Record<Part, Character> = {
  kick: { db: [0, 0], chances: [0.65, 0.4], semitones: [-5, 2], hertz: [50, 8_000], damping: 100 },
  snare: { db: [-13, 3], chances: [0.7, 0.4], semitones: [-4, 4], hertz: [150, 12_000], damping: 70 },
  toms: { db: [-9, 4], chances: [0.55, 0.5], semitones: [-3, 3], hertz: [80, 6_000], damping: 40 },
  hihat: { db: [-36, -12], chances: [0.55, 0.55], semitones: [-8, 2], hertz: [300, 14_000], damping: 50 },
  cymbals: { db: [-30, -10], chances: [0.6, 0.45], semitones: [-5, 3], hertz: [300, 14_000], damping: 6 },
};

/** What the voices of one part have in common. */
interface Treatment {
  db: number;
  layersDb: [sample: number, synthesis: number];
  isMachine: boolean;
  /** From 0 to 1, along the list of samples. */
  choice: number;
  semitones: number;
  colour: number[];
  filters: Parameters<typeof boost> extends [unknown, ...infer Rest] ? Rest[] : never;
  dbPerSecond: number;
  wetDb: number;
}

function randomTreatment(dice: Dice, part: Part, roomDb: number): Treatment {
  const { db, chances, semitones, hertz, damping } = CHARACTERS[part];
  const [isSampled, isSynthesised] = chances.map((chance) => dice.chance(chance));
  const balance = isSampled === isSynthesised ? dice.bell(7) : isSampled ? Infinity : -Infinity;
  const filters: Treatment['filters'] = [0.5, 0.8, 2, 6].map((quality) => [
    dice.scaled(...hertz),
    dice.bell(5),
    quality,
  ]);
  // The sampled hi-hat has hardly any of the body that a microphone near a real one hears.
  if (part === 'hihat' && isSampled) filters.push([dice.scaled(300, 1_500), dice.between(0, 16), 0.6]);
  return {
    db: dice.between(...db),
    layersDb: [Math.min(0, balance), Math.min(0, -balance)],
    isMachine: dice.chance(0.08),
    choice: dice.next(),
    semitones: dice.between(...semitones),
    colour: randomCurve(dice, 3, 0.5),
    filters,
    dbPerSecond: damping * dice.between(-0.1, 1) * dice.next(),
    wetDb: roomDb + dice.bell(3) - (part === 'kick' ? dice.between(2, 14) : 0),
  };
}

/** A random kit of sampled, synthesised and layered drums in one room. A voice is made when it is first played. */
export class HybridKit {
  readonly #dice: Dice;
  readonly #sources: Sources;
  readonly #kit: Kit;
  readonly #room: Room | undefined;
  readonly #treatments: Map<Part, Treatment>;
  readonly #strokes = new Map<KitVoice, Float32Array>();

  constructor(dice: Dice, sources: Sources, isJazz: boolean) {
    const roomDb = dice.between(-22, -3);
    this.#dice = dice;
    this.#sources = sources;
    this.#kit = randomKit(dice, isJazz);
    this.#room = dice.chance(0.8) ? new Room(dice, sources.fft) : undefined;
    this.#treatments = new Map(PARTS.map((part) => [part, randomTreatment(dice, part, roomDb)]));
  }

  stroke(voice: KitVoice): Float32Array {
    if (!this.#strokes.has(voice)) this.#strokes.set(voice, this.#make(voice));
    return this.#strokes.get(voice)!;
  }

  #make(voice: KitVoice): Float32Array {
    const dice = this.#dice;
    const [part, , seconds, db] = VOICES[voice];
    const treatment = this.#treatments.get(part)!;
    const [sampleDb, synthesisDb] = treatment.layersDb;
    const layers = [
      ...(sampleDb > -Infinity ? [setEnergy(this.#sampled(voice, treatment), sampleDb)] : []),
      ...(synthesisDb > -Infinity ? [setEnergy(this.#synthesised(voice, treatment), synthesisDb)] : []),
    ];
    const whole = new Float32Array(toFrames(seconds));
    for (const layer of layers) addScaled(whole, layer.subarray(0, whole.length), 1);
    reshape(whole, dice.bell(4), dice.scaled(0.004, 0.04), treatment.dbPerSecond * (voice === 'openHat' ? 0.5 : 1));
    const dry = trim(whole);
    for (const filter of treatment.filters) boost(dry, ...filter);
    if (dice.chance(0.2)) saturate(dry, dice.scaled(0.7, 3));
    const stroke = this.#room ? trim(this.#room.add(dry, treatment.wetDb)) : dry;
    return setEnergy(stroke, treatment.db + dice.between(...db));
  }

  #sampled(voice: KitVoice, { isMachine, choice, semitones }: Treatment): Float32Array {
    const notes = { lowTom: [41, 43], middleTom: [45, 47], highTom: [48, 50] }[voice as string];
    const fitting = this.#sources.hits.filter(
      (hit) => hit.instrument === VOICES[voice][1] && (notes?.includes(hit.note) ?? true),
    );
    const ofKind = fitting.filter((hit) => hit.isMachine === isMachine);
    const hits = ofKind.length > 0 ? ofKind : fitting;
    const isOwnChoice = voice === 'crash' || (voice === 'secondSnare' && this.#dice.chance(0.4));
    const { samples } = isOwnChoice ? this.#dice.pick(hits) : hits[Math.floor(choice * hits.length)]!;
    return repitch(samples, semitones + this.#dice.bell(0.4));
  }

  #synthesised(voice: KitVoice, { colour }: Treatment): Float32Array {
    const dice = this.#dice;
    const [part, , seconds] = VOICES[voice];
    const sound = this.#kit[voice === 'middleTom' ? 'highTom' : voice];
    const studio = new Studio(dice, seconds);
    studio.strike({ ...sound, db: 0 }, { time: 0, db: 0, colour, stopTime: Infinity });
    studio.addFlutter(dice.between(0, 2));
    const { banks } = this.#sources;
    const samples = studio.mixDown(part === 'hihat' || part === 'cymbals' ? dice.pick(banks) : banks[0]!);
    return voice === 'highTom' ? repitch(samples, dice.between(1, 5)) : samples;
  }
}
