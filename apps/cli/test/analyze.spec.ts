import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeAudioFile } from '#testing/audio-fixtures';
import { tune } from '#testing/synthetic-music';
import { hasTestData, repositoryRoot, testDataPath } from '#testing/test-data';
import { writeTinyModel } from '#testing/tiny-model';
import { tempoClips } from '../../../bench/analysis/labelled-clips.ts';
import { METRICAL_FACTORS, tempoMatches } from '../../../bench/analysis/scores.ts';

let cwd;

beforeAll(async () => {
  cwd = await mkdtemp(join(tmpdir(), 'stemhouse-cli-'));
  const sampleRate = 16_000;
  const song = tune({ bpm: 120, key: 'C# minor', seconds: 8, sampleRate });
  await writeAudioFile(join(cwd, 'album/1 song.flac'), { sampleRate, channels: [song, song] });
  await writeAudioFile(join(cwd, 'album/2 silence.wav'), { sampleRate, channels: [new Float32Array(sampleRate)] });
  await writeFile(join(cwd, 'album/notes.txt'), 'Not audio.');
});
afterAll(() => rm(cwd, { recursive: true, force: true }));

function stemhouse(...args) {
  return new Promise((resolve) => {
    const command = [join(repositoryRoot, 'bin/stemhouse.js'), ...args];
    execFile(
      process.execPath,
      command,
      { cwd, env: { ...process.env, STEMHOUSE_CACHE_DIR: join(cwd, 'cache') } },
      (error, stdout) => {
        const lines = stdout.trim().split('\n');
        resolve({
          code: error?.code ?? 0,
          lines: args.includes('--json') ? lines.map((line) => JSON.parse(line)) : lines,
        });
      },
    );
  });
}

const analyze = (...args) => stemhouse('analyze', ...args);

it('prints a line for each audio file in a folder', async () => {
  expect(await analyze('album')).toEqual({
    code: 0,
    lines: ['album/1 song.flac: 120 BPM, C# minor', 'album/2 silence.wav: no tempo, no key'],
  });
});

it('goes on after a bad input and exits with 1', async () => {
  expect(await analyze('--json', 'missing.wav', 'album/notes.txt', 'album')).toEqual({
    code: 1,
    lines: [
      { input: 'missing.wav', error: { code: 'not_found', message: expect.any(String) } },
      { input: 'album/notes.txt', error: { code: 'unsupported_media', message: expect.any(String) } },
      { input: 'album/1 song.flac', bpm: 120, key: 'C# minor', duration_seconds: 8, warnings: [] },
      { input: 'album/2 silence.wav', bpm: null, key: null, duration_seconds: 1, warnings: [] },
    ],
  });
});

it('agrees with `separate`', async () => {
  const model = await writeTinyModel(join(cwd, 'model'));
  expect((await stemhouse('separate', 'album', '--out', 'stems', '--model-dir', model, '--json')).lines).toMatchObject([
    { bpm: 120, key: 'C# minor' },
    { bpm: null, key: null },
  ]);
});

it('exits with 2 without a path', async () => {
  expect((await analyze()).code).toBe(2);
});

(hasTestData ? it : it.skip)('finds the beat of real clips, and no key in real drums', async () => {
  const clips = tempoClips();
  const { lines } = await analyze('--json', ...clips.map(({ path }) => path), testDataPath('drums/hendrix.wav'));
  const matches = clips.filter(({ bpm }, index) => tempoMatches(lines[index].bpm, bpm, METRICAL_FACTORS));
  expect(matches.length).toBeGreaterThanOrEqual(5);
  expect(lines.at(-1)).toMatchObject({ bpm: expect.closeTo(110, 0), key: null });
});
