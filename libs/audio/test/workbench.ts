import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { locateFfmpeg, separationOptionsSchema, Separator } from '#audio';
import { decodeFile, signalToErrorDb, sumOf } from '#testing/audio-fixtures';
import { BUNDLED_FFMPEG, GRAPH_CACHE } from '#testing/test-environment';
import { writeTinyModel } from '#testing/tiny-model';
import { bundledModels } from '../src/models/installed-models.ts';

export const bundledHtdemucs = () => bundledModels().find(({ manifest }) => manifest.id === 'htdemucs');

/** Runs a suite on the machine's ffmpeg and again on the 2018 build that a fresh machine falls back to. */
export function withEachFfmpeg(suite) {
  describe.each([
    ['the usual', ''],
    ['the bundled', BUNDLED_FFMPEG],
  ])('with %s ffmpeg', (_, path) => {
    const before = process.env.FFMPEG_PATH ?? '';
    beforeAll(() => void (process.env.FFMPEG_PATH = path));
    afterAll(() => void (process.env.FFMPEG_PATH = before));
    suite();
  });
}

/** Returns a function that gives a fresh path ending in a name. All of them are removed after the suite. */
export function useScratchPaths() {
  let folder;
  beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), 'stemhouse-test-'))));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name = 'out') => join(mkdtempSync(join(folder, 'case-')), name);
}

/** A separator for a suite, on the tiny model unless `realModel` is set. */
export function useWorkbench({ realModel = false } = {}) {
  const path = useScratchPaths();
  let separator;
  beforeAll(async () => {
    const modelDirectory = realModel ? dirname(path()) : await writeTinyModel(path());
    separator = new Separator({ provider: 'cpu', modelDirectory, cacheDirectory: GRAPH_CACHE });
  });
  afterAll(() => separator.close());

  /** The result, with `audio` holding each decoded stem by name. */
  async function separate(inputPath, options = {}, request = {}) {
    const parsed = separationOptionsSchema.parse(options);
    const result = await separator.separate({ inputPath, outputDirectory: path(), options: parsed, ...request });
    const decoded = await Promise.all(result.stems.map(async (stem) => [stem.name, await decodeFile(stem.path)]));
    return { ...result, audio: Object.fromEntries(decoded) };
  }
  return { separator: () => separator, path, separate };
}

/** What later versions cut from the start and the end of these inputs, and the 2018 build does not. */
const LEGACY_EDGES = [
  [/song\.wma$/, 4_096, -2_048],
  [/mp3-cover-art\.mp3$/, 1_152, 0],
  [/formats\/vorbis\.ogg$/, 0, 208],
];

/** An input as a current ffmpeg decodes it, whichever one is in use. */
export async function decodeInput(path) {
  const audio = await decodeFile(path);
  const [, start, end] = LEGACY_EDGES.find(([name]) => name.test(path)) ?? [];
  if (start === undefined || !(await locateFfmpeg({ allowLegacy: true })).legacy) return audio;
  const cut = (samples) => new Float32Array(samples.length - start - end).map((_, at) => samples[start + at] ?? 0);
  return { ...audio, channels: audio.channels.map(cut) };
}

/** How exactly the stems, with their gain undone, rebuild the input. Throws if their length or channels differ. */
export async function sumErrorDb(inputPath, { audio, gain }) {
  return signalToErrorDb((await decodeInput(inputPath)).channels, sumOf(Object.values(audio), 1 / gain));
}

/** A tone's amplitude in the first channel. */
export function amplitudeAt(hertz, { channels: [samples], sampleRate }) {
  const step = (2 * Math.PI * hertz) / sampleRate;
  const part = (wave) => samples.reduce((sum, sample, frame) => sum + sample * wave(step * frame), 0);
  return (2 * Math.hypot(part(Math.sin), part(Math.cos))) / samples.length;
}
