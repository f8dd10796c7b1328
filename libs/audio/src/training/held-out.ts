import { StemhouseError } from '#domain';
import { Dice } from './dice.ts';
import type { Examples, Passage, Patch } from './examples.ts';
import type { Learner } from './learner.ts';
import type { Song, StoredSong } from './spectrum-store.ts';

/** With fewer, a whole song is too much to give up, and too little to judge by. */
const SONGS_FOR_WHOLE_SPLIT = 10;
const HELD_OUT_SHARE = 0.1;
/** A stem 35 dB under its mix is not scored. */
const AUDIBLE_SHARE = 10 ** -3.5;

export interface Split {
  training: Passage[];
  heldOut: Passage[];
  /** Whether the ends of all songs are held out, and no whole song. */
  endings: boolean;
}

export interface Score {
  loss: number;
  /** In dB, as the mean over the songs in which the stem sounds. */
  sdr: Record<string, number>;
}

/** The names of the songs to hold out whole. The choice ignores the seed, so that runs can be compared. */
export function chooseHeldOut(songs: Song[], asked: string[] | undefined): Set<string> {
  const names = songs.map(({ name }) => name);
  if (asked) {
    const unknown = asked.find((name) => !names.includes(name));
    if (unknown !== undefined) throw new StemhouseError('not_found', `There is no song ${unknown} to hold out.`);
    if (new Set(asked).size < names.length) return new Set(asked);
    throw new StemhouseError('invalid_request', 'Every song is held out, so none is left to train on.');
  }
  if (names.length < SONGS_FOR_WHOLE_SPLIT) return new Set();
  return new Set(shuffled(names).slice(0, Math.round(names.length * HELD_OUT_SHARE)));
}

function shuffled<Item>(items: Item[]): Item[] {
  const dice = new Dice(0);
  const keyed = items.map((item) => ({ item, key: dice.next() }));
  return keyed.sort((first, second) => first.key - second.key).map(({ item }) => item);
}

/** Both sides of the split, evenly interleaved, so that any start of the list is a fair sample of the whole. */
export function readingOrder(songs: Song[], heldOut: Set<string>): Song[] {
  const sides = [false, true].map((held) => shuffled(songs).filter(({ name }) => heldOut.has(name) === held));
  const placed = sides.flatMap((side) => side.map((song, index) => ({ song, place: index / side.length })));
  return placed.sort((first, second) => first.place - second.place).map(({ song }) => song);
}

export function splitSongs(songs: StoredSong[], heldOut: Set<string>): Split {
  const whole = songs.map((song) => ({ song, start: 0, frames: song.frames }));
  const held = whole.filter(({ song }) => heldOut.has(song.name));
  if (held.length > 0 && held.length < songs.length) {
    return { training: whole.filter((passage) => !held.includes(passage)), heldOut: held, endings: false };
  }
  const training = whole.map(({ song, frames }) => ({
    song,
    start: 0,
    frames: Math.floor(frames * (1 - HELD_OUT_SHARE)),
  }));
  const endings = training.map(({ song, frames }) => ({ song, start: frames, frames: song.frames - frames }));
  return { training, heldOut: endings, endings: true };
}

export const average = (values: number[]): number => values.reduce((total, value) => total + value, 0) / values.length;

/** Higher is better. The loss decides only where no stem sounds in the held-out audio. */
export function meritOf({ loss, sdr }: Score): number {
  return Object.keys(sdr).length > 0 ? average(Object.values(sdr)) : -loss;
}

export async function scorePatches(
  { learner, examples }: { learner: Learner; examples: Examples },
  patches: Patch[],
  { stems, batch }: { stems: string[]; batch: number },
): Promise<Score> {
  const losses: number[] = [];
  const songs = new Map<StoredSong, { mix: number; stem: number[]; error: number[] }>();
  for (let first = 0; first < patches.length; first += batch) {
    const part = patches.slice(first, first + batch);
    const { loss, stemEnergy, errorEnergy, mixEnergy } = await learner.measure(examples.plain(part));
    losses.push(loss);
    for (const [example, { song }] of part.entries()) {
      const totals = songs.get(song) ?? { mix: 0, stem: stems.map(() => 0), error: stems.map(() => 0) };
      songs.set(song, totals);
      totals.mix += mixEnergy[example]!;
      for (const stem of stems.keys()) {
        totals.stem[stem]! += stemEnergy[example * stems.length + stem]!;
        totals.error[stem]! += errorEnergy[example * stems.length + stem]!;
      }
    }
  }
  const sdr = stems.flatMap((name, index): [string, number][] => {
    const audible = [...songs.values()].filter(({ mix, stem }) => stem[index]! > AUDIBLE_SHARE * mix);
    // Single precision resolves no error below a millionth of the stem.
    const ratios = audible.map(({ stem, error }) => stem[index]! / Math.max(error[index]!, 1e-6 * stem[index]!));
    return ratios.length > 0 ? [[name, average(ratios.map((ratio) => 10 * Math.log10(ratio)))]] : [];
  });
  return { loss: average(losses), sdr: Object.fromEntries(sdr) };
}
