import { StemhouseError } from '#domain';
import type { Design } from './design.ts';
import { chooseHeldOut, readingOrder, type Split, splitSongs } from './held-out.ts';
import type { Song, SpectrumStore, StoredSong } from './spectrum-store.ts';

/** -90 dBFS, a little above the dither of 16 bits. */
const SILENT_POWER = 1e-9;
const SHORTEST_SONG_FRAMES = 10;
/** Stems that are said to make up the mix may miss it by this share of its power, as lossy files do. */
const MOST_UNEXPLAINED = 0.1;

export interface Reading {
  songs: Song[];
  holdOut?: string[] | undefined;
  /** On the clock of `performance.now`. No song but the first is begun after it. */
  deadline: number;
  signal: AbortSignal;
  onSong: (done: number, total: number) => void;
  warn: (message: string) => void;
}

function assertLearnable(songs: StoredSong[], { stems, exhaustive }: Design): void {
  const silent = stems.find((_, index) => songs.every(({ powers }) => powers[index]! < SILENT_POWER));
  if (silent !== undefined) {
    throw new StemhouseError('unsupported_media', `${silent} is silent in every song that would be trained on.`);
  }
  const incomplete = songs.find(
    ({ powers }) => powers.at(-1)! > SILENT_POWER + MOST_UNEXPLAINED * powers.reduce((total, power) => total + power),
  );
  if (exhaustive && incomplete) {
    throw new StemhouseError('unsupported_media', `${incomplete.name}: the stems do not add up to the mixture.`);
  }
}

/** Puts the songs into the store, and splits them. */
export async function readSongs(store: SpectrumStore, design: Design, reading: Reading): Promise<Split> {
  const { songs, signal, warn } = reading;
  const heldOut = chooseHeldOut(songs, reading.holdOut);
  const stored: StoredSong[] = [];
  for (const [index, song] of readingOrder(songs, heldOut).entries()) {
    if (stored.length > 0 && performance.now() > reading.deadline) {
      warn(`Half of the time is gone, so only ${stored.length} of the ${songs.length} songs are used.`);
      break;
    }
    const added = await store.add(song, signal);
    if (!added.powers.every(Number.isFinite)) {
      throw new StemhouseError('unsupported_media', `${song.name} has samples that are not finite.`);
    }
    if (added.frames < SHORTEST_SONG_FRAMES) warn(`${song.name} is too short, and is left out.`);
    else stored.push(added);
    reading.onSong(index + 1, songs.length);
  }
  if (stored.length === 0) throw new StemhouseError('unsupported_media', 'No song is long enough to train on.');
  const split = splitSongs(stored, heldOut);
  assertLearnable(
    split.training.map(({ song }) => song),
    design,
  );
  return split;
}
