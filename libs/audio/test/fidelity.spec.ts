import { readdirSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { probeMedia } from '#audio';
import {
  decodeFile,
  energy,
  peakLevel,
  signalToErrorDb,
  sine,
  sumOf,
  syntheticSong,
  writeAudioFile,
  writeSong,
} from '#testing/audio-fixtures';
import { hasTestData, testDataPath } from '#testing/test-data';
import { TINY_SEGMENT_FRAMES, TINY_STEMS } from '#testing/tiny-model';
import { agreementDb } from '../src/diagnosis/diagnose.ts';
import { amplitudeAt, decodeInput, sumErrorDb, useWorkbench, withEachFfmpeg } from './workbench.ts';

const tones = (hertzList, frames, sampleRate, amplitude) =>
  sumOf(hertzList.map((hertz) => ({ channels: [sine(hertz, frames, sampleRate, amplitude)] })));

// Our own code decides these, so one ffmpeg is enough.
describe('stems', () => {
  const { path, separate } = useWorkbench();

  it.each([1, 4_410, 44_101, TINY_SEGMENT_FRAMES, TINY_SEGMENT_FRAMES + 1, 200_000])(
    'gives %i samples back in place, with no click at an edge or a join',
    async (frames) => {
      const input = await writeSong(path('song.wav'), { frames });
      const result = await separate(input);
      expect(await sumErrorDb(input, result)).toBe(Infinity);
      // The tiny model's drums are a plain share of the input, so any offset or click shows as a difference.
      const expected = sumOf([await decodeFile(input)], -TINY_STEMS.drumsShare);
      expect(peakLevel(sumOf([result.audio.drums, { channels: expected }]))).toBeLessThan(2 / 32_768);
    },
  );

  it('keeps what lies above 22 kHz at 96 kHz', async () => {
    const audio = { sampleRate: 96_000, channels: tones([1_000, 30_000], 96_000, 96_000) };
    const input = await writeAudioFile(path('hires.wav'), audio, { ffmpegArguments: ['-c:a', 'pcm_s24le'] });
    const result = await separate(input, { stems: 2, format: 'flac' });
    expect(await sumErrorDb(input, result)).toBe(Infinity);
    expect(amplitudeAt(30_000, result.audio.instrumental)).toBeCloseTo(0.25, 3);
  });

  it('sums bit for bit even when the input is barely above silence', async () => {
    const input = await writeSong(path('quiet.wav'), { peak: 0.001 });
    expect(await sumErrorDb(input, await separate(input, { format: 'flac' }))).toBe(Infinity);
  });

  it('turns all stems down together when one of a 0 dBFS master would clip', async () => {
    // A square wave's fundamental is louder than the wave. It comes late, so encoding has already begun.
    const square = sine(100, 200_000).map((sample, frame) => (frame < 150_000 ? sample : Math.sign(sample)));
    const input = await writeAudioFile(path('master.wav'), { sampleRate: 44_100, channels: [square] });
    const result = await separate(input, { stems: 2, format: 'flac' });
    const unscaled = await separate(input, { stems: 2, bit_depth: 32 });

    expect([result.gain < 1, unscaled.gain]).toEqual([true, 1]);
    expect(await sumErrorDb(input, result)).toBeGreaterThan(85);
    for (const stem of ['vocals', 'instrumental']) {
      expect(
        peakLevel(sumOf([result.audio[stem], { channels: sumOf([unscaled.audio[stem]], -result.gain) }])),
      ).toBeLessThan(1.1 / 32_768);
    }
  });

  it('lets doctor tell a device that agrees from one that does not', async () => {
    const input = await writeSong(path('song.wav'), { seconds: 1 });
    const reference = await separate(input);
    expect(await agreementDb(reference, await separate(input, { shifts: 2 }))).toBeGreaterThan(30);
    expect(await agreementDb(reference, { stems: reference.stems.toReversed() })).toBeLessThan(0);
  });

  it('gives every stem of digital silence, at full length', async () => {
    const channels = [new Float32Array(100_000), new Float32Array(100_000)];
    const input = await writeAudioFile(path('silence.wav'), { sampleRate: 48_000, channels });
    const { audio, gain } = await separate(input, { amplification_threshold: 0.5 });
    expect(gain).toBe(1);
    expect(Object.values(audio).map((stem) => [stem.channels[0].length, energy(stem.channels)])).toEqual(
      Array(4).fill([100_000, 0]),
    );
  });

  it('takes samples that are not finite as silence, and says so', async () => {
    const audio = syntheticSong({ seconds: 0.5 });
    audio.channels[0].set([NaN, Infinity], 500);
    const result = await separate(
      await writeAudioFile(path('glitch.wav'), audio, { ffmpegArguments: ['-c:a', 'pcm_f32le'] }),
      { stems: 2 },
    );
    audio.channels[0].set([0, 0], 500);
    expect(result.warnings).toEqual([expect.stringContaining('not finite')]);
    expect(signalToErrorDb(audio.channels, sumOf(Object.values(result.audio)))).toBeGreaterThan(120);
  });
});

withEachFfmpeg(() => {
  const { path, separate } = useWorkbench();
  const sampleFormatOf = async (file) => (await probeMedia(file, { maxDurationSeconds: 60 })).sampleFormat;

  it.each([8_000, 48_000, 192_000])('puts tones at %i Hz in the right stems, in phase', async (sampleRate) => {
    const frames = 2 * sampleRate + 1;
    const input = await writeAudioFile(path('tones.wav'), {
      sampleRate,
      channels: tones([100, 1_000], frames, sampleRate),
    });
    const result = await separate(input);
    expect(result).toMatchObject({ sampleRate, channels: 1, frames, gain: 1, warnings: [] });
    expect(await sumErrorDb(input, result)).toBe(Infinity);

    const middle = ([samples]) => [samples.subarray(sampleRate / 5, -sampleRate / 5)];
    for (const [stem, hertz] of [
      ['bass', 100],
      ['vocals', 1_000],
    ]) {
      const expected = tones([hertz], frames, sampleRate, 0.25 * (1 - TINY_STEMS.drumsShare));
      expect(signalToErrorDb(middle(expected), middle(result.audio[stem].channels))).toBeGreaterThan(65);
    }
  });

  it.each([
    [8_000, 'wav'],
    [192_000, 'flac'],
  ])('separates a single sample at %i Hz to %s', async (sampleRate, format) => {
    const input = await writeSong(path('sample.wav'), { frames: 1, sampleRate });
    expect(await sumErrorDb(input, await separate(input, { stems: 2, format }))).toBe(Infinity);
  });

  it.each([
    ['8-bit WAV', 'wav', 'pcm_u8', 's16'],
    ['24-bit WAV', 'wav', 'pcm_s24le', 's24'],
    ['32-bit WAV', 'wav', 'pcm_s32le', 's32'],
    ['float WAV', 'wav', 'pcm_f32le', 'f32'],
    ['AIFF', 'aiff', 'pcm_s16be', 's16'],
    ['24-bit ALAC', 'm4a', 'alac', 's24'],
    ['WMA', 'wma', 'wmav2', 's16'],
  ])('keeps the depth of %s and sums to it', async (_, extension, codec, sampleFormat) => {
    const input = await writeSong(path(`song.${extension}`), {
      frames: 22_051,
      channels: 1,
      ffmpegArguments: ['-c:a', codec],
    });
    const result = await separate(input, { stems: 2 });
    expect(await sampleFormatOf(result.stems[0].path)).toBe(sampleFormat);
    expect(await sumErrorDb(input, result)).toBeGreaterThan(codec === 'wmav2' ? 80 : 140);
  });

  it('gives a quiet lossy input 24 bits, because 16 would not sum to it', async () => {
    const input = await writeSong(path('whisper.mp3'), { seconds: 0.5, peak: 0.005 });
    const result = await separate(input, { stems: 2 });
    expect(await sampleFormatOf(result.stems[0].path)).toBe('s24');
    expect(await sumErrorDb(input, result)).toBeGreaterThan(80);
  });

  it.each(['wav', 'flac', 'ogg'])('mixes 5.1 %s down with its centre', async (format) => {
    const silence = new Float32Array(44_100);
    const channels = [sine(100, 44_100), silence, sine(1_000, 44_100), silence, silence, silence];
    const result = await separate(await writeAudioFile(path(`film.${format}`), { sampleRate: 44_100, channels }), {
      stems: 2,
    });
    expect(result).toMatchObject({ channels: 2, warnings: [expect.stringContaining('6 channels')] });
    for (const samples of result.audio.vocals.channels) {
      const expected = 0.25 * Math.SQRT1_2 * (1 - TINY_STEMS.drumsShare);
      expect(amplitudeAt(1_000, { sampleRate: 44_100, channels: [samples] })).toBeCloseTo(expected, 2);
    }
  });

  it('separates a truncated download as far as it goes', async () => {
    const input = await writeSong(path('song.flac'), { seconds: 4 });
    await writeFile(input, (await readFile(input)).subarray(0, 100_000));
    const result = await separate(input, { stems: 2 });
    expect(result.warnings).toEqual([expect.stringContaining('cut short')]);
    expect(await sumErrorDb(input, result)).toBe(Infinity);
  });

  (hasTestData ? describe : describe.skip)('files as people bring them', () => {
    const names = hasTestData ? readdirSync(testDataPath('formats')) : ['absent'];

    it.each(names.filter((name) => name !== 'video-no-audio.mp4'))('separates %s', async (name) => {
      const input = testDataPath('formats', name);
      const [result, original] = await Promise.all([separate(input, { stems: 2 }), decodeInput(input)]);
      const sum = sumOf(Object.values(result.audio), 1 / result.gain);
      expect(result.audio.vocals.sampleRate).toBe(original.sampleRate);
      expect(sum.map(({ length }) => length)).toEqual(original.channels.slice(0, 2).map(({ length }) => length));
      if (original.channels.length <= 2) expect(signalToErrorDb(original.channels, sum)).toBeGreaterThan(60);
    });

    it('refuses the video that has no audio', async () => {
      await expect(separate(testDataPath('formats', 'video-no-audio.mp4'))).rejects.toMatchObject({
        code: 'no_audio_stream',
      });
    });
  });
});
