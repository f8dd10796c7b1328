import { type AudioBlock, frameCount, sumOfSquares } from '../../dsp/audio-block.ts';
import { BANDS, toDecibels, toPower } from './band-spectrogram.ts';
import type { Onset } from './hit-classifier.ts';
import { addedLevel, percentile } from './hit-features.ts';

const STRETCH_SECONDS = 0.5;
/** Drums that someone mixed in reach this level against the song around them. What a separation leaks stays under it. */
const CLEAR_DB = -14;
/** A drummer strikes this often within a few seconds. A stray leak does not. */
const PLAYING = { hits: 3, seconds: 4 };
/** A hi-hat can be this soft between clear hits, and rather less so in a passage of its own. */
const SOFTEST_DB = { whilePlaying: -42, alone: -28 };
/** Below the hard hits of the recording by this much, a sound is a creak or an echo. */
const RANGE_DB = -50;
/** The level of the noise in the last bit or two of 16-bit audio. */
const SILENCE_DB = -85;

/** The level of a song over time. A DC offset is no part of it. */
export class SongLevel {
  readonly #sampleRate: number;
  readonly #gain: number;
  readonly #powers: number[] = [];
  /** Of each channel, over the stretch in hand. */
  #sums: { samples: number; squares: number }[] = [];
  #frames = 0;

  /** `gain` is the one that the stems were given. */
  constructor(sampleRate: number, gain: number) {
    this.#sampleRate = sampleRate;
    this.#gain = gain;
  }

  push(block: AudioBlock): void {
    const stretchFrames = Math.round(STRETCH_SECONDS * this.#sampleRate);
    for (let from = 0; from < frameCount(block);) {
      const stretch = Math.floor(this.#frames / stretchFrames);
      const to = Math.min(frameCount(block), from + (stretch + 1) * stretchFrames - this.#frames);
      if (this.#frames % stretchFrames === 0) this.#sums = block.map(() => ({ samples: 0, squares: 0 }));
      this.#frames += to - from;
      let energy = 0;
      for (const [channel, sums] of this.#sums.entries()) {
        const samples = block[channel]!;
        for (let index = from; index < to; index++) sums.samples += samples[index]!;
        sums.squares += sumOfSquares(samples.subarray(from, to));
        energy += sums.squares - sums.samples ** 2 / (this.#frames - stretch * stretchFrames);
      }
      this.#powers[stretch] = energy / block.length / stretchFrames;
      from = to;
    }
  }

  /** Of the loudest stretch at or beside a time, in decibels. */
  at(time: number): number {
    const stretch = Math.floor(time / STRETCH_SECONDS);
    return toDecibels(this.#gain ** 2 * Math.max(0, ...this.#powers.slice(Math.max(0, stretch - 1), stretch + 2)));
  }
}

export function onsetLevel({ candidate }: Onset): number {
  let power = 0;
  for (let band = 0; band < BANDS; band++) power += toPower(addedLevel(candidate, band));
  return toDecibels(power);
}

/** `levels` are those of the onsets. */
export function withoutFaint(onsets: Onset[], levels: number[], song: SongLevel | undefined): Onset[] {
  if (onsets.length === 0) return [];
  const least = Math.max(SILENCE_DB, percentile(levels, 0.95) + RANGE_DB);
  const heard = onsets
    .map((onset, index) => ({ onset, level: levels[index]!, time: onset.candidate.time }))
    .filter(({ level }) => level > least);
  if (!song) return heard.map(({ onset }) => onset);

  const clear = heard.filter(({ level, time }) => level - song.at(time) > CLEAR_DB).map(({ time }) => time);
  const playing = clear.filter((time, index) => (clear[index + PLAYING.hits - 1] ?? Infinity) - time < PLAYING.seconds);
  if (playing.length === 0) return [];
  let next = 0;
  return heard
    .filter(({ level, time }) => {
      while ((playing[next] ?? Infinity) < time - 2 * PLAYING.seconds) next++;
      const isPlaying = (playing[next] ?? Infinity) < time + PLAYING.seconds;
      return level - song.at(time) > (isPlaying ? SOFTEST_DB.whilePlaying : SOFTEST_DB.alone);
    })
    .map(({ onset }) => onset);
}
