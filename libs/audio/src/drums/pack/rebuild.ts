import { type DrumPack, sampleGain } from '#domain';
import {
  addScaled,
  type AudioBlock,
  type AudioStream,
  BLOCK_FRAMES,
  frameCount,
  silentBlock,
} from '../../dsp/audio-block.ts';
import type { ClipSource } from './clip-source.ts';
import { playedHits } from './pack-layout.ts';

const CHOKE_SECONDS = 0.006;

interface Voice {
  clip: AudioBlock;
  gain: number;
  start: number;
  /** Where the next hi-hat stroke starts to stop this one. */
  chokedAt: number;
}

/** Plays the pack's hits on its samples, given by cluster. */
export class Sampler {
  readonly #waiting: Voice[];
  readonly #chokeFrames: number;
  readonly #channels: number;
  #sounding: Voice[] = [];
  #position = 0;

  constructor(pack: DrumPack, clips: Map<number, AudioBlock>, source: ClipSource) {
    let nextHiHat = Infinity;
    this.#channels = source.channels;
    this.#chokeFrames = source.toFrames(CHOKE_SECONDS);
    this.#waiting = playedHits(pack)
      .reverse()
      .map(({ hit, cluster: { id, sample } }) => {
        const chokedAt = hit.label === 'hihat' ? nextHiHat : Infinity;
        if (hit.label === 'hihat') nextHiHat = source.toFrames(hit.time);
        const start = source.toFrames(hit.time - sample.lead_seconds);
        return { clip: clips.get(id)!, gain: sampleGain(sample, hit.velocity), start, chokedAt };
      })
      .sort((a, b) => b.start - a.start);
  }

  /** The next `frames` frames. */
  play(frames: number): AudioBlock {
    const block = silentBlock(this.#channels, frames);
    const [from, to] = [this.#position, this.#position + frames];
    while ((this.#waiting.at(-1)?.start ?? Infinity) < to) this.#sounding.push(this.#waiting.pop()!);
    this.#sounding = this.#sounding.filter(({ clip, gain, start, chokedAt }) => {
      const end = Math.min(start + frameCount(clip), chokedAt + this.#chokeFrames);
      for (const [channel, samples] of clip.entries()) {
        const target = block[channel]!;
        for (let at = Math.max(from, start), last = Math.min(to, end); at < last; at++) {
          const left = at > chokedAt ? 1 - (at - chokedAt) / this.#chokeFrames : 1;
          target[at - from]! += gain * left * samples[at - start]!;
        }
      }
      return end > to;
    });
    this.#position = to;
    return block;
  }
}

// eslint-disable-next-line @typescript-eslint/require-await -- The encoders take an asynchronous stream.
export async function* drumsAlone(sampler: Sampler, frames: number): AudioStream {
  for (let position = 0; position < frames; position += BLOCK_FRAMES)
    yield sampler.play(Math.min(BLOCK_FRAMES, frames - position));
}

/** The song with its drum stem taken out and the rebuild put in. `song` is at the stem's rate. */
export async function* drumsInSong(
  sampler: Sampler,
  song: AudioStream,
  stem: ClipSource,
  stemGain: number,
): AudioStream {
  let position = 0;
  for await (const block of song) {
    const frames = frameCount(block);
    const [played, original] = [sampler.play(frames), await stem.read(position, frames)];
    for (const [channel, samples] of block.entries()) {
      addScaled(samples, played[channel % stem.channels]!, 1 / stemGain);
      addScaled(samples, original[channel % stem.channels]!, -1 / stemGain);
    }
    position += frames;
    yield block;
  }
}
