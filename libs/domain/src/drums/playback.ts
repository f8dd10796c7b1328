// How a kit sounds. The exported files and the browser both go through this, so that they cannot differ.
import type { DrumSample, PackHit } from './pack.ts';

type Channels = readonly Float32Array[];

/** A cut starts this long before its transient, and fades in over that time. */
export const CUT_LEAD_SECONDS = 0.001;
const FADE_OUT = { share: 0.3, maxSeconds: 0.25 };
/** A hi-hat stroke stops the one before it within this time. */
const CHOKE_SECONDS = 0.006;

export interface KitVoice {
  sample: DrumSample;
  audio: Channels;
}

/** The gain at which a sample stands in for a hit. It is the velocity curve of General MIDI and SFZ. */
export function sampleGain(sample: DrumSample, velocity: number): number {
  return (velocity / sample.velocity) ** 2;
}

/** Fades a cut in over its lead and out along half a cosine, in place, so that it starts and ends at zero. */
export function fadeEnds<Clip extends Channels>(clip: Clip, sampleRate: number): Clip {
  for (const samples of clip) {
    const frames = samples.length;
    const rising = Math.round(CUT_LEAD_SECONDS * sampleRate);
    const falling = Math.ceil(Math.min(FADE_OUT.share * frames, FADE_OUT.maxSeconds * sampleRate));
    for (let at = 0; at < Math.min(rising, frames); at++) samples[at] = ((samples[at] ?? 0) * at) / rising;
    for (let at = frames - falling; at < frames; at++) {
      samples[at] = (samples[at] ?? 0) * Math.sin((Math.PI * (frames - 1 - at)) / (2 * falling)) ** 2;
    }
  }
  return clip;
}

/** The index of the first hit at or after a time. */
export function firstHitFrom(hits: readonly { time: number }[], seconds: number): number {
  let [low, high] = [0, hits.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((hits[middle]?.time ?? 0) < seconds) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Frames count from the start of the block, and may lie outside it. */
interface Stroke {
  gain: number;
  start: number;
  chokedAt: number;
  chokeFrames: number;
}

function addStroke(target: Float32Array, samples: Float32Array, { gain, start, chokedAt, chokeFrames }: Stroke): void {
  const end = Math.min(target.length, start + samples.length, chokedAt + chokeFrames);
  for (let at = Math.max(0, start); at < end; at++) {
    const left = at > chokedAt ? 1 - (at - chokedAt) / chokeFrames : 1;
    target[at] = (target[at] ?? 0) + gain * left * (samples[at - start] ?? 0);
  }
}

/** Adds to a block what the samples play in it, with the tails of earlier hits. `voices` are by cluster. */
export function playKitInto(
  block: Channels,
  { startFrame, sampleRate, gain }: { startFrame: number; sampleRate: number; gain: number },
  hits: readonly PackHit[],
  voices: ReadonlyMap<number, KitVoice>,
): void {
  const reach = Math.max(
    0,
    ...[...voices.values()].map(({ sample }) => sample.length_seconds + Math.abs(sample.lead_seconds)),
  );
  const [from, to] = [startFrame / sampleRate, (startFrame + (block[0]?.length ?? 0)) / sampleRate];
  const frameAt = (seconds: number): number => Math.round(seconds * sampleRate) - startFrame;
  let nextHiHat = Infinity;
  for (const hit of hits.slice(firstHitFrom(hits, from - reach), firstHitFrom(hits, to + reach)).reverse()) {
    const voice = voices.get(hit.cluster);
    if (!voice || hit.suppressed) continue;
    const stroke = {
      gain: gain * sampleGain(voice.sample, hit.velocity),
      start: frameAt(hit.time - voice.sample.lead_seconds),
      chokedAt: hit.label === 'hihat' ? nextHiHat : Infinity,
      chokeFrames: Math.round(CHOKE_SECONDS * sampleRate),
    };
    if (hit.label === 'hihat') nextHiHat = frameAt(hit.time);
    for (const [channel, target] of block.entries()) {
      const samples = voice.audio[channel] ?? voice.audio[0];
      if (samples) addStroke(target, samples, stroke);
    }
  }
}
