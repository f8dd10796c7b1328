import { existsSync } from 'node:fs';
import { readdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { probeMedia, renderMix } from '#audio';
import { allowedBitrates } from '#domain';
import {
  decodeFile,
  peakLevel,
  runFfmpeg,
  signalToErrorDb,
  sine,
  sumOf,
  writeAudioFile,
  writeSong,
} from '#testing/audio-fixtures';
import { readTags } from '../src/input/read-tags.ts';
import { openFfmpegEncoder } from '../src/output/ffmpeg-encoder.ts';
import { openWavEncoder, wavHeader } from '../src/output/wav-encoder.ts';
import { writeSignals } from '../src/output/write-signals.ts';
import { amplitudeAt, sumErrorDb, useWorkbench, withEachFfmpeg } from './workbench.ts';

const NO_TAGS = { text: new Map() };
const PREVIEW_DELAY_SAMPLES = 1_105;
const probe = (file) => probeMedia(file, { maxDurationSeconds: 60 });
const tagsOf = async (file) => readTags(file, await probe(file), new AbortController().signal);

// Our own code decides these, so one ffmpeg is enough.
describe('outputs', () => {
  const { path, separate } = useWorkbench();
  let song;
  beforeAll(async () => void (song = await writeSong(path('song.wav'), { frames: 50_001 })));

  it('says so when the format cannot keep the rate or the depth', async () => {
    const input = await writeSong(path('hires.wav'), {
      seconds: 0.2,
      sampleRate: 96_000,
      ffmpegArguments: ['-c:a', 'pcm_f32le'],
    });
    const [mp3, flac] = await Promise.all(
      ['mp3', 'flac'].map((format) => separate(input, { single_stem: 'bass', format })),
    );
    expect([mp3.audio.bass.sampleRate, mp3.warnings]).toEqual([48_000, [expect.stringContaining('48000 Hz')]]);
    expect([flac.audio.bass.sampleRate, flac.warnings]).toEqual([96_000, [expect.stringContaining('24 bits')]]);
  });

  it.each([
    [{ normalization_threshold: 0.1 }, 0.1],
    [{ amplification_threshold: 0.9 }, 0.9],
  ])('applies %j to all stems alike', async (options, peak) => {
    const result = await separate(song, { stems: 2, ...options });
    expect(peakLevel(Object.values(result.audio).flatMap(({ channels }) => channels))).toBeCloseTo(peak, 3);
    expect(await sumErrorDb(song, result)).toBeGreaterThan(70);
  });

  it('writes a single stem under a custom name, the same as it is in the full set', async () => {
    const single = await separate(song, { single_stem: 'other', output_names: { other: 'a:b "c"%20/Ø' } });
    expect(await readdir(dirname(single.stems[0].path))).toEqual(['a:b "c"%20_Ø.wav']);
    expect(signalToErrorDb((await separate(song)).audio.other.channels, single.audio.other.channels)).toBeGreaterThan(
      50,
    );
  });

  describe('renderMix', () => {
    it('rebuilds the input from its stems at unity gain', async () => {
      const tracks = (await separate(song, { format: 'flac' })).stems.map((stem) => ({ path: stem.path, gain: 1 }));
      const outputPath = path('mix.wav');
      expect(await renderMix({ tracks, outputPath, format: 'wav' })).toEqual({
        gain: 1,
        durationSeconds: 50_001 / 44_100,
      });
      expect(signalToErrorDb((await decodeFile(song)).channels, (await decodeFile(outputPath)).channels)).toBe(
        Infinity,
      );
      expect(await readdir(dirname(outputPath))).toEqual([basename(outputPath)]);
    });

    it('applies each gain, and turns the whole mix down instead of clipping', async () => {
      const tone = (hertz) => writeAudioFile(path('tone.wav'), { sampleRate: 44_100, channels: [sine(hertz, 44_100)] });
      const tracks = await Promise.all(
        [
          [100, 4],
          [1_000, 2],
          [3_000, 0],
        ].map(async ([hertz, gain]) => ({ path: await tone(hertz), gain })),
      );
      const outputPath = path('mix.flac');
      const { gain } = await renderMix({ tracks, outputPath, format: 'flac' });
      const mix = await decodeFile(outputPath);
      expect(gain).toBeLessThan(0.7);
      expect([100, 1_000, 3_000].map((hertz) => amplitudeAt(hertz, mix) / gain)).toEqual(
        [1, 0.5, 0].map((level) => expect.closeTo(level, 3)),
      );
    });

    it("cuts AAC's padding when it is told the length", async () => {
      const { stems, durationSeconds } = await separate(song, { single_stem: 'bass', format: 'm4a' });
      const outputPath = path('mix.wav');
      await renderMix({ tracks: [{ path: stems[0].path, gain: 1 }], outputPath, format: 'wav', durationSeconds });
      expect((await probe(outputPath)).frames).toBe(50_001);
    });
  });
});

withEachFfmpeg(() => {
  const { path, separate } = useWorkbench();
  let song;
  beforeAll(async () => void (song = await writeSong(path('song.wav'), { frames: 50_001 })));

  it.each([
    ['mp3', 0],
    ['ogg', 1_023],
    ['m4a', 1_023],
  ])('writes %s in time with the input, at most %i samples longer', async (format, padding) => {
    const { audio } = await separate(song, { stems: 2, format });
    const sum = sumOf(Object.values(audio));
    expect(sum[0].length - 50_001).toBeGreaterThanOrEqual(0);
    expect(sum[0].length - 50_001).toBeLessThanOrEqual(padding);
    expect(
      signalToErrorDb(
        (await decodeFile(song)).channels,
        sum.map((samples) => samples.subarray(0, 50_001)),
      ),
    ).toBeGreaterThan(20);
  });

  it.each(['mp3', 'ogg', 'm4a'])(
    'can encode the lowest and highest %s bitrate that the rules allow',
    async (format) => {
      for (const [sampleRate, channels] of [
        [8_000, 1],
        [22_050, 2],
        [48_000, 2],
      ]) {
        const allowed = allowedBitrates(format, sampleRate, channels);
        await Promise.all(
          [allowed[0], allowed.at(-1)].map(async (bitrateKbps) => {
            const file = { path: path(), tags: NO_TAGS };
            const blocks = [Array(channels).fill(sine(440, 4_000, sampleRate))];
            await writeSignals(blocks, {
              files: [file],
              encoding: { format, sampleRate, channels, sampleFormat: 'f32', bitrateKbps },
              frames: 4_000,
            });
            expect(await probe(file.path)).toMatchObject({ sampleRate, channels });
          }),
        );
      }
    },
  );

  it('honours a bitrate', async () => {
    const { stems } = await separate(song, { single_stem: 'vocals', format: 'mp3', bitrate_kbps: 96 });
    expect((await runFfmpeg(['-i', stems[0].path, '-f', 'null', '-'])).stderr).toMatch(/Audio: mp3.* 96 kb\/s/);
  });

  it('honours a sample rate and a bit depth', async () => {
    const input = await writeAudioFile(path('tone.wav'), { sampleRate: 44_100, channels: [sine(1_000, 44_100)] });
    const { stems, audio } = await separate(input, { format: 'flac', sample_rate: 48_000, bit_depth: 24 });
    expect(await probe(stems[0].path)).toMatchObject({ sampleRate: 48_000, frames: 48_000, sampleFormat: 's24' });
    expect(signalToErrorDb([sine(1_000, 48_000, 48_000)], sumOf(Object.values(audio)))).toBeGreaterThan(50);
  });

  describe('tags and cover art', () => {
    const text = { title: 'Ø = 絆; #1 \\ "live"', artist: 'Line one\nline two', album: 'Album', genre: 'Folk' };
    let cover;
    let tagged;
    beforeAll(async () => {
      [cover, tagged] = [path('cover.png'), path('tagged.flac')];
      await runFfmpeg(['-f', 'lavfi', '-i', 'testsrc=s=64x64', '-frames:v', '1', cover]);
      const metadata = Object.entries({ ...text, replaygain_track_gain: '-9 dB' }).flatMap(([key, value]) => [
        '-metadata',
        `${key}=${value}`,
      ]);
      await runFfmpeg([
        '-i',
        song,
        '-i',
        cover,
        '-map',
        '0',
        '-map',
        '1',
        '-c:v',
        'copy',
        '-disposition:v',
        'attached_pic',
        ...metadata,
        tagged,
      ]);
    });

    it.each(['wav', 'flac', 'mp3', 'ogg', 'm4a'])(
      'carry over to %s with the stem named and the loudness tags dropped',
      async (format) => {
        const [{ path: stem }] = (await separate(tagged, { single_stem: 'vocals', format })).stems;
        const tags = await tagsOf(stem);
        expect(Object.fromEntries(tags.text)).toEqual({ ...text, title: `${text.title} (Vocals)` });
        expect(tags.pictures).toMatchObject([{ mimeType: 'image/png', bytes: await readFile(cover) }]);
        expect(await readFile(stem, 'latin1')).not.toMatch(/replaygain/i);
      },
    );

    it('separates a file whose picture is the first stream', async () => {
      const input = path('picture-first.mkv');
      await runFfmpeg(['-i', cover, '-i', song, '-map', '0', '-map', '1', '-c', 'copy', input]);
      expect(await sumErrorDb(song, await separate(input, { stems: 2 }))).toBe(Infinity);
    });
  });

  it.each([44_100, 48_000])(
    'writes previews of %i Hz audio as bare, equal MP3 frames with one known delay',
    async (sampleRate) => {
      const burst = sine(1_000, sampleRate, sampleRate, 0.5).fill(0, sampleRate / 2);
      const input = await writeAudioFile(path('burst.wav'), { sampleRate, channels: [burst, burst] });
      const { stems, original } = await separate(input, { stems: 2 }, { previews: true });

      const files = await Promise.all([original, ...stems].map(({ previewPath }) => readFile(previewPath)));
      expect(new Set(files.map(({ length }) => length)).size).toBe(1);
      for (const bytes of files) {
        expect(bytes.length % 384).toBe(0);
        for (let offset = 0; offset < bytes.length; offset += 384) {
          const [header, borrowedBytes] = [bytes.readUIntBE(offset, 3), bytes.readUInt16BE(offset + 4) >> 7];
          expect([header, borrowedBytes]).toEqual([0xfffb94, 0]);
        }
        expect(bytes.subarray(0, 384).toString('latin1')).not.toMatch(/Xing|Info/);
      }
      const [heard] = (await decodeFile(original.previewPath)).channels;
      const expected = sine(1_000, 20_000, 48_000, 0.5);
      expect(
        signalToErrorDb([expected], [heard.slice(PREVIEW_DELAY_SAMPLES, PREVIEW_DELAY_SAMPLES + 20_000)]),
      ).toBeGreaterThan(22);
      expect(original.peaks).toHaveLength(2_000);
      expect([Math.min(...original.peaks.slice(0, 1_000)) > 0.45, Math.max(...original.peaks.slice(1_000))]).toEqual([
        true,
        0,
      ]);
    },
  );

  (existsSync('/dev/full') ? it : it.skip).each(['wav', 'flac', 'mp3', 'ogg', 'm4a'])(
    'reports a full disk for %s',
    async (format) => {
      const file = { path: path(), tags: NO_TAGS };
      await symlink('/dev/full', file.path);
      const encoding = { format, sampleRate: 44_100, channels: 1, sampleFormat: format === 'flac' ? 's16' : 'f32' };
      await using encoder = await (format === 'wav'
        ? openWavEncoder(file, encoding, 1_000)
        : openFfmpegEncoder(file, encoding));
      await expect(encoder.write(new Uint8Array(4_000)).then(() => encoder.finish())).rejects.toMatchObject({
        code: 'encode_failed',
        message: 'An output file could not be written: the disk is full.',
      });
    },
  );

  it('writes an RF64 header that ffmpeg reads when a WAV passes 4 GiB', async () => {
    const frames = 2 * 3_600 * 192_000;
    const header = wavHeader({ sampleRate: 192_000, channels: 2, sampleFormat: 's24' }, frames, 0);
    expect([header.toString('latin1', 0, 4), header.readBigUInt64LE(28)]).toEqual(['RF64', BigInt(frames * 6)]);
    const file = path('long.wav');
    await writeFile(file, Buffer.concat([header, Buffer.alloc(6_000)]));
    expect(await probe(file)).toMatchObject({ sampleRate: 192_000, sampleFormat: 's24', frames: 1_000 });
  });
});
