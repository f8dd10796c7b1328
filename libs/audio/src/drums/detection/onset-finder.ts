import { type AudioBlock, frameCount } from '../../dsp/audio-block.ts';
import { FrameWindow } from '../../dsp/frame-window.ts';
import { BANDS, type BandSpectrogram, DRUM_RATE, FRAME_REACH, HOP, LOW_BANDS, toDecibels } from './band-spectrogram.ts';
import { findTransient, TRANSIENT_REACH } from './transient.ts';

/** The stretches of frames that describe a rise, finest around it. They span 80 ms before to 180 ms after. */
// prettier-ignore
const SPANS = [[-14, -8], [-7, -5], [-4, -2], [-1, -1], [0, 0], [1, 1], [2, 3], [4, 6], [7, 10], [11, 16], [17, 30]] as const;
/** One more slice holds each band's quietest moment in 0.4 s: what rings on whatever is struck next. */
const SUSTAIN = { from: 11, to: 70, frames: 6 };
export const SLICES = SPANS.length + 1;
export const SLICE = { before: 2, attack: 4, body: 7, early: 8, late: 10, sustain: SPANS.length } as const;

/** A rise in the spectrum, which may be a hit. There are several times more than hits: the classifier sifts them. */
export interface Candidate {
  time: number;
  /** The mean rise of the bands, in decibels. */
  rise: number;
  /** Decibels of each band, slice after slice. */
  levels: Float32Array;
  /** Until the whole signal has died away, whatever is struck meanwhile. */
  ringSeconds: number;
}

/** Frames kept, which must cover the spans and the sustain. */
const RING = 128;
/** A rise must be the highest within 29 ms on either side. */
const PEAK_FRAMES = 5;
const MIN_RISE_DB = 1.1;
/** Bands more than 75 dB below the loudest so far hold nothing that anyone struck. */
const FLOOR_DB = -75;
const DIED_AWAY_DB = -55;
const MAX_RING_SECONDS = 4;
/** A low band has a bin or two and flickers, so it counts for less. */
const LOW_BAND_WEIGHT = 0.6;
const TOTAL_WEIGHT = LOW_BAND_WEIGHT * LOW_BANDS + BANDS - LOW_BANDS;

/** Finds the candidates of a stream at `DRUM_RATE`, holding under a second of it. */
export class OnsetFinder {
  readonly candidates: Candidate[] = [];
  readonly #spectrogram: BandSpectrogram;
  readonly #audio: FrameWindow;
  readonly #powers = Array.from({ length: RING }, () => new Float32Array(BANDS));
  readonly #rises = new Float32Array(RING);
  readonly #totals = new Float32Array(RING);
  #ringing: { candidate: Candidate; quietPower: number }[] = [];
  #loudestPower = 0;
  #frames = 0;
  #samples = 0;

  constructor(spectrogram: BandSpectrogram, channels: number) {
    this.#spectrogram = spectrogram;
    this.#audio = new FrameWindow(channels);
  }

  push(block: AudioBlock): void {
    this.#audio.push(block);
    this.#samples += frameCount(block);
    this.#advanceTo(Math.floor((this.#samples - FRAME_REACH.to) / HOP));
  }

  finish(): void {
    this.#advanceTo(Math.ceil(this.#samples / HOP) + SUSTAIN.to + 1);
  }

  #advanceTo(end: number): void {
    const first = this.#frames;
    if (end <= first) return;
    const length = (end - first) * HOP + FRAME_REACH.to - FRAME_REACH.from;
    const block = this.#audio.read(first * HOP + FRAME_REACH.from, length);
    for (let frame = first; frame < end; frame++) {
      this.#spectrogram.measure(block, (frame - first) * HOP - FRAME_REACH.from, this.#at(frame));
      this.#measureRise(frame);
      const judged = frame - SUSTAIN.to;
      if (judged < 0) continue;
      this.#followRinging(judged);
      if (this.#isPeak(judged)) this.#addCandidate(judged);
    }
    this.#frames = end;
    this.#audio.discardBefore((end - SUSTAIN.to) * HOP + TRANSIENT_REACH.from);
  }

  /** Frames before the start are silent. */
  #at(frame: number): Float32Array {
    return this.#powers[frame & (RING - 1)]!;
  }

  /** Each band is held against the higher of two earlier frames, so that the flutter of a ringing cymbal is no rise. */
  #measureRise(frame: number): void {
    const [now, before, earlier] = [this.#at(frame), this.#at(frame - 2), this.#at(frame - 3)];
    let total = 0;
    for (let band = 0; band < BANDS; band++) total += now[band]!;
    this.#totals[frame % RING] = total;
    this.#loudestPower = Math.max(this.#loudestPower, total);
    const floor = this.#loudestPower * 10 ** (FLOOR_DB / 10);

    let [lowGrowth, highGrowth] = [1, 1];
    for (let band = 0; band < BANDS; band++) {
      const past = Math.max(before[band]!, earlier[band]!);
      if (now[band]! <= past) continue;
      const growth = (now[band]! + floor) / (past + floor);
      if (band < LOW_BANDS) lowGrowth *= growth;
      else highGrowth *= growth;
    }
    this.#rises[frame % RING] = (LOW_BAND_WEIGHT * toDecibels(lowGrowth) + toDecibels(highGrowth)) / TOTAL_WEIGHT;
  }

  #isPeak(frame: number): boolean {
    const rise = this.#rises[frame % RING]!;
    // The end of a file that stops dead is a click, and no hit.
    if (rise < MIN_RISE_DB || frame * HOP + FRAME_REACH.to > this.#samples) return false;
    for (let offset = 1; offset <= PEAK_FRAMES; offset++) {
      if (this.#rises[(frame - offset) & (RING - 1)]! >= rise || this.#rises[(frame + offset) % RING]! > rise)
        return false;
    }
    return true;
  }

  #meanPower(band: number, from: number, to: number): number {
    let sum = 0;
    for (let frame = from; frame <= to; frame++) sum += this.#at(frame)[band]!;
    return sum / (to - from + 1);
  }

  #addCandidate(frame: number): void {
    const levels = new Float32Array(SLICES * BANDS);
    for (let band = 0; band < BANDS; band++) {
      for (let slice = 0; slice < SPANS.length; slice++) {
        const span = SPANS[slice]!;
        levels[slice * BANDS + band] = toDecibels(this.#meanPower(band, frame + span[0], frame + span[1]));
      }
      let least = Infinity;
      for (let from = frame + SUSTAIN.from; from + SUSTAIN.frames - 1 <= frame + SUSTAIN.to; from += SUSTAIN.frames) {
        least = Math.min(least, this.#meanPower(band, from, from + SUSTAIN.frames - 1));
      }
      levels[SLICE.sustain * BANDS + band] = toDecibels(least);
    }
    const around = this.#audio.read(frame * HOP + TRANSIENT_REACH.from, TRANSIENT_REACH.to - TRANSIENT_REACH.from);
    const previous = Math.round((this.candidates.at(-1)?.time ?? -Infinity) * DRUM_RATE) - frame * HOP;
    const time = Math.max(0, frame * HOP + findTransient(around, previous)) / DRUM_RATE;
    const candidate = { time, rise: this.#rises[frame % RING]!, levels, ringSeconds: MAX_RING_SECONDS };
    this.candidates.push(candidate);

    let peakPower = 0;
    for (let offset = 0; offset <= 2 * PEAK_FRAMES; offset++) {
      peakPower = Math.max(peakPower, this.#totals[(frame + offset) % RING]!);
    }
    this.#ringing.push({ candidate, quietPower: peakPower * 10 ** (DIED_AWAY_DB / 10) });
  }

  #followRinging(frame: number): void {
    if (frame % PEAK_FRAMES !== 0) return;
    const time = (frame * HOP) / DRUM_RATE;
    this.#ringing = this.#ringing.filter(({ candidate, quietPower }) => {
      const seconds = time - candidate.time;
      if (seconds >= MAX_RING_SECONDS) return false;
      if (seconds < (2 * PEAK_FRAMES * HOP) / DRUM_RATE || this.#totals[frame % RING]! > quietPower) return true;
      candidate.ringSeconds = seconds;
      return false;
    });
  }
}
