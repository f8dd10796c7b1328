import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { open, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { bandEdges, bandMagnitudes } from '../backends/mask-bands.ts';
import { type AudioStream, sumOfSquares } from '../dsp/audio-block.ts';
import { FrameWindow } from '../dsp/frame-window.ts';
import { magnitudeOf, pairedSpectrum } from '../dsp/spectra.ts';
import { periodicHann, type SpectrumView, Stft } from '../dsp/stft.ts';
import type { Design } from './design.ts';
import { sourceCount } from './objective.ts';

const CHUNK_FRAMES = 32;
const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;

export interface SongAudio {
  channels: number;
  frames: number;
  /** The channels of each stem in turn, and then those of the rest of the mix. */
  sources: AudioStream;
}

export interface Song {
  name: string;
  /** Changes when its audio does. */
  identity: string;
  open(sampleRate: number, signal: AbortSignal): Promise<SongAudio>;
}

export interface StoredSong {
  name: string;
  path: string;
  channels: number;
  /** Of the spectrogram. */
  frames: number;
  /** Each source's mean square. */
  powers: number[];
}

/** Part of one channel of one source. */
export interface Excerpt {
  song: StoredSong;
  channel: number;
  source: number;
  start: number;
  frames: number;
}

/**
 * Songs as band spectra on disk, so that training decodes and transforms nothing, and holds one batch in memory. A file
 * is a header of doubles (channels, frames, powers), then a real and an imaginary plane for each source and channel.
 */
export class SpectrumStore {
  readonly #folder: string;
  readonly #design: Design;
  readonly #stft: Stft;
  readonly #spectrum: SpectrumView;
  readonly #edges: Int32Array;
  readonly #header: Float64Array;

  static async create(folder: string, design: Design): Promise<SpectrumStore> {
    const { fftSize, hop } = design;
    const stft = await Stft.create({
      window: periodicHann(fftSize),
      hop,
      signalLength: (CHUNK_FRAMES - 1) * hop + fftSize,
      padding: 0,
      frames: CHUNK_FRAMES,
      bins: fftSize / 2 + 1,
      scale: 1,
      droppedFrames: 0,
    });
    return new SpectrumStore(folder, design, stft);
  }

  private constructor(folder: string, design: Design, stft: Stft) {
    this.#folder = folder;
    this.#design = design;
    this.#stft = stft;
    this.#spectrum = pairedSpectrum(stft);
    this.#edges = bandEdges(design.fftSize, design.bins);
    this.#header = new Float64Array(2 + sourceCount(design));
  }

  /** Analyses the song, unless the folder has it from an earlier run. */
  async add(song: Song, signal: AbortSignal): Promise<StoredSong> {
    const { stems, sampleRate, fftSize, hop, bins } = this.#design;
    const key = JSON.stringify([song.identity, stems, sampleRate, fftSize, hop, bins]);
    const path = join(this.#folder, `${createHash('sha256').update(key).digest('hex').slice(0, 32)}.spectra`);
    if (!(await stat(path).catch(() => undefined))) {
      const unfinished = `${path}.${process.pid}`;
      try {
        await this.#write(unfinished, await song.open(sampleRate, signal), signal);
        await rename(unfinished, path);
      } finally {
        await rm(unfinished, { force: true });
      }
    }
    await using file = await open(path);
    await file.read(this.#header, 0, this.#header.byteLength, 0);
    const [channels, frames, ...powers] = this.#header;
    return { name: song.name, path, channels: channels!, frames: frames!, powers };
  }

  /** Fills both targets, with zeros after the excerpt's end. */
  read({ song, channel, source, start, frames }: Excerpt, real: Float32Array, imaginary: Float32Array): void {
    const file = openSync(song.path, 'r');
    try {
      for (const [part, target] of [real, imaginary].entries()) {
        const plane = 2 * (source * song.channels + channel) + part;
        const cells = frames * this.#design.bins;
        readSync(file, target, 0, cells * FLOAT_BYTES, this.#position(plane * song.frames + start));
        target.fill(0, cells);
      }
    } finally {
      closeSync(file);
    }
  }

  #position(row: number): number {
    return this.#header.byteLength + row * this.#design.bins * FLOAT_BYTES;
  }

  async #write(path: string, { channels, frames: length, sources }: SongAudio, signal: AbortSignal): Promise<void> {
    const { fftSize, hop, bins } = this.#design;
    const frames = Math.floor(length / hop) + 1;
    const powers = new Float64Array(sourceCount(this.#design));
    const planes = [new Float32Array(CHUNK_FRAMES * bins), new Float32Array(CHUNK_FRAMES * bins)] as const;
    const window = new FrameWindow(powers.length * channels);
    const blocks = sources[Symbol.asyncIterator]();
    await using file = await open(path, 'w');
    // Silence is left as holes in the file.
    await file.truncate(this.#position(2 * powers.length * channels * frames));
    try {
      for (let first = 0; first < frames; first += CHUNK_FRAMES) {
        signal.throwIfAborted();
        const [start, span] = [first * hop - fftSize / 2, (CHUNK_FRAMES - 1) * hop + fftSize];
        await window.fillTo(start + span, blocks);
        window.discardBefore(start);
        const bytes = Math.min(CHUNK_FRAMES, frames - first) * bins * FLOAT_BYTES;
        for (const [track, samples] of window.read(start, span).entries()) {
          const energy = sumOfSquares(samples);
          if (energy === 0) continue;
          powers[Math.floor(track / channels)]! += (energy * CHUNK_FRAMES) / (span * frames * channels);
          this.#analyse(samples, ...planes);
          for (const [part, plane] of planes.entries()) {
            writeFully(
              file.fd,
              new Uint8Array(plane.buffer, 0, bytes),
              this.#position((2 * track + part) * frames + first),
            );
          }
        }
      }
    } finally {
      await blocks.return?.();
    }
    writeFully(file.fd, new Uint8Array(Float64Array.of(channels, frames, ...powers).buffer), 0);
  }

  /** A band has the power of all its bins, and the phase of its middle one. */
  #analyse(samples: Float32Array, real: Float32Array, imaginary: Float32Array): void {
    const edges = this.#edges;
    const { data, frameStride } = this.#spectrum;
    this.#stft.forward(samples, this.#spectrum);
    bandMagnitudes(data, edges, real);
    for (let frame = 0, cell = 0; frame < CHUNK_FRAMES; frame++) {
      for (let band = 1; band < edges.length; band++, cell++) {
        const at = frame * frameStride + 2 * ((edges[band - 1]! + edges[band]! - 1) >> 1);
        const middle = magnitudeOf(data[at]!, data[at + 1]!);
        imaginary[cell] = middle > 0 ? (real[cell]! * data[at + 1]!) / middle : 0;
        if (middle > 0) real[cell]! *= data[at]! / middle;
      }
    }
  }
}

/** A write to a disk that is filling up stops short, and only the next one fails. */
function writeFully(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done, bytes.length - done, position + done);
}
