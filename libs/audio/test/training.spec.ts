import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { ownStems } from '#domain';
import { sine, writeAudioFile } from '#testing/audio-fixtures';
import { settle } from '../src/training/design.ts';
import { Dice } from '../src/training/dice.ts';
import { manifestOf } from '../src/training/export-model.ts';
import { findSongs, trainModel } from '../src/training/index.ts';

const FRAMES = 16_000;
const TINY = { stems: ['hum'], sampleRate: 16_000, fftSize: 256, bins: 32, frames: 32, layers: 2, channels: 4 };

let root;
let runs = 0;
beforeAll(async () => (root = await mkdtemp(join(tmpdir(), 'stemhouse-training-'))));
afterAll(() => rm(root, { recursive: true, force: true }));

/** A hum under hiss. Its pitch leaps about, so that no fixed filter finds it. */
function song(index, { hum = 0.3, onOpen } = {}) {
  const open = async () => {
    onOpen?.(index);
    const dice = new Dice(index);
    const pitches = Array.from({ length: FRAMES / 400 }, () => dice.between(0.2, 2.8));
    const tone = new Float32Array(FRAMES).map((_, at) => hum * Math.sin(at * pitches[Math.floor(at / 400)]));
    return { channels: 1, frames: FRAMES, sources: Readable.from([[tone, tone.map(() => dice.bell(0.15))]]) };
  };
  return { name: `song${index}`, identity: `${index} ${hum}`, open };
}
const songs = (count, options) => Array.from({ length: count }, (_, index) => song(index, options));

async function train({ settings, stopAt, ...request } = {}) {
  const folder = request.folder ?? join(root, `run${runs++}`);
  const controller = new AbortController();
  const events = [];
  const result = await trainModel({
    ...{ songs: songs(3), label: { id: 'hum' }, folder, steps: 12, provider: 'cpu', threads: 1 },
    ...request,
    settings: { ...TINY, ...settings },
    signal: controller.signal,
    onEvent(event) {
      events.push(event);
      if (event.type === 'step' && event.step === stopAt) controller.abort();
    },
  });
  const ofType = (type) => events.filter((event) => event.type === type);
  const checkpoint = await readFile(join(folder, 'checkpoint.bin'));
  return { ...result, folder, ofType, weights: checkpoint.subarray(checkpoint.indexOf('\n')) };
}

describe.each([['unet'], ['dilated']])('the %s network', (network) => {
  test('learns, and keeps the weights that scored best', async () => {
    const { best, ofType, folder } = await train({
      songs: songs(9),
      holdOut: ['song8'],
      steps: 80,
      settings: { network, channels: 12, learningRate: network === 'unet' ? 0.03 : 0.01, checkEvery: 20 },
    });
    const checks = ofType('check');
    const scores = checks.map(({ heldOut }) => heldOut.sdr.hum);

    expect(checks.map(({ step }) => step)).toEqual([1, 20, 40, 60, 80]);
    expect(best.sdr.hum).toBe(Math.max(...scores));
    expect(best.sdr.hum).toBeGreaterThan(Math.max(7, scores[0] + 2));
    expect((await readdir(folder)).sort()).toEqual(['checkpoint.bin', 'hum.onnx', 'model.json']);
  });

  test('reaches the same weights for the same seed, also when stopped and resumed', async () => {
    const settings = { network, seed: 7, learningRate: 0.02 };
    const whole = await train({ settings });
    const stopped = await train({ settings, stopAt: 5 });
    const resumed = await train({ folder: stopped.folder, resume: true });
    const other = await train({ settings: { ...settings, seed: 8 } });

    expect([stopped.step, resumed.step]).toEqual([5, 12]);
    expect([resumed, other].map(({ weights }) => weights.equals(whole.weights))).toEqual([true, false]);
  });
});

test('held-out songs have no effect on the weights', async () => {
  const lossesWith = async (last) => {
    const { ofType } = await train({ songs: [...songs(2), last], holdOut: ['song2'] });
    expect(ofType('split')[0].heldOutSongs).toEqual(['song2']);
    return ofType('check').at(-1);
  };
  const [first, second] = [await lossesWith(song(2)), await lossesWith(song(2, { hum: 0.9 }))];
  expect(second.loss).toBe(first.loss);
  expect(second.heldOut.loss).not.toBe(first.heldOut.loss);
});

test('a tenth of many songs is held out whole, and a cache spares reading them again', async () => {
  const opened = [];
  const request = {
    songs: songs(20, { onOpen: (index) => opened.push(index) }),
    cacheFolder: join(root, 'cache'),
    steps: 1,
  };
  const [first, second] = [await train(request), await train(request)];
  expect(first.ofType('split')[0].heldOutSongs).toHaveLength(2);
  expect([opened.length, second.weights.equals(first.weights)]).toEqual([20, true]);
});

test('a run whose time is gone reads no more songs, and still leaves a model', async () => {
  const { step, ofType, folder } = await train({ steps: undefined, deadline: 0 });
  expect([step, await readdir(folder)]).toEqual([1, expect.arrayContaining(['model.json'])]);
  expect(ofType('warning')[0].message).toMatch(/only 1 of the 3 songs/);
});

test('an earlier run is neither overwritten nor resumed as something else', async () => {
  const { folder } = await train({ steps: 2 });
  await expect(train({ folder })).rejects.toThrow('holds an earlier run');
  await expect(train({ folder, resume: true, steps: 2 })).rejects.toThrow('has taken 2 steps already');
  await expect(train({ folder, resume: true, settings: { channels: 8 } })).rejects.toThrow('begun with channels 4');
  const bytes = await readFile(join(folder, 'checkpoint.bin'));
  await writeFile(join(folder, 'checkpoint.bin'), bytes.subarray(0, -4));
  await expect(train({ folder, resume: true })).rejects.toThrow('is damaged');
});

test.each([
  [{ resume: true }, 'nothing to resume'],
  [{ songs: songs(2, { hum: 0 }) }, 'hum is silent in every song'],
  [{ holdOut: ['encore'] }, 'no song encore'],
  [{ holdOut: ['song0', 'song1', 'song2'] }, 'none is left'],
  [{ settings: { stems: ['hum', 'hum'] } }, 'listed twice'],
  [{ settings: { bins: 30 } }, 'Check the layers'],
  [{ settings: { hop: 200 } }, 'Check the hop'],
  [{ label: { id: '../up' } }, 'cannot have this id'],
])('%j is refused', (request, message) => expect(train(request)).rejects.toThrow(message));

test.each([
  [['bass'], {}, ['bass', 'no_bass']],
  [['vocals'], {}, ['vocals', 'instrumental']],
  [['bass', 'drums'], {}, ['bass', 'drums', 'other']],
  [['bass', 'other'], {}, ['bass', 'other', 'remainder']],
  [['vocals', 'instrumental'], {}, ['vocals', 'instrumental']],
  [['kick', 'snare'], { input: 'drums' }, ['kick', 'snare', 'other_drums']],
])('a model of %j %j has a stem for all that it leaves', (stems, label, expected) => {
  expect(ownStems(manifestOf(settle({ stems }).design, { id: 'own', ...label }))).toEqual(expected);
});

describe('a folder of songs', () => {
  const tone = (hertz, seconds = 0.5, sampleRate = 16_000) => ({
    sampleRate,
    channels: [sine(hertz, seconds * sampleRate)],
  });
  const open = (found) => found.open(16_000, new AbortController().signal);
  let folder;

  beforeAll(async () => {
    folder = join(root, 'songs');
    const stereo = { sampleRate: 16_000, channels: [...tone(100).channels, ...tone(700).channels] };
    const files = { 'a/mixture': stereo, 'a/Lead Hum': tone(100), 'b/mixture': stereo, 'b/lead_hum': tone(100, 0.25) };
    for (const [name, audio] of Object.entries({ ...files, 'c/mixture': stereo, 'd/mixture': stereo })) {
      await writeAudioFile(join(folder, `${name}.wav`), audio);
    }
    await writeFile(join(folder, 'd/lead_hum.wav'), 'not audio');
  });

  test('gives each stem and the rest of the mix, and names what is wrong with a song', async () => {
    const warnings = [];
    const [good, short, damaged] = await findSongs(folder, ['lead_hum'], (message) => warnings.push(message));
    const [tracks] = await Array.fromAsync((await open(good)).sources);

    expect(tracks.map((samples) => samples.some((sample) => sample !== 0))).toEqual([true, true, false, true]);
    expect(warnings).toEqual([expect.stringMatching(/^c is left out: it has no lead_hum/)]);
    await expect(open(short)).rejects.toThrow('b/lead_hum.wav lasts 0.3 s, but the mixture 0.5 s.');
    await expect(open(damaged)).rejects.toThrow(/^d\/lead_hum.wav: /);
  });

  test('says which stems there are', async () => {
    await expect(findSongs(folder, ['bass'], () => undefined)).rejects.toThrow('There are: lead hum, lead_hum.');
  });
});
