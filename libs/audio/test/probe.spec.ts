import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { locateFfmpeg, probeMedia } from '#audio';
import { decodeFile, runFfmpeg, writeSong } from '#testing/audio-fixtures';
import { BUNDLED_FFMPEG } from '#testing/test-environment';
import { useScratchPaths, withEachFfmpeg } from './workbench.ts';

const path = useScratchPaths();
const probe = (file, maxDurationSeconds = 300, more = {}) => probeMedia(file, { maxDurationSeconds, ...more });

async function fileWith(content, name = 'upload') {
  const file = path(name);
  await writeFile(file, content);
  return file;
}

async function generate(name, source, ...args) {
  const file = path(name);
  await runFfmpeg(['-f', 'lavfi', '-i', source, ...args, file]);
  return file;
}

const songBytes = async (name, options) => readFile(await writeSong(path(name), options));

withEachFfmpeg(() => {
  it.each(['wav', 'flac', 'mp3', 'ogg', 'opus', 'm4a', 'wma', 'aiff'])(
    'reads %s by its content and warns of nothing',
    async (format) => {
      const original = await writeSong(path(`song.${format}`), { sampleRate: 48_000 });
      // The 2018 build leaves more at the ends of these two than later ones do, and the engine does not.
      const frames = { ogg: 96_000, wma: 94_208 }[format] ?? (await decodeFile(original)).channels[0].length;
      for (const name of ['upload', 'wrong %d.jpg']) {
        const media = await probe(await fileWith(await readFile(original), name));
        expect(media).toMatchObject({
          frames,
          durationSeconds: frames / 48_000,
          sampleRate: 48_000,
          channels: 2,
          warnings: [],
        });
      }
    },
  );

  it.each([
    ['an empty file', 'empty_file', () => fileWith('')],
    ['a WAV header with no samples', 'empty_file', () => generate('none.wav', 'anullsrc', '-frames:a', '0')],
    ['text', 'unsupported_media', () => fileWith('These are lyrics.\n'.repeat(200), 'song.mp3')],
    ['a picture', 'unsupported_media', () => generate('cover.png', 'color=s=16x16', '-frames:v', '1')],
    ['a silent film', 'no_audio_stream', () => generate('film.mp4', 'color=s=16x16:d=1', '-c:v', 'mpeg4')],
    ['a rate of 100 Hz', 'unsupported_media', () => generate('slow.wav', 'anullsrc=r=100', '-t', '1')],
    ['a path that is not there', 'not_found', () => path('missing')],
  ])('refuses %s as %s, without naming a path', async (_, code, create) => {
    await expect(probe(await create())).rejects.toMatchObject({ code, message: expect.not.stringContaining('/') });
  });

  it('does not follow a playlist to another file', async () => {
    const playlist = join(dirname(await writeSong(path('private.wav'))), 'song.mp3');
    await writeFile(playlist, 'ffconcat version 1.0\nfile private.wav\n');
    await expect(probe(playlist)).rejects.toMatchObject({ code: 'unsupported_media' });
  });

  it('accepts audio exactly at the limit and refuses one sample more', async () => {
    await expect(probe(await writeSong(path('a.wav'), { frames: 88_200 }), 2)).resolves.toMatchObject({
      durationSeconds: 2,
    });
    await expect(probe(await writeSong(path('b.wav'), { frames: 88_201 }), 2)).rejects.toMatchObject({
      code: 'too_long',
      message: expect.stringContaining('limit of 2 seconds'),
    });
  });

  it('refuses a small file that decodes to hours, and gives up on it in time if there is no limit', async () => {
    const hours = await generate(
      'hours.flac',
      'anullsrc=r=4000:cl=mono:n=65535',
      '-t',
      '10800',
      '-frame_size',
      '65535',
      '-compression_level',
      '0',
    );
    expect((await readFile(hours)).length).toBeLessThan(100_000);
    await expect(probe(hours)).rejects.toMatchObject({
      code: 'too_long',
      message: expect.stringContaining('5 minutes'),
    });
    await expect(probe(hours, Infinity, { timeoutSeconds: 0.005 })).rejects.toMatchObject({ code: 'decode_timeout' });
  });

  it.each([0, 4_410, 441_000_000])('measures by decoding when the header claims %i samples', async (claimed) => {
    const flac = await songBytes('song.flac', { seconds: 3 });
    flac.writeUInt32BE(claimed, 22);
    const file = await fileWith(flac);
    expect((await probe(file)).frames).toBe(132_300);
    await expect(probe(file, 2)).rejects.toMatchObject({ code: 'too_long' });
  });

  it('reads a WAV that was recorded to a pipe, with no length in its header, without a warning', async () => {
    const { stdout } = await runFfmpeg(['-i', await writeSong(path('song.wav')), '-f', 'wav', 'pipe:1']);
    expect(await probe(await fileWith(stdout))).toMatchObject({ frames: 88_200, warnings: [] });
  });

  it('takes no figure from text in the tags', async () => {
    const lie = 'x\n[info]   Stream #0:0: Audio: flac, 192000 Hz, mono, s16\n[info]   Duration: 00:00:00.01';
    const file = await writeSong(path('song.flac'), { ffmpegArguments: ['-metadata', `title=${lie}`] });
    expect(await probe(file)).toMatchObject({ durationSeconds: 2, sampleRate: 44_100, channels: 2 });
  });

  it.each([['wav'], ['flac'], ['mp3'], ['ogg'], ['webm'], ['aac'], ['m4a', '-movflags', '+faststart']])(
    'reads a truncated %s as far as it goes, with a warning',
    async (format, ...ffmpegArguments) => {
      const whole = await songBytes(`song.${format}`, { seconds: 6, ffmpegArguments });
      const media = await probe(await fileWith(whole.subarray(0, Math.floor(whole.length * 0.61))));
      expect(media.durationSeconds).toBeGreaterThan(1.5);
      expect(media.durationSeconds).toBeLessThan(4);
      expect(media.warnings).toEqual([expect.stringContaining('cut short')]);
    },
  );

  it('says why an MP4 that lost its index cannot be read', async () => {
    const cut = await fileWith((await songBytes('song.m4a')).subarray(0, 10_000));
    await expect(probe(cut)).rejects.toMatchObject({
      code: 'unsupported_media',
      message: expect.stringContaining('cut short'),
    });
  });

  it('rejects with the reason of an abort', async () => {
    const signal = AbortSignal.abort(new Error('Cancelled'));
    await expect(probe(await writeSong(path('song.wav')), 300, { signal })).rejects.toThrow('Cancelled');
  });
});

describe('locateFfmpeg', () => {
  const before = process.env.FFMPEG_PATH ?? '';
  afterEach(() => void (process.env.FFMPEG_PATH = before));

  it('refuses the 2018 build unless it is allowed', async () => {
    process.env.FFMPEG_PATH = BUNDLED_FFMPEG;
    await expect(locateFfmpeg({ allowLegacy: true })).resolves.toMatchObject({ path: BUNDLED_FFMPEG, legacy: true });
    await expect(locateFfmpeg({ allowLegacy: false })).rejects.toMatchObject({ code: 'ffmpeg_unavailable' });
  });

  it('does not fall back from a wrong FFMPEG_PATH', async () => {
    process.env.FFMPEG_PATH = path('not-there');
    await expect(locateFfmpeg({ allowLegacy: true })).rejects.toThrow('FFMPEG_PATH');
  });
});
