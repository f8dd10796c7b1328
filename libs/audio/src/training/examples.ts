import { bandEdges } from '../backends/mask-bands.ts';
import type { Design, Method } from './design.ts';
import type { Dice } from './dice.ts';
import type { Batch } from './learner.ts';
import { sourceCount } from './objective.ts';
import type { Excerpt, SpectrumStore, StoredSong } from './spectrum-store.ts';

const [LEVEL_DB, EQUALISER_DB, MASTER_EQUALISER_DB] = [3, 2.5, 2];
const [SWAP_CHANCE, MUTE_CHANCE, LOW_PASS_CHANCE] = [0.6, 0.06, 0.4];
/** Where lossy encoders cut. */
const LOW_PASS_HERTZ = [11_000, 20_000] as const;
const EQUALISER_POINTS = 10;

/** Frames of a song that belong to one side of the split. */
export interface Passage {
  song: StoredSong;
  start: number;
  frames: number;
}

export type Patch = Omit<Excerpt, 'source'>;

const levelOf = ({ powers }: StoredSong): number => Math.sqrt(powers.reduce((total, power) => total + power, 1e-12));

/** Cuts passages into patches, and keeps `limit` at most, evenly spread. */
export function tile(passages: Passage[], patchFrames: number, limit: number): Patch[] {
  const patches = passages.flatMap(({ song, start, frames }) =>
    Array.from({ length: Math.max(1, Math.round(frames / patchFrames)) * song.channels }, (_, index) => {
      const from = Math.floor(index / song.channels) * patchFrames;
      return {
        song,
        channel: index % song.channels,
        start: start + from,
        frames: Math.min(patchFrames, frames - from),
      };
    }),
  );
  const count = Math.min(limit, patches.length);
  return Array.from({ length: count }, (_, index) => patches[Math.floor((index * patches.length) / count)]!);
}

/** Fills batches. Each is valid until the next. The graph does the mixing, from the spectra and their gains. */
export class Examples {
  readonly #store: SpectrumStore;
  readonly #design: Design;
  readonly #method: Method;
  readonly #passages: Passage[];
  readonly #totalFrames: number;
  readonly #hertz: number[];
  readonly #batch: Batch;

  constructor(store: SpectrumStore, design: Design, method: Method, passages: Passage[]) {
    const { fftSize, sampleRate, bins, frames } = design;
    this.#store = store;
    this.#design = design;
    this.#method = method;
    this.#passages = passages;
    this.#totalFrames = passages.reduce((total, passage) => total + passage.frames, 0);
    this.#hertz = [...bandEdges(fftSize, bins).subarray(0, bins)].map((bin) => (bin * sampleRate) / fftSize);
    const gains = new Float32Array(method.batch * sourceCount(design) * bins);
    this.#batch = {
      real: new Float32Array(gains.length * frames),
      imaginary: new Float32Array(gains.length * frames),
      gains,
    };
  }

  /** Random patches, in which stems are swapped for other songs', muted, turned up or down and equalised. */
  remixed(dice: Dice): Batch {
    const sources = sourceCount(this.#design);
    for (let example = 0; example < this.#method.batch; example++) {
      const home = this.#randomPatch(dice);
      const swaps = dice.chance(this.#method.remix);
      const master = this.#randomCurve(dice, MASTER_EQUALISER_DB);
      const cutoff = dice.chance(LOW_PASS_CHANCE) ? dice.between(...LOW_PASS_HERTZ) : Infinity;
      for (let source = 0; source < sources; source++) {
        const patch = swaps && dice.chance(SWAP_CHANCE) ? this.#randomPatch(dice) : home;
        const level = dice.chance(MUTE_CHANCE) ? 0 : 10 ** (dice.bell(LEVEL_DB) / 20) / levelOf(patch.song);
        const curve = this.#randomCurve(dice, EQUALISER_DB);
        this.#place(example * sources + source, { ...patch, source }, (band) =>
          this.#hertz[band]! > cutoff ? 0 : level * 10 ** ((master[band]! + curve[band]!) / 20),
        );
      }
    }
    return this.#batch;
  }

  /** The patches as they are. Too few are repeated to fill the batch. */
  plain(patches: Patch[]): Batch {
    const sources = sourceCount(this.#design);
    for (let slot = 0; slot < this.#method.batch * sources; slot++) {
      const patch = patches[Math.floor(slot / sources) % patches.length]!;
      const level = 1 / levelOf(patch.song);
      this.#place(slot, { ...patch, source: slot % sources }, () => level);
    }
    return this.#batch;
  }

  #place(slot: number, excerpt: Excerpt, gainOf: (band: number) => number): void {
    const { bins, frames } = this.#design;
    const { real, imaginary, gains } = this.#batch;
    const plane = (tensor: Float32Array): Float32Array =>
      tensor.subarray(slot * frames * bins, (slot + 1) * frames * bins);
    this.#store.read(excerpt, plane(real), plane(imaginary));
    for (let band = 0; band < bins; band++) gains[slot * bins + band] = gainOf(band);
  }

  #randomPatch(dice: Dice): Patch {
    let remaining = dice.next() * this.#totalFrames;
    const { song, start, frames } = this.#passages.find((each) => (remaining -= each.frames) < 0)!;
    const length = Math.min(frames, this.#design.frames);
    const from = start + Math.floor(dice.next() * (frames - length + 1));
    return { song, channel: Math.floor(dice.next() * song.channels), start: from, frames: length };
  }

  /** Decibels for each band: straight lines between random points an octave apart, from 40 Hz up. */
  #randomCurve(dice: Dice, deviationDb: number): number[] {
    const points = Array.from({ length: EQUALISER_POINTS + 1 }, () => dice.bell(deviationDb));
    return this.#hertz.map((hertz) => {
      const octave = Math.min(EQUALISER_POINTS - 1, Math.log2(Math.max(1, hertz / 40)));
      const below = Math.floor(octave);
      return points[below]! + (points[below + 1]! - points[below]!) * (octave - below);
    });
  }
}
