// Sample arithmetic for auditioning. Nothing here needs a browser.
import { CUT_LEAD_SECONDS, cutFadeSeconds, type DrumSample, type PackHit, sampleGain } from '#domain';

export type Channels = Float32Array<ArrayBuffer>[];
export type SampleFormat = 's16' | 's24' | 's32' | 'f32';
export type Cut = Pick<DrumSample, 'start_seconds' | 'length_seconds' | 'lead_seconds'>;

export const SAMPLE_BYTES: Record<SampleFormat, number> = { s16: 2, s24: 3, s32: 4, f32: 4 };

const READERS: Record<SampleFormat, (bytes: DataView, at: number) => number> = {
  s16: (bytes, at) => bytes.getInt16(at, true) / 2 ** 15,
  s24: (bytes, at) => (bytes.getInt8(at + 2) * 2 ** 16 + bytes.getUint16(at, true)) / 2 ** 23,
  s32: (bytes, at) => bytes.getInt32(at, true) / 2 ** 31,
  f32: (bytes, at) => bytes.getFloat32(at, true),
};

export const silence = (channels: number, frames: number): Channels =>
  Array.from({ length: channels }, () => new Float32Array(frames));

export function decodePcm(buffer: ArrayBuffer, format: SampleFormat, channels: number): Channels {
  const [bytes, size, read] = [new DataView(buffer), SAMPLE_BYTES[format], READERS[format]];
  return silence(channels, Math.floor(buffer.byteLength / size / channels)).map((samples, channel) =>
    samples.map((_, frame) => read(bytes, (frame * channels + channel) * size)),
  );
}

/** Adds `source` to `target`, starting at a frame of the target that may lie before it or beyond it. */
export function mixInto(target: Channels, source: Channels, atFrame: number, gain = 1): void {
  target.forEach((sum, channel) => {
    const samples = source[channel] ?? source[0] ?? [];
    const end = Math.min(sum.length, atFrame + samples.length);
    for (let frame = Math.max(0, atFrame); frame < end; frame++) {
      sum[frame] = (sum[frame] ?? 0) + gain * (samples[frame - atFrame] ?? 0);
    }
  });
}

/** Fades a stretch of the stem in and out as its exported file is. */
export function fadeCut(audio: Channels, sampleRate: number): Channels {
  return audio.map((samples) => {
    const rise = Math.round(CUT_LEAD_SECONDS * sampleRate);
    const fall = Math.ceil(cutFadeSeconds(samples.length / sampleRate) * sampleRate);
    const fadeOut = (framesLeft: number): number => Math.sin((Math.PI / 2) * Math.min(1, framesLeft / fall)) ** 2;
    return samples.map((sample, frame) => sample * Math.min(1, frame / rise) * fadeOut(samples.length - 1 - frame));
  });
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

export interface Voice {
  sample: DrumSample;
  audio: Channels;
}

const CHOKE_SECONDS = 0.006;

/** A hi-hat stroke stops the one before it. */
function choke(audio: Channels, atFrame: number, sampleRate: number): Channels {
  if (atFrame >= (audio[0]?.length ?? 0)) return audio;
  const frames = Math.round(CHOKE_SECONDS * sampleRate);
  return audio.map((samples) =>
    samples
      .subarray(0, Math.max(0, atFrame + frames))
      .map((sample, frame) => sample * Math.min(1, 1 - (frame - atFrame) / frames)),
  );
}

/** Adds to a block what the kit's samples play in it, with the tails of earlier hits. */
export function playKitInto(
  block: Channels,
  { startFrame, sampleRate, gain }: { startFrame: number; sampleRate: number; gain: number },
  hits: readonly PackHit[],
  voices: ReadonlyMap<number, Voice>,
): void {
  const reach = Math.max(
    0,
    ...[...voices.values()].map(({ sample }) => sample.length_seconds + Math.abs(sample.lead_seconds)),
  );
  const [from, to] = [startFrame / sampleRate, (startFrame + (block[0]?.length ?? 0)) / sampleRate];
  let nextHiHatFrame = Infinity;
  for (const hit of hits.slice(firstHitFrom(hits, from - reach), firstHitFrom(hits, to + reach)).reverse()) {
    const voice = voices.get(hit.cluster);
    if (!voice || hit.suppressed) continue;
    const atFrame = Math.round((hit.time - voice.sample.lead_seconds) * sampleRate);
    const audio = hit.label === 'hihat' ? choke(voice.audio, nextHiHatFrame - atFrame, sampleRate) : voice.audio;
    if (hit.label === 'hihat') nextHiHatFrame = Math.round(hit.time * sampleRate);
    mixInto(block, audio, atFrame - startFrame, gain * sampleGain(voice.sample, hit.velocity));
  }
}

/** The frame after which the level rises most, or undefined if it nowhere rises by 3 dB. */
export function steepestRise(audio: Channels, windowFrames: number): number | undefined {
  const frames = audio[0]?.length ?? 0;
  const energyBefore = new Float64Array(frames + 1);
  for (let frame = 0; frame < frames; frame++) {
    energyBefore[frame + 1] = audio.reduce(
      (sum, samples) => sum + (samples[frame] ?? 0) ** 2,
      energyBefore[frame] ?? 0,
    );
  }
  // Keeps a stir in near silence from counting as an infinite rise.
  const floor = ((energyBefore[frames] ?? 0) * windowFrames * 0.01) / frames + 1e-12;
  const energyFrom = (frame: number): number => (energyBefore[frame + windowFrames] ?? 0) - (energyBefore[frame] ?? 0);
  let best: { frame?: number; ratio: number } = { ratio: 2 };
  for (let frame = windowFrames; frame + windowFrames <= frames; frame++) {
    const ratio = energyFrom(frame) / (energyFrom(frame - windowFrames) + floor);
    if (ratio > best.ratio) best = { frame, ratio };
  }
  return best.frame;
}
