import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { evaluate, planSeparation, separationOptionsSchema } from '#audio';
import { decodeFile, energy, peakLevel, signalToErrorDb, writeAudioFile, writeSong } from '#testing/audio-fixtures';
import { hasTestData, testDataPath } from '#testing/test-data';
import { cachedGraph } from '../src/graph/graph-cache.ts';
import { chooseTarget } from '../src/graph/graph-target.ts';
import { hiss, loneClick, meanOf, withGains, withOffset } from './faulty-tracks.ts';
import { bundledHtdemucs, sumErrorDb, useWorkbench } from './workbench.ts';

const model = bundledHtdemucs();
const { manifest } = model;

describe('HTDemucs', () => {
  const { path, separate, separator } = useWorkbench({ realModel: true });

  it('names the remedy when the cache cannot be written', async () => {
    const notAFolder = path();
    await writeFile(notAFolder, '');
    await expect(
      cachedGraph(model, manifest.files[0], chooseTarget('cpu', 'balanced'), {
        provider: 'cpu',
        cacheDirectory: notAFolder,
      }),
    ).rejects.toMatchObject({
      code: 'model_unavailable',
      message: expect.stringContaining('STEMHOUSE_CACHE_DIR'),
    });
  });

  it('gives a single sample back exactly', async () => {
    // So quiet that no answer within the estimates' limit can clip, which would bring in a gain.
    const input = await writeSong(path('song.wav'), { frames: 1, peak: 0.125 });
    const result = await separate(input);
    expect(result).toMatchObject({ model: 'htdemucs', frames: 1 });
    expect(await sumErrorDb(input, result)).toBe(Infinity);
  });

  it('answers a lone click in digital silence with nothing louder', async () => {
    const audio = { sampleRate: 44_100, channels: loneClick(200_000) };
    const input = await writeAudioFile(path('click.wav'), audio, { ffmpegArguments: ['-c:a', 'pcm_f32le'] });
    const result = await separate(input);
    for (const { channels } of Object.values(result.audio)) expect(peakLevel(channels)).toBeLessThan(0.75);
    expect(await sumErrorDb(input, result)).toBeGreaterThan(120);
  });

  (hasTestData ? describe : describe.skip)('on real music', () => {
    async function excerpt(song, stem) {
      const { channels } = await decodeFile(testDataPath('multitrack', song, `${stem}.flac`));
      return channels.map((samples) => samples.subarray(100_000, 400_000));
    }
    const save = (channels) => writeAudioFile(path('clip.wav'), { sampleRate: 44_100, channels });

    it('gives a nearly silent, full-length vocal stem for a song with no singer', async () => {
      const mixture = await excerpt('zeppelin', 'mixture');
      const { vocals } = (await separate(await save(mixture), { stems: 2 })).audio;
      expect(vocals.channels.map(({ length }) => length)).toEqual([300_000, 300_000]);
      expect(energy(vocals.channels) / energy(mixture)).toBeLessThan(1e-3);
    });

    it('finds a voice that is only in the centre of 5.1', async () => {
      const [[voice], band] = await Promise.all([excerpt('reggae', 'vocals'), excerpt('reggae', 'drums')]);
      const silence = new Float32Array(voice.length);
      const { audio } = await separate(await save([...band, voice, silence, silence, silence]), { stems: 2 });
      const expected = voice.map((sample) => sample * Math.SQRT1_2);
      expect(signalToErrorDb([expected, expected], audio.vocals.channels)).toBeGreaterThan(12);
    });

    describe('through a bad cable', () => {
      const stems = ['drums', 'bass', 'vocals'];
      const clean = {};
      const truth = {};
      const scoresOf = ({ audio }, gains) =>
        stems.map((stem) => signalToErrorDb(withGains(truth[stem], gains), audio[stem].channels));
      beforeAll(async () => {
        for (const name of ['mixture', ...stems]) truth[name] = withGains(await excerpt('rock', name), [0.5, 0.5]);
        clean.stereo = scoresOf(await separate(await save(truth.mixture)), [1, 1]);
        const { audio } = await separate(await save([truth.mixture[0]]));
        clean.left = stems.map((stem) => signalToErrorDb([truth[stem][0]], audio[stem].channels));
      });
      const noise = hiss(300_000, 0.001);

      it.each([
        ['the right side reversed', [1, -1], () => 0, 'stereo'],
        [
          'the left side reversed, and an offset that drifts',
          [-1, 1],
          (side, frame) => 0.1 + (side * frame) / 3e6,
          'stereo',
        ],
        ['the left side only, over an offset and noise', [1, 0], (side, frame) => 0.1 + side * noise[frame], 'left'],
      ])('scores within 0.5 dB of the clean file with %s', async (_, gains, offsetAt, like) => {
        const input = await save(withOffset(withGains(truth.mixture, gains), offsetAt));
        const result = await separate(input);
        for (const [index, score] of scoresOf(result, gains).entries()) {
          expect(score).toBeGreaterThan(Math.max(5, clean[like][index] - 0.5));
          const [left, right] = result.audio[stems[index]].channels;
          expect([Math.abs(meanOf(left)) < 0.001, energy([right]) === 0]).toEqual([true, gains[1] === 0]);
        }
        expect(await sumErrorDb(input, result)).toBe(Infinity);
      });
    });

    describe('evaluated', () => {
      const stems = ['drums', 'bass', 'vocals'];
      let directory;
      beforeAll(async () => {
        directory = path('reggae');
        for (const name of ['mixture', ...stems]) {
          const channels = await excerpt('reggae', name);
          await writeAudioFile(join(directory, `${name}.wav`), { sampleRate: 44_100, channels });
        }
      });

      it.each(['balanced', 'best', 'fast'])('finds each instrument at %s quality', async (quality) => {
        const options = separationOptionsSchema.parse({ quality });
        const plan = planSeparation(options, [manifest]);
        const { tracks } = await evaluate({ directory, separator: separator(), options, plan });
        for (const stem of stems) expect(tracks[0].sdr[stem]).toBeGreaterThan(13);
      });
    });
  });
});
