import type { RangeLinks } from './range-links.ts';
import { SAMPLE_RATE, type Stereo } from './segment.ts';

const PACKET_BYTES = 384;
const PACKET_FRAMES = 1_152;
/** LAME's 576 and the decoder's 529: the song starts this far into a decoded preview. */
const CODEC_DELAY_FRAMES = 1_105;
/** A packet's output depends on the one before, through the MDCT overlap and the synthesis filter. */
const RUN_IN_PACKETS = 2;
const CHUNK_PACKETS = 200;
const CHUNK_FRAMES = CHUNK_PACKETS * PACKET_FRAMES;
const KEPT_CHUNKS = 5;

interface Chunk {
  tracks: Promise<Stereo[]>;
  loading: AbortController;
}

const silence = (frames: number): Stereo => [new Float32Array(frames), new Float32Array(frames)];

/** Any stretch of all previews as samples. Only a few seconds are ever held, however long the song is. */
export class PreviewReader {
  readonly #links: RangeLinks;
  /** Renewed links may have one more, once the job has completed. */
  readonly #trackCount: number;
  readonly #decoder = new OfflineAudioContext(2, 1, SAMPLE_RATE);
  /** In order of last use. */
  readonly #chunks = new Map<number, Chunk>();

  constructor(links: RangeLinks) {
    this.#links = links;
    this.#trackCount = links.trackCount;
  }

  async read(startFrame: number, frames: number): Promise<Stereo[]> {
    const from = startFrame + CODEC_DELAY_FRAMES;
    const result = Array.from({ length: this.#trackCount }, () => silence(frames));
    for (let done = 0; done < frames;) {
      const offset = (from + done) % CHUNK_FRAMES;
      const count = Math.min(frames - done, CHUNK_FRAMES - offset);
      const tracks = await this.#chunk(Math.floor((from + done) / CHUNK_FRAMES));
      tracks.forEach((channels, track) =>
        channels.forEach((samples, channel) =>
          result[track]?.[channel]?.set(samples.subarray(offset, offset + count), done),
        ),
      );
      done += count;
    }
    return result;
  }

  close(): void {
    for (const { loading } of this.#chunks.values()) loading.abort();
    this.#chunks.clear();
  }

  #chunk(index: number): Promise<Stereo[]> {
    const chunk = this.#chunks.get(index) ?? this.#load(index);
    this.#chunks.delete(index);
    this.#chunks.set(index, chunk);
    for (const [oldest, { loading }] of this.#chunks) {
      if (this.#chunks.size <= KEPT_CHUNKS) break;
      loading.abort();
      this.#chunks.delete(oldest);
    }
    return chunk.tracks;
  }

  #load(index: number): Chunk {
    const loading = new AbortController();
    const tracks = Promise.all(
      Array.from({ length: this.#trackCount }, (_, track) => this.#decode(track, index, loading.signal)),
    );
    tracks.catch(() => {
      if (!loading.signal.aborted) this.#chunks.delete(index);
    });
    return { tracks, loading };
  }

  async #decode(track: number, index: number, signal: AbortSignal): Promise<Stereo> {
    const first = index * CHUNK_PACKETS;
    const runIn = Math.min(first, RUN_IN_PACKETS);
    const [fromByte, toByte] = [(first - runIn) * PACKET_BYTES, (first + CHUNK_PACKETS) * PACKET_BYTES];
    const bytes = await this.#links.read(track, fromByte, toByte, signal);
    const frames = (Math.floor(bytes.byteLength / PACKET_BYTES) - runIn) * PACKET_FRAMES;
    if (frames <= 0) return silence(0);
    const audio = await this.#decoder.decodeAudioData(bytes);
    // Counted from the end, because a decoder may or may not drop its own start-up samples.
    const channel = (number: number): Stereo[0] => {
      const decoded = audio.getChannelData(Math.min(number, audio.numberOfChannels - 1)).subarray(-frames);
      const samples = new Float32Array(frames);
      samples.set(decoded, frames - decoded.length);
      return samples;
    };
    return [channel(0), channel(1)];
  }
}
