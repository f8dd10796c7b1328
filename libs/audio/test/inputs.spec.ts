import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { exportOptionsSchema, exportTrack, probeMedia } from '#audio';
import {
  decodeFile,
  energy,
  runFfmpeg,
  signalToErrorDb,
  sine,
  sumOf,
  syntheticSong,
  writeAudioFile,
} from '#testing/audio-fixtures';
import { makeFile, picture, writeFilm } from '#testing/film-fixtures';
import { decodeAudio } from '../src/input/decode-audio.ts';
import { probeTracks } from '../src/input/probe-tracks.ts';
import { amplitudeAt, useScratchPaths, useWorkbench, withEachFfmpeg } from './workbench.ts';

const RATE = 44_100;
const PCM = ['-c:a', 'pcm_s16le'];
/** A burst that stands out of the song, to tell the time by. */
const MARK_SECONDS = 4;
const DROP = ['-af', "asetnsamples=1024,aselect='not(between(t,2,2.5))'"];
const DROPPED = { from: 87 * 1024, to: 108 * 1024 };

const path = useScratchPaths();
const made = new Map();
/** Each file is made once, for both versions of ffmpeg. */
const once = (name, make) => made.get(name) ?? made.set(name, make(path(name))).get(name);
const file = (name, ...args) => once(name, (target) => makeFile(target, ...args));
const joined = (name, ...parts) =>
  once(name, async (target) => {
    await writeFile(target, Buffer.concat(await Promise.all(parts.map(async (part) => readFile(await part)))));
    return target;
  });

let mix, song;
beforeAll(async () => {
  const audio = syntheticSong({ seconds: 5, peak: 0.2 });
  for (const samples of audio.channels) samples.set(sine(2_000, 400, RATE, 0.9), MARK_SECONDS * RATE);
  mix = await writeAudioFile(path('mix.wav'), audio);
  song = (await decodeFile(mix)).channels;
});

const gap = (format, ...codec) => file(`gap.${format}`, ...picture(), '-i', mix, '-t', '5', ...DROP, ...codec);
const late = (format) => file(`late.${format}`, ...picture(), '-itsoffset', '1', '-i', mix);
const early = () => file('early.mkv', '-itsoffset', '1', ...picture(), '-i', mix, ...PCM);
const film = (format) => once(`film.${format}`, (target) => writeFilm(target, mix, 7));

const concatenate = (blocks) =>
  blocks[0].map((_, channel) => {
    const bytes = Buffer.concat(blocks.map((block) => new Uint8Array(block[channel].slice().buffer)));
    return new Float32Array(new Uint8Array(bytes).buffer);
  });

/** The probe's facts and the decoded samples, which must be what a listener to the probe heard. */
async function read(input, selection?) {
  let heard;
  const listen = () => ((heard = []), (block) => heard.push(block));
  const media = await probeMedia(await input, { maxDurationSeconds: 60, selection, listen });
  const audio = concatenate(await Array.fromAsync(decodeAudio(await input, media)));
  expect([audio[0].length, signalToErrorDb(audio, concatenate(heard))]).toEqual([media.frames, Infinity]);
  return { ...media, audio };
}

const markAt = ([samples], sampleRate) => samples.findIndex((sample) => Math.abs(sample) > 0.5) / sampleRate;
const markAfterPicture = ({ audio, sampleRate, video }) => markAt(audio, sampleRate) - (video?.startSeconds ?? 0);
const part = (channels, from, to) => channels.map((samples) => samples.slice(from, to));
const level = (channels) => Math.sqrt(energy(channels) / channels.length / channels[0].length);

withEachFfmpeg(() => {
  describe('channels', () => {
    const HERTZ = [200, 300, 500, 700, 1_100, 1_300];
    const six = () =>
      once('six.wav', (target) =>
        writeAudioFile(target, { sampleRate: RATE, channels: HERTZ.map((hertz) => sine(hertz, 4_410, RATE, 0.1)) }),
      );
    const heardOf = ({ audio }) =>
      HERTZ.map((hertz) =>
        audio.some((samples) => amplitudeAt(hertz, { sampleRate: RATE, channels: [samples] }) > 0.06),
      );
    const unnamed = () =>
      once('recorder.wav', async (target) => {
        const bytes = await readFile(await six());
        bytes.writeUInt16LE(1, 20); // Plain PCM, which has no channel mask.
        await writeFile(target, bytes);
        return target;
      });

    it.each([
      ['WAV', unnamed],
      ['Matroska', async () => file('recorder.mka', '-i', await six(), ...PCM)],
    ])('keeps all six of %s with no speaker layout', async (_, create) => {
      expect(heardOf(await read(create()))).toEqual(Array(6).fill(true));
    });

    it('leaves out the one that the file calls LFE', async () => {
      expect(heardOf(await read(six()))).toEqual([true, true, true, false, true, true]);
    });

    it('says which one it leaves out', async () => {
      const warnings = [];
      await Array.fromAsync(decodeAudio(await six(), await read(six()), { warn: (text) => warnings.push(text) }));
      expect(warnings).toEqual([expect.stringContaining('Channel 4 is left out')]);
    });
  });

  describe('timestamps', () => {
    it('gives dropped packets back as silence, to the sample', async () => {
      const { audio, warnings } = await read(gap('mkv', ...PCM));
      const expected = song.map((samples) => samples.slice().fill(0, DROPPED.from, DROPPED.to));
      expect([signalToErrorDb(expected, audio), warnings]).toEqual([Infinity, [expect.stringContaining('1 gap')]]);
    });

    it('keeps the picture and the gap of a broadcast whose first bytes look like an MP3', async () => {
      const input = path('mid-packet.ts');
      await writeFile(input, Buffer.concat([Buffer.alloc(100, 0xff), await readFile(await gap('ts'))]));
      const media = await read(input);
      expect(media.video).toBeDefined();
      expect(markAfterPicture(media)).toBeCloseTo(MARK_SECONDS, 1.7);
    });

    it('keeps a fragmented MP4 with its picture, and warns of no gap', async () => {
      const media = await read(file('fragments.mp4', ...picture(), '-i', mix, '-movflags', 'frag_keyframe+empty_moov'));
      expect(media.warnings).toEqual([]);
      expect(markAfterPicture(media)).toBeCloseTo(MARK_SECONDS, 1.7);
    });

    it('fills many gaps of a single packet', async () => {
      const drops = ['-af', String.raw`asetnsamples=1024:p=0,aselect='not(eq(mod(n,10),2))'`];
      const { audio } = await read(file('stutter.mkv', '-i', mix, ...drops, ...PCM));
      const expected = song.map((samples) => samples.map((sample, at) => ((at >> 10) % 10 === 2 ? 0 : sample)));
      expect(signalToErrorDb(expected, audio)).toBe(Infinity);
    });

    it.each(['mp4', 'ts', 'webm'])('keeps %s with its picture after a gap', async (format) => {
      // Within 10 ms, since the WebM muxer itself misplaces Opus by its delay of 6.5.
      expect(markAfterPicture(await read(gap(format)))).toBeCloseTo(MARK_SECONDS, 1.7);
    });

    it('neither fills nor counts a jump of hours', async () => {
      const jump = ['-af', "asetpts='PTS+gte(T,2)*7200/TB'"];
      const { audio, warnings } = await read(file('jump.mkv', ...picture(), '-i', mix, ...jump, ...PCM));
      expect([signalToErrorDb(song, audio), warnings]).toEqual([Infinity, [expect.stringContaining('7200 s')]]);
    });

    it('holds the filled length to the limit', async () => {
      const probing = probeMedia(await gap('mkv', ...PCM), { maxDurationSeconds: 4.8 });
      await expect(probing).rejects.toMatchObject({ code: 'too_long' });
    });

    it.each(['mp4', 'mkv', 'ts'])('lines %s up with a picture that starts first, without a warning', async (format) => {
      const media = await read(late(format));
      expect(media).toMatchObject({ warnings: [], video: { startSeconds: 0 } });
      expect(markAfterPicture(media)).toBeCloseTo(1 + MARK_SECONDS, 2);
    });

    it('cuts nothing of sound that starts first', async () => {
      const { audio, warnings, video } = await read(early());
      expect([signalToErrorDb(song, audio), warnings, video.startSeconds]).toEqual([Infinity, [], 1]);
    });

    it('reads MXF', async () => {
      const media = await read(file('camera.mxf', ...picture(), '-i', mix, '-ar', '48000'));
      expect(media).toMatchObject({ frames: 240_000, lossless: true, warnings: [] });
    });

    it.each([
      ['a gap', () => gap('mkv', ...PCM), MARK_SECONDS],
      ['late sound', () => late('ts'), MARK_SECONDS + 1],
      ['early sound', early, MARK_SECONDS - 1],
      ['a default second track', () => film('mp4'), MARK_SECONDS],
    ])('exports a video with %s in step', async (_, create, expected) => {
      const [source, scratchFolder] = [await create(), path()];
      await mkdir(scratchFolder);
      const { paths } = await exportTrack({
        source: { path: source, fileName: basename(source) },
        options: exportOptionsSchema.parse({ format: 'mp4' }),
        ...{ details: {}, memberName: '', scratchFolder, signal: new AbortController().signal },
      });
      const sound = '-map 0:a -af aresample=async=1:first_pts=0 -ac 1 -f f32le -'.split(' ');
      const first = '-map 0:v -vf showinfo -f null /dev/null'.split(' ');
      const { stdout, stderr } = await runFfmpeg(['-i', paths[0], ...sound, ...first]);
      const pictureAt = Number(/showinfo.* pts_time:(\S+)/.exec(stderr)[1]);
      expect(markAt([new Float32Array(new Uint8Array(stdout).buffer)], RATE) - pictureAt).toBeCloseTo(expected, 2);
    });
  });

  describe('tracks', () => {
    it('uses the default one and says that there are others, unless one is named', async () => {
      const usual = await read(film('mkv'));
      expect(signalToErrorDb(song, usual.audio)).toBe(Infinity);
      expect(usual.warnings).toEqual([expect.stringMatching(/2 audio tracks. Track 2 \(eng\)/)]);
      expect(await read(film('mkv'), { audio_track: 1 })).toMatchObject({
        frames: 7 * 22_050,
        channels: 1,
        warnings: [],
      });
      for (const input of [film('mkv'), mix]) {
        await expect(read(input, { audio_track: 3 })).rejects.toThrow('There is no audio track 3');
      }
    });

    it('measures each against the limit by itself', async () => {
      const probe = async (maxDurationSeconds) =>
        probeTracks(await film('mkv'), { maxDurationSeconds, signal: new AbortController().signal });
      const { audioTracks } = await probe(6);
      expect(audioTracks).toMatchObject([
        { number: 1, default: false, title: 'Commentary', duration_seconds: null, error_code: 'too_long' },
        { number: 2, default: true, language: 'eng', duration_seconds: 5, error: null },
      ]);
      const { outline } = audioTracks[1];
      expect(outline.indexOf(Math.max(...outline)) / outline.length).toBeCloseTo(MARK_SECONDS / 5, 1);
      await expect(probe(4)).rejects.toMatchObject({ code: 'too_long' });
    });
  });

  describe('joined files', () => {
    const encoded = (name, ...args) => file(name, '-i', mix, '-t', '1', ...args);
    const mono = () => encoded('mono.mp3', '-ac', '1', '-ar', '22050');
    const stereo = () => encoded('stereo.mp3');
    const width = ([left, right]) => level([left.map((sample, at) => sample - right[at])]);

    it('makes mono and stereo MP3 stereo, at the higher rate, with each part at its own level', async () => {
      const media = await read(joined('joined.mp3', mono(), stereo(), mono(), stereo()));
      expect(media).toMatchObject({ channels: 2, sampleRate: RATE, warnings: [] });
      const [first, second] = [part(media.audio, 0, 40_000), part(media.audio, 52_000, 88_000)];
      expect(width(first)).toBe(0);
      expect(width(second) / width(song)).toBeCloseTo(1, 0.5);
      expect(level(first) / level((await decodeFile(await mono())).channels)).toBeCloseTo(1, 1);
    });

    it('takes the surround that a broadcast changes to', async () => {
      const media = await read(joined('broadcast.ac3', encoded('two.ac3'), encoded('six.ac3', '-ac', '6')));
      expect(media).toMatchObject({ channels: 6, frames: 2 * 29 * 1_536 });
    });
  });

  describe('timing, whatever the version', () => {
    it.each([
      ['song.wma', [], 219_136, -2_048],
      ['slow.wma', ['-ar', '22050'], 109_568, -1_024],
      ['song.ogg', [], 220_500, 0],
    ])('of %s', async (name, args, frames, shift) => {
      const { audio, sampleRate } = await read(file(name, '-i', mix, ...args));
      expect(audio[0]).toHaveLength(frames);
      expect(markAt(audio, sampleRate)).toBeCloseTo(MARK_SECONDS + shift / sampleRate, 2.7);
    });

    it('of an MP3 whose header frame lies behind padding that its tag does not count', async () => {
      const padded = once('padded.mp3', async (target) => {
        const bytes = await readFile(await file('whole.mp3', '-i', mix));
        const start = bytes.indexOf(Buffer.of(0xff, 0xfb));
        await writeFile(target, Buffer.concat([bytes.subarray(0, start), Buffer.alloc(10), bytes.subarray(start)]));
        return target;
      });
      const { audio } = await read(padded);
      expect(audio[0]).toHaveLength(193 * 1_152);
      expect(markAt(audio, RATE)).toBeCloseTo(MARK_SECONDS + 1_105 / RATE, 2.7);
    });
  });

  it.each([
    ['MP3', () => file('whole.mp3', '-i', mix)],
    ['a video with a gap', () => gap('mp4')],
    ['a video with late sound', () => late('mkv')],
  ])('cuts a stretch of %s to the sample', async (_, create) => {
    const whole = await read(create());
    const stretch = await read(create(), { start_seconds: 0.50001, end_seconds: 2.2 });
    expect(stretch).toMatchObject({ startFrame: 22_050, frames: 74_970, isStretch: true });
    expect(signalToErrorDb(part(whole.audio, 22_050, 97_020), stretch.audio)).toBe(Infinity);
  });
});

describe('a separation', () => {
  const { separate } = useWorkbench();

  it('of a stretch sums to just that stretch, and stops at the end of the audio', async () => {
    const result = await separate(await film('mkv'), { stems: 2, start_seconds: 4.5, end_seconds: 99 });
    expect(signalToErrorDb(part(song, 4.5 * RATE), sumOf(Object.values(result.audio)))).toBe(Infinity);
  });

  it('refuses a stretch that starts after the end, and names the length', async () => {
    const refusal = { code: 'unsupported_option', message: expect.stringContaining('ends at 5 s') };
    await expect(separate(mix, { start_seconds: 5 })).rejects.toMatchObject(refusal);
  });
});
