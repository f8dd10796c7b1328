// Sample arithmetic for auditioning. Nothing here needs a browser.

export type Channels = Float32Array<ArrayBuffer>[];
export type SampleFormat = 's16' | 's24' | 's32' | 'f32';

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
