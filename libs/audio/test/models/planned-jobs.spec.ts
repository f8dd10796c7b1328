import { appendFile, readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { installedModels } from '#audio';
import { planSeparation, separationOptionsSchema } from '#domain';
import { energy, signalToErrorDb, syntheticSong } from '#testing/audio-fixtures';
import { agreementDb, gainGraph, scaled, tones, useModelBench } from './model-bench.ts';

const bench = useModelBench();
const { install, save, separate } = bench;
const FRAMES = 90_001;
let song;

/** A model whose stems are fixed shares of the input. */
function installShares(id, shares, parameters = {}, more = {}) {
  const segment = { stft: 'inside', segment_frames: 20_000, ...parameters };
  const gains = Object.values(shares).map((share) => (Array.isArray(share) ? share : [share, share]));
  const fields = { id, architecture: 'demucs', parameters: segment, stems: Object.keys(shares), ...more };
  return install(fields, { main: gainGraph(segment.segment_frames, gains) });
}

function expectShare(actual, share, input = song, decibels = 100) {
  expect(agreementDb(scaled(input.channels, share), actual)).toBeGreaterThan(decibels);
}

beforeAll(async () => {
  song = await save(syntheticSong({ frames: FRAMES }).channels);
  await installShares('band', { drums: 0.1, bass: 0.2, other: 0.3, vocals: 0.4 });
  await installShares('voice', { vocals: [0.1, 0.7] }, { segment_frames: 33_333 });
  await installShares('backing', { instrumental: 0.75 }, { segment_frames: 9_000 });
});

describe('an ensemble', () => {
  it('weighs the models that give each stem, records them, and reports one rising progress', async () => {
    const progress = [];
    const ensemble = { models: ['backing', 'band', 'voice'], weights: [2, 1, 1] };
    const result = await separate(song, { ensemble }, { onProgress: (share) => progress.push(share) });
    expectShare(result.audio.vocals, [0.25, 0.4]);
    expectShare(result.audio.drums, 0.1);
    expect(result).toMatchObject({ model: 'backing+band+voice', models: ensemble.models, frames: FRAMES });
    expect([progress.at(-1), progress]).toEqual([1, progress.toSorted((a, b) => a - b)]);
  });

  it.each([
    [{ models: ['band', 'voice'], algorithm: 'max_fft' }, [0.4, 0.7]],
    [{ models: ['band', 'voice'], preset: 'instrumental_full' }, [0.1, 0.4]],
    [{ models: ['band', 'voice'], algorithm: 'ensemble_wav' }, [0.1, 0.4]],
  ])('of %j gives vocals of %j, and leaves no other file', async (ensemble, shares) => {
    const { audio, stems } = await separate(song, { stems: 2, ensemble });
    expectShare(audio.vocals, shares);
    expect((await readdir(dirname(stems[0].path))).sort()).toEqual(['instrumental.wav', 'vocals.wav']);
  });

  it('joins models of different rates on a mono file of a third', async () => {
    await installShares('narrow', { vocals: 0.2 }, { sample_rate: 16_000 });
    const input = await save(tones([[{ hertz: 500, amplitude: 0.3 }]], FRAMES, 48_000), 48_000);
    const result = await separate(input, { stems: 2, ensemble: { models: ['narrow', 'band'] } });
    expect(result).toMatchObject({ sampleRate: 48_000, channels: 1, frames: FRAMES });
    expectShare(result.audio.vocals, 0.3, input, 70);
  });

  it('fails as a whole if one model does, and the next job runs', async () => {
    await installShares('broken', { vocals: NaN }, { sample_rate: 32_000 });
    const outputDirectory = bench.path();
    const ensemble = { models: ['band', 'broken'], algorithm: 'ensemble_wav' };
    await expect(separate(song, { ensemble }, { outputDirectory })).rejects.toThrow('Model broken produced values');
    expect(await readdir(outputDirectory)).toEqual([]);
    const single = await save([Float32Array.of(0.5)]);
    const { audio } = await separate(single, {
      stems: 2,
      ensemble: { models: ['band', 'backing'], algorithm: 'min_fft' },
    });
    expect(audio.vocals[0][0]).toBeCloseTo(0.125, 5);
  });
});

describe('a chain', () => {
  const scores = [{ source: 'A test', sdr: { pedal: 99 } }];
  beforeAll(async () => {
    // What it says of the bells is never used: they are what the others leave.
    await installShares(
      'kit',
      { pedal: 0.5, sticks: [0.1, 0.3], bells: 9 },
      { segment_frames: 8_192 },
      { input: 'drums', scores },
    );
    await installShares('metals', { ride: 0.25 }, { segment_frames: 50_000 }, { input: 'bells', rest: 'crash' });
    await installShares('keys', { organ: 0.5 }, {}, { input: 'other' });
  });

  it('splits stems, their parts and the rest, and leaves the other stems as they were', async () => {
    const progress = [];
    const options = { model: 'band', split: ['bells', 'other', 'drums'] };
    const { audio, model } = await separate(song, options, { onProgress: (share) => progress.push(share) });
    const shares = {
      pedal: 0.05,
      sticks: [0.01, 0.03],
      ride: [0.01, 0.005],
      crash: [0.03, 0.015],
      bass: 0.2,
      organ: 0.15,
      no_organ: 0.15,
      vocals: 0.4,
    };
    expect([model, Object.keys(audio)]).toEqual(['band+kit+metals+keys', Object.keys(shares)]);
    for (const [stem, share] of Object.entries(shares)) expectShare(audio[stem], share);
    expect([progress.at(-1), progress]).toEqual([1, progress.toSorted((a, b) => a - b)]);
    const whole = await separate(song, { model: 'band' });
    expect(signalToErrorDb([...whole.audio.vocals, ...whole.audio.bass], [...audio.vocals, ...audio.bass])).toBe(
      Infinity,
    );
  });

  it('is not made for a named model, which hears the file itself', async () => {
    const { audio, model } = await separate(song, { model: 'kit' });
    expect(model).toBe('kit');
    expectShare(audio.pedal, 0.5);
    expectShare(audio.bells, [0.4, 0.2]);
  });

  it('runs a part at its own rate on a mono file, and on a file of one frame', async () => {
    await installShares('low', { sub: 0.5 }, { sample_rate: 16_000 }, { input: 'bass' });
    const input = await save(tones([[{ hertz: 500, amplitude: 0.3 }]], FRAMES, 48_000), 48_000);
    expectShare((await separate(input, { model: 'band', split: ['bass'] })).audio.sub, 0.1, input, 70);
    const { audio } = await separate(await save([Float32Array.of(0.5)]), { model: 'band', single_stem: 'pedal' });
    expect(audio.pedal[0][0]).toBeCloseTo(0.025, 5);
  });

  it('averages karaoke models that put out opposite stems', async () => {
    await installShares('lead', { lead_vocals: 0.2 }, {}, { input: 'vocals', rest: 'backing_vocals' });
    await installShares('choir', { backing_vocals: 0.6 }, {}, { input: 'vocals', rest: 'lead_vocals' });
    expectShare((await separate(song, { ensemble: { preset: 'karaoke' } })).audio.instrumental, 0.7);
  });

  it('fails as a whole if a later model does, and leaves no file', async () => {
    await installShares('shattered', { shard: NaN }, {}, { input: 'pedal' });
    const outputDirectory = bench.path();
    const failing = separate(song, { model: 'band', split: ['drums', 'pedal'] }, { outputDirectory });
    await expect(failing).rejects.toThrow('Model shattered produced values');
    expect(await readdir(outputDirectory)).toEqual([]);
  });
});

it('refuses parameters that leave nothing of a segment', async () => {
  const parameters = { fft_size: 8_192, bins: 2_048, frames: 8 };
  await install({ id: 'cramped', architecture: 'mdx', parameters, stems: ['guitar'] }, { main: 'unread' });
  await expect(separate(song, { single_stem: 'guitar' })).rejects.toThrow('too short for its FFT');
});

it('gives a description as a target and a residual', async () => {
  const { audio } = await separate(song, { model: 'band', description: 'remove bass and drums' });
  expectShare(audio.target, 0.7);
  expectShare(audio.residual, 0.3);
});

it('runs the models of a stored plan or none, whatever has been installed since', async () => {
  await installShares('priced', { piano: 0.5 });
  const options = { single_stem: 'piano' };
  const installed = await installedModels(bench.modelDirectory);
  const plan = JSON.parse(JSON.stringify(planSeparation(separationOptionsSchema.parse(options), installed)));

  await installShares('newer', { piano: 0.9 });
  expect((await separate(song, options)).model).toBe('newer');
  expectShare((await separate(song, options, { plan })).audio.piano, 0.5);
  await installShares('priced', { piano: 0.6 });
  await expect(separate(song, options, { plan })).rejects.toThrow('Model priced has been replaced');
  await rm(join(bench.modelDirectory, 'priced'), { recursive: true });
  await expect(separate(song, options, { plan })).rejects.toThrow('Model priced is no longer installed');
});

it('keeps the last two models warm, and verifies any other anew', async () => {
  await installShares('fragile', { vocals: 0.5 });
  const input = await save([Float32Array.of(0.5)]);
  const run = (model) => separate(input, { model, single_stem: 'vocals' });
  await run('fragile');
  await appendFile(join(bench.modelDirectory, 'fragile', 'fragile.onnx'), 'x');
  for (const model of ['band', 'fragile', 'band', 'voice']) await run(model);
  await expect(run('fragile')).rejects.toThrow('fragile.onnx of model fragile does not match its hash');
});

describe('RNNoise', () => {
  /** Syllables of a buzz with a gliding pitch and three formants. */
  function voice(frames, sampleRate) {
    const { sin, exp, max, PI } = Math;
    let phase = 0;
    return new Float32Array(frames).map((_, frame) => {
      const time = frame / sampleRate;
      const pitch = 130 + 25 * sin(2 * PI * 1.3 * time);
      phase += (2 * PI * pitch) / sampleRate;
      const formants = [550 + 200 * sin(2 * PI * 1.1 * time), 1_500 + 400 * sin(2 * PI * 0.7 * time), 2_600];
      let sample = 0;
      for (let partial = 1; partial <= 22; partial++) {
        const lift = formants.reduce((sum, hertz) => sum + exp(-(((partial * pitch - hertz) / 150) ** 2)), 0.4);
        sample += (lift * sin(partial * phase)) / partial;
      }
      return 0.2 * sample * max(0, sin(2 * PI * 2 * time)) ** 0.7;
    });
  }
  let clean;
  beforeAll(() => void (clean = voice(FRAMES, 44_100)));

  it('takes noise out of speech in one channel, and leaves clean speech in time and in phase in the other', async () => {
    let seed = 1;
    const level = Math.sqrt((3 * energy([clean])) / FRAMES);
    const noisy = clean.map((sample) => sample + level * ((seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1));
    const result = await separate(await save([noisy, clean]), { description: 'remove the background noise' });
    expect(result).toMatchObject({ model: 'rnnoise', frames: FRAMES });
    const [left, right] = result.audio.target.map((samples) => signalToErrorDb([clean], [samples]));
    expect(left - signalToErrorDb([clean], [noisy])).toBeGreaterThan(7);
    // With the high-pass's phase left in, it would be 16 dB.
    expect(right).toBeGreaterThan(25);
  });

  it('recovers from a burst far over full scale', async () => {
    const { audio } = await separate(await save([clean.slice(0, 30_000).fill(1e9, 1_000, 3_000)], 48_000), {
      single_stem: 'speech',
    });
    expect(audio.speech[0].every(Number.isFinite)).toBe(true);
  });

  it.each([1, 480, 30_720, 32_769])('gives back %i frames', async (frames) => {
    const result = await separate(await save([clean.slice(2_000, 2_000 + frames)], 48_000), { single_stem: 'speech' });
    expect(result.audio.speech[0]).toHaveLength(frames);
  });
});
