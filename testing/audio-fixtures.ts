import { spawn } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { locateFfmpeg } from '#audio';
import { BUNDLED_FFMPEG } from './test-environment.ts';

// Inside Jest every look-up of a global is slow, and these are used once a sample.
const { abs, cos, exp, max, sin, PI } = Math;

export interface Audio {
  sampleRate: number;
  channels: Float32Array[];
}

interface SongOptions {
  seconds?: number;
  /** Wins over `seconds`. */
  frames?: number;
  sampleRate?: number;
  channels?: number;
  peak?: number;
}

interface FileOptions {
  /** Output options for ffmpeg, such as `['-c:a', 'pcm_s24le']`. By default the extension decides. */
  ffmpegArguments?: string[];
}

/** Builds differ in how they treat other formats, so those go to the engine's ffmpeg. WAV and FLAC take the quick one. */
async function ffmpegFor(args: string[]): Promise<string> {
  const files = args.filter((argument) => argument.startsWith('file:'));
  if (files.length > 0 && files.every((file) => /\.(wav|flac)$/.test(file))) return BUNDLED_FFMPEG;
  return (await locateFfmpeg({ allowLegacy: true })).path;
}

/** Runs ffmpeg and returns what it printed. */
export async function runFfmpeg(args: string[], input?: Uint8Array): Promise<{ stdout: Buffer; stderr: string }> {
  const child = spawn(await ffmpegFor(args), ['-hide_banner', '-nostdin', '-y', ...args]);
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr, code] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    new Promise((resolve) => child.on('close', resolve)),
  ]);
  if (code !== 0) throw new Error(`ffmpeg ${args.join(' ')} failed:\n${stderr}`);
  return { stdout, stderr };
}

export function sine(hertz: number, frames: number, sampleRate = 44_100, amplitude = 0.25): Float32Array {
  return new Float32Array(frames).map((_, frame) => amplitude * sin((2 * PI * hertz * frame) / sampleRate));
}

/** A bass note, a wavering tone and noise bursts. It is the same every time and starts on a sample that is not zero. */
export function syntheticSong(options: SongOptions = {}): Audio {
  const { seconds = 2, sampleRate = 44_100, channels = 2, peak = 0.5 } = options;
  const frames = options.frames ?? Math.round(seconds * sampleRate);
  let seed = 1;
  const noise = () => (seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1;
  const raw = Array.from({ length: channels }, (_, channel) =>
    new Float32Array(frames).map((_, frame) => {
      const time = frame / sampleRate;
      const bass = cos(2 * PI * 82.4 * time);
      const voice = sin(2 * PI * 440 * time + 4 * sin(2 * PI * 5 * time) + channel);
      return bass + 0.7 * voice + noise() * exp(-30 * (time % 0.5));
    }),
  );
  const gain = peak / peakLevel(raw);
  return { sampleRate, channels: raw.map((samples) => samples.map((sample) => sample * gain)) };
}

export async function writeAudioFile(path: string, audio: Audio, options: FileOptions = {}): Promise<string> {
  const count = audio.channels.length;
  const samples = new Float32Array(count * audio.channels[0]!.length);
  for (const [channel, source] of audio.channels.entries()) {
    for (let frame = 0; frame < source.length; frame++) samples[frame * count + channel] = source[frame]!;
  }
  await mkdir(dirname(path), { recursive: true });
  const input = ['-f', 'f32le', '-ar', String(audio.sampleRate), '-ac', String(count), '-i', 'pipe:0'];
  await runFfmpeg([...input, ...(options.ffmpegArguments ?? []), `file:${path}`], new Uint8Array(samples.buffer));
  return path;
}

/** Writes `syntheticSong` in the format that the extension names, and returns the path. */
export function writeSong(path: string, options: SongOptions & FileOptions = {}): Promise<string> {
  return writeAudioFile(path, syntheticSong(options), options);
}

/** Decodes the first audio stream with plain ffmpeg, sharing no code with the engine's reader. */
export async function decodeFile(path: string): Promise<Audio> {
  const output = ['-map', '0:a:0', '-map_metadata', '-1', '-c:a', 'pcm_f32be', '-f', 'au', 'pipe:1'];
  const { stdout } = await runFfmpeg(['-i', `file:${path}`, ...output]);
  const [dataStart, sampleRate, count] = [stdout.readUInt32BE(4), stdout.readUInt32BE(16), stdout.readUInt32BE(20)];
  const samples = new Float32Array(new Uint8Array(stdout.subarray(dataStart).swap32()).buffer);
  const channels = Array.from({ length: count }, (_, channel) => {
    const target = new Float32Array(samples.length / count);
    for (let frame = 0; frame < target.length; frame++) target[frame] = samples[frame * count + channel]!;
    return target;
  });
  return { sampleRate, channels };
}

export function peakLevel(channels: Float32Array[]): number {
  return max(...channels.map((samples) => samples.reduce((peak, sample) => max(peak, abs(sample)), 0)));
}

export function energy(channels: Float32Array[]): number {
  return channels.reduce((total, samples) => samples.reduce((sum, sample) => sum + sample * sample, total), 0);
}

/** The sum of equally long tracks, times `gain`. */
export function sumOf(tracks: Audio[], gain = 1): Float32Array[] {
  return tracks[0]!.channels.map((first, channel) =>
    first.map((_, frame) => gain * tracks.reduce((sum, track) => sum + track.channels[channel]![frame]!, 0)),
  );
}

/** 10 log10 of the reference's energy over the difference's: Infinity for an exact copy. Throws if the shapes differ. */
export function signalToErrorDb(reference: Float32Array[], estimate: Float32Array[]): number {
  const shape = (channels: Float32Array[]) => channels.map(({ length }) => length).join(' + ');
  if (shape(reference) !== shape(estimate))
    throw new Error(`Expected ${shape(reference)} samples, got ${shape(estimate)}.`);
  const error = energy(
    reference.map((samples, channel) => samples.map((sample, frame) => sample - estimate[channel]![frame]!)),
  );
  return error === 0 ? Infinity : 10 * Math.log10(energy(reference) / error);
}
