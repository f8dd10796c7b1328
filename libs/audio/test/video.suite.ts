import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { renderMix } from '#audio';
import { decodeFile, runFfmpeg, signalToErrorDb, writeSong } from '#testing/audio-fixtures';
import { ffprobe, listTags } from '#testing/tag-fixtures';
import { CLAP_SECONDS, clapTimes, pictureHash, writeVideo } from '#testing/video-fixtures';

export function videoSuites({ path, stemOf, separate }) {
  const videoOf = async (input, options) => {
    const { extras, warnings } = await stemOf(input, { single_stem: 'other', video: true, ...options });
    return { video: extras[0].path, warnings };
  };
  /** Both within 5 ms. */
  const clapAt = (seconds) => ({ picture: expect.closeTo(seconds, 2), sound: expect.closeTo(seconds, 2) });

  function everywhere() {
    it.each([
      ['late.mp4', { soundDelay: 1 }, 0],
      ['early.mkv', { soundDelay: -0.4, encoding: '-c:v libx264 -c:a pcm_s16le' }, 0.4],
      ['late.ts', { soundDelay: 1, encoding: '-c:v libx264 -c:a mp2' }, 0],
      ['clip.avi', { encoding: '-c:v mpeg4 -c:a pcm_s16le' }, 0],
    ])(
      'copies the picture of %s in time with the sound, whole and from between key frames',
      async (name, shape, lead) => {
        const input = await writeVideo(path(name), shape);
        const before = await clapTimes(input);
        const { video, warnings } = await videoOf(input);
        const expected = {
          ...clapAt(CLAP_SECONDS + lead),
          sound: expect.closeTo(CLAP_SECONDS + lead + before.sound - before.picture, 2),
        };
        expect([await clapTimes(video), warnings]).toEqual([expected, []]);
        const countPictures = async (file) =>
          (await ffprobe(file, '-count_frames', '-show_streams')).streams[0].nb_read_frames;
        expect(await countPictures(video)).toBe('75');
        if (name.endsWith('mp4')) expect(await pictureHash(video)).toBe(await pictureHash(input));

        const { video: stretch } = await videoOf(input, { start_seconds: 1.81, end_seconds: 2.8 });
        const { picture, sound } = await clapTimes(stretch);
        expect(sound - picture).toBeCloseTo(before.sound - before.picture, 2);
        // AVI can be cut only on a picture.
        expect(picture).toBeCloseTo(CLAP_SECONDS + lead - (name.endsWith('avi') ? 1.8 : 1.81), 2);
        expect(Number((await ffprobe(stretch)).streams[1].duration)).toBeCloseTo(1, 1);
      },
    );

    it('encodes a picture that MP4 cannot hold once, says so, and keeps every video in time', async () => {
      const input = await writeVideo(path('camera.mov'), { encoding: '-c:v prores -c:a pcm_s24le' });
      const { extras, warnings } = await separate(input, { stems: 2, video: true, start_seconds: 1.02 });
      expect(warnings).toEqual([expect.stringMatching(/prores .* H\.264/)]);
      for (const { path: video } of extras) expect((await clapTimes(video)).picture).toBeCloseTo(0.98, 2);
      expect(await clapTimes(extras[1].path)).toEqual(clapAt(0.98));
      expect(await pictureHash(extras[0].path)).toBe(await pictureHash(extras[1].path));
    });

    it("keeps a phone's rotation, and moves a camera's timecode to the stretch in video and stem alike", async () => {
      const input = path('turned.mov');
      const marks = '-c copy -metadata:s:v rotate=90 -timecode 01:00:00:05 -metadata title=Gig'.split(' ');
      await runFfmpeg(['-i', await writeVideo(path('clip.mp4')), ...marks, input]);
      const { path: stem, extras } = await stemOf(input, { video: true, start_seconds: 1.2 });
      const [before, after] = await Promise.all([ffprobe(input), ffprobe(extras[0].path)]);
      expect(Math.abs(before.streams[0].side_data_list[0].rotation)).toBe(90);
      expect(after.streams[0].side_data_list).toEqual(before.streams[0].side_data_list);
      expect([after.streams[0].tags.timecode, after.format.tags.title]).toEqual(['01:00:01:10', 'Gig (Vocals)']);
      expect((await ffprobe(stem)).format.tags.time_reference).toBe(String(3_601.4 * 48_000));
    });

    it('writes a stem file as Mixxx demands it and as Native Instruments lays it out', async () => {
      const shape = {
        seconds: 1,
        channels: 1,
        sampleRate: 44_100,
        ffmpegArguments: ['-metadata', 'title=Song', '-metadata', 'BPM=128'],
      };
      const input = await writeSong(path('Ø mono.flac'), shape);
      const { extras, audio } = await separate(input, { stem_file: true });
      const [{ path: file }] = extras;
      const { streams, format } = await ffprobe(file);
      expect([basename(file), format.tags.major_brand]).toEqual(['Ø mono.stem.mp4', 'M4A ']);
      expect(
        streams.map((track) => [track.codec_name, track.sample_rate, track.channels, track.disposition.default]),
      ).toEqual([1, 0, 0, 0, 0].map((plays) => ['aac', '44100', 2, plays]));
      expect((await listTags(file)).split('\n')).toEqual(
        expect.arrayContaining(['TAUT=STEM', '©nam=Song', 'tmpo=128']),
      );

      const bytes = await readFile(file);
      const manifestAt = bytes.indexOf('stem{') + 4;
      const manifestEnd = manifestAt - 8 + bytes.readUInt32BE(manifestAt - 8);
      const endOf = (type) => bytes.indexOf(type) - 4 + bytes.readUInt32BE(bytes.indexOf(type) - 4);
      expect([endOf('udta'), endOf('moov'), bytes.indexOf('mdat') > manifestEnd]).toEqual([
        manifestEnd,
        manifestEnd,
        true,
      ]);
      const { version, stems } = JSON.parse(bytes.toString('utf8', manifestAt, manifestEnd));
      expect([version, ...stems.map(({ name }) => name)]).toEqual([1, 'Drums', 'Bass', 'Other', 'Vocals']);

      const wanted = [await decodeFile(input), audio.drums, audio.bass, audio.other, audio.vocals];
      for (const [index, { channels }] of wanted.entries()) {
        const track = path('track.wav');
        await runFfmpeg(['-i', file, '-map', `0:${index}`, '-c:a', 'pcm_f32le', track]);
        const heard = (await decodeFile(track)).channels.map((samples) => samples.subarray(0, 44_100));
        expect(signalToErrorDb([channels[0], channels[0]], heard)).toBeGreaterThan(12);
      }
    });
  }

  function once() {
    it('takes cover art for no video, and refuses before it writes anything', async () => {
      const input = path('cover.mp3');
      const picture = '-f lavfi -i testsrc=s=64x64:d=0.04 -map 0 -map 1 -c:v png'.split(' ');
      await runFfmpeg(['-i', await writeSong(path('song.wav'), { seconds: 0.2 }), ...picture, input]);
      const outputDirectory = path();
      const refusal = { code: 'unsupported_option', message: expect.stringContaining('no moving picture') };
      await expect(separate(input, { video: true }, { outputDirectory })).rejects.toMatchObject(refusal);
      await expect(separate(input, { stem_file: true, stems: 2 }, { outputDirectory })).rejects.toThrow(
        'exactly drums',
      );
      expect(await readdir(outputDirectory)).toEqual([]);
    });

    it('names a video after its stem, and puts a mix of a stretch back on the picture', async () => {
      const input = await writeVideo(path('clip.mp4'));
      const selection = { start_seconds: 1.5 };
      const options = { stems: 2, format: 'm4a', video: true, output_names: { vocals: 'Take 1.2' }, ...selection };
      const { stems, durationSeconds } = await separate(input, options);
      const files = ['Take 1.2.m4a', 'Take 1.2.mp4', 'instrumental.m4a', 'instrumental.mp4'];
      expect((await readdir(dirname(stems[0].path))).sort()).toEqual(files);
      const [outputPath, tracks] = [path('mix.mp4'), stems.map((stem) => ({ ...stem, gain: 1 }))];
      await renderMix({ tracks, outputPath, format: 'mp4', original: { path: input, selection }, durationSeconds });
      expect(await clapTimes(outputPath)).toEqual(clapAt(0.5));
    });
  }
  return { everywhere, once };
}
